package format_test

import (
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/boolctl/boolctl/format"
	"github.com/boolctl/boolctl/network"
)

const (
	path   = "A>B B>C"
	signed = "A>B B|C"
)

// graphCases are files with no extension, and what arcsOf makes of them.
var graphCases = []struct {
	format     format.Format
	text, arcs string
}{
	{format.Arcs, "A\tB\nB\tC\nA\tB", path},
	{format.Arcs, "A,B\nB,C\n", path},
	{format.Arcs, "A;B;0,5\nB;C;1,25\n", path},
	{format.Arcs, "A B 0,5\nB C 1,25\n", path},
	{format.Arcs, "A,B,12;34\nB,C,56;78\n", path},
	{format.Arcs, "  A   B \nB\tC\n", path},
	{format.Arcs, "A\t\tB\nB\tC\n", path},
	{format.Arcs, "A,\tB\nB,\tC\n", path},
	{format.Arcs, "A B weight=0.5\nB C weight=0.5\n", path},
	{format.Arcs, "\x1b[1;32mA\x1b[0m\tB\nB\tC\n", path},
	{format.Arcs, "source,target,dose\n,,-\nA,B,1\nB,C,2\n", path},
	{format.Arcs, "Start;End\nA;B\nB;C\n", path},
	{format.Arcs, "gene\ttarget\tfunction\nA\tB\tx\nB\tC\ty\n", path},
	{format.Arcs, "a\tb\ngene\tfunction\n", "a>b gene>function"},
	{format.Arcs, "A\tAT&T\nA\tB\n", "A>AT&T A>B"},
	{format.Arcs, "A|B\nB|C\n", path},
	{format.Arcs, "A B {}\nB C {'weight': 2}\n", path},
	{format.Arcs, "% c\nA\tB # note\n\n// c\n\t\nB\tC\t\n", path},
	{format.Arcs, "sep=;\n\"A\" ; 'B' ;\nB;C;\n;;\n", path},
	{format.Arcs, "```tsv\nA\tB\nB\tC\n```\n", path},
	{format.Arcs, "| source | target |\n|---|---|\n| A | B |\n| B | C |\n", path},
	{format.Arcs, "TARGET,Source\nB,A\nC,B\n", path},
	{format.Arcs, "Target gene,TF,source\nB,A,db\nC,B,db\n", path},
	{format.Arcs, "gene,regulator\nB,A\nC,B\n", path},
	{format.Arcs, "# target\tsource\nB\tA\nC\tB\n", path},
	{format.Arcs, "gene1,gene2\nA,B\nB,C\n", path},
	{format.Arcs, "Protein A\tProtein B\nA\tB\nB\tC\n", path},
	{format.Arcs, "V1,V2\nA,B\nB,C\n", path},
	{format.Arcs, "alpha,beta,score\nA,B,3\nB,C,4\n", path},
	{format.Arcs, ",from,to\n0,A,B\n1,B,C\n", path},
	{format.Arcs, "\"from\" \"to\"\n\"1\" \"A\" \"B\"\n\"2\" \"B\" \"C\"\n", path},
	{format.Arcs, "Table S1, arcs of 2024\n\nsource,target\nA,B\nB,C\n", path},
	{format.Arcs, "Table S1\t\n\t\nA\tB\nB\tC\n", path},
	{format.Arcs, "My gene network\n\nA B\nB C\n", path},
	{format.Arcs, "Details,,Values\nsource,target,dose\n-,-,mM\nA,B,1\nB,C,2\nTotal,,3\n", path},
	{format.Arcs, "source,target\nA,B\nsource,target\nB,C\n", path},
	{format.Arcs, "source,target,note\nA,B,\"two\nlines\"\nB,C,\n", path},
	{format.Arcs, "A,B,binds weakly\nB,C,see text\n", path},
	{format.Arcs, workbook("Read me", "Exported today", "Arcs", "\n,Source,Target\n,A,B\n\n,B,C"), path},
	{format.Arcs, zipped("__MACOSX/._a", "", "a.csv", "A,B\nB,C\n"), path},
	{format.Arcs, "A\tB\tActivation\t123\nB\tC\tRepression\t456\n", signed},
	{format.Arcs, "A,+,B\nB,−,C\n", signed},
	{format.Arcs, "A\tactivates\tB\t0.9\nB\tinhibits\tC\t0.1\n", signed},
	{format.Arcs, "source\tinteraction\ttarget\nA\t1\tB\nB\t-1\tC\n", signed},
	{format.Arcs, "A B 0.5\nB C -2\n", signed},
	{format.Arcs, "source,target,is_stimulation,is_inhibition\nA,B,True,False\nB,C,False,True\n", signed},
	{format.Arcs, "A B +\nA B -\n", "A±B"},
	{format.Arcs, "gene1 gene2\ngene3 gene4\n", "gene1>gene2 gene3>gene4"},
	{format.Arcs, "TF\tgene\tsign\nSP1\tTF\t+\n", "SP1>TF"},
	{format.Arcs, "root 1\n1 2\n", "1>2 root>1"},
	{format.Arcs, "u v\n1 2\n2 3\n", "1>2 2>3"},
	{format.Arcs, "1 2 1\n2 3 1\n3 1 1\n", "1>2 2>3 3>1"},
	{format.Arcs, "0,1\n1,0\n", "0>1 1>0"},
	{format.Arcs, "D\nA\tB\nE\t\n", "A>B D E"},
	{format.Arcs, "Cyclin D\tclone #3\n5'UTR\t\"a\"\"b\"\n", `5'UTR>a"b Cyclin D>clone #3`},
	{format.Arcs, "\"1,2-diol\",B\n", "1,2-diol>B"},
	{format.Arcs, "<script>\t=A1\n", "<script>>=A1"},

	{format.SIF, "A -> B\nB -| C\n", signed},
	{format.SIF, "A\t1\tB\nB\t-1\tC\n", signed},
	{format.SIF, "A->B\nB--|C\n", signed},
	{format.SIF, "Cyclin D -| Rb\nRb -> E2F\n", "Cyclin D|Rb Rb>E2F"},
	{format.SIF, "1 1 2\n2 -1 3\n", "1>2 2|3"},
	{format.SIF, "A pp B C\nB pd C\nD\n", "A>B A>C B>C D"},
	{format.SIF, "Cyclin D\tinhibits\tRb 1\n", "Cyclin D|Rb 1"},

	{format.GraphML, `<graphml><key id="d" for="edge" attr.name="sign"><default>+</default></key><graph edgedefault="directed">
<edge source="A" target="B"/><node id="A"/><node id="B"/><node id="C"/><edge source="B" target="C"><data key="d">-1.0</data></edge></graph></graphml>`, signed},
	{format.GraphML, `<graphml xmlns:y="y"><key id="k" attr.name="name"/><graph edgedefault="undirected"><node id="n0"><data key="k">A</data></node>
<node id="n1"><data key="g"><y:ShapeNode><y:NodeLabel>B<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node><node id="n2"/><edge source="n0" target="n1"/></graph></graphml>`, "A>B B>A n2"},
	{format.GML, "Creator \"x\"\ngraph [ node [ id 1 label \"A\" ] node [ id 2 label \"&#946;\" graphics [ id 9 ] ] edge [ source 1 target 2 ] ]", "A>β β>A"},
	{format.GML, "graph\n[ node [ id 1 label \"A\" ] node [ id 2 label \"A\" ] node [ id 3 ] edge [ source 1 target 2 sign -1 ] directed 1 ]", "3 A_1|A_2"},
	{format.DOT, "/* c */ strict digraph \"G\" { rankdir=LR; node [shape=box]\nA:p -> B [label=<<b>x</b>>] // c\nedge [arrowhead=tee] B -> \"\" + \"C\" }", signed},
	{format.DOT, "digraph { {A B} -> subgraph s { C -> D } -> IL-2; E, F }", "A>C A>D B>C B>D C>D C>IL-2 D>IL-2 E F"},
	{format.DOT, "graph { 1 [label=\"p53\"]; 1 -- 2 }", "2>p53 p53>2"},
}

func TestGraphs(t *testing.T) {
	for _, c := range graphCases {
		m, err := format.Read(strings.NewReader(c.text), "graph", format.Options{})
		if err != nil {
			t.Errorf("%.200q: %v", c.text, err)
		} else if got := arcsOf(m.Network); m.Format != c.format || got != c.arcs {
			t.Errorf("%.200q is %s as %s, want %s as %s", c.text, got, m.Format, c.arcs, c.format)
		}
	}
}

func TestOptionsSettleWhatIsOpen(t *testing.T) {
	rows, columns := format.Options{Regulators: "rows"}, format.Options{Regulators: "columns"}
	for _, c := range []struct {
		text    string
		options format.Options
		arcs    string
	}{
		{",A,B,C\nA,0,1,0\nB,0,0,-1\nC,0,0,0\n", rows, signed},
		{"\"B\"\t\"A\"\n\"B\"\t0\t1\n\"C\"\t0.5\t0\n\"D\"\t0\t0\n", columns, path + " D"},
		{"gene;A;B;C\nA;;1;\nB;;;1\nC;;;\n", rows, path},
		{"A B C\n0 1 0\n0 0 1\n0 0 0\n", rows, path},
		{"A 0 1 0\nB 0 0 1\nC 0 0 0\n", rows, path},
		{"0 1 0\n0 0 1\n0 0 0\n", columns, "2>1 3>2"},
		{",0,1\n0,0,1\n1,0,0\n", rows, "0>1"},
		{",A,B,C,Total\nA,,+,,1\nB,,,-,1\nC,,,,0\nTotal,0,1,1,2\n", rows, signed},
		{"A,activates,B\nB,inhibits,C\n", format.Options{Format: format.SIF}, signed},
		{"A\tB & C\n", format.Options{Format: format.Arcs}, "A>B & C"},
		{"x,p,y\nB,+,A\nC,-,B\n", format.Options{Columns: []string{"Y", "x", "p"}}, signed},
		{"B,q,A\nC,q,B\n", format.Options{Columns: []string{"3", "1"}}, path},
		{"first,second\nA,B\nB,C\n", format.Options{Header: "yes"}, path},
		{"source,target\n", format.Options{Header: "no"}, "source>target"},
		{"A:B\nB:C\n", format.Options{Delimiter: ":"}, path},
		{"\xe0\tB\n", format.Options{Encoding: "windows-1251"}, "а>B"},
		{"A, B\n", format.Options{Format: format.BNet}, "B>A"},
		{workbook("One", "X,Y", "Two", "A,B\nB,C"), format.Options{Sheet: "two"}, path},
	} {
		if got := arcsOf(read(t, "graph", c.text, c.options).Network); got != c.arcs {
			t.Errorf("%.200q with %+v is %s, want %s", c.text, c.options, got, c.arcs)
		}
	}
}

func inUTF16(text string, bigEndian bool) string {
	var out []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		if bigEndian {
			unit = unit<<8 | unit>>8
		}
		out = append(out, byte(unit), byte(unit>>8))
	}
	return string(out)
}

// Every format passes through one front end, so every case must survive each way of saving.
func TestWaysOfSaving(t *testing.T) {
	ways := map[string]func(string) string{
		"byte-order mark": func(s string) string { return "\ufeff" + s },
		"CRLF":            func(s string) string { return strings.ReplaceAll(s, "\n", "\r\n") },
		"CR":              func(s string) string { return strings.ReplaceAll(s, "\n", "\r") },
		"UTF-16":          func(s string) string { return inUTF16("\ufeff"+s, false) },
		"bare UTF-16BE":   func(s string) string { return inUTF16(s, true) },
		"padding":         func(s string) string { return strings.ReplaceAll(s, "\n", "\u00a0\n") + "\n \n" },
		"gzip":            gzipped,
	}
	for _, clean := range seeds() {
		if strings.HasPrefix(clean, "PK") {
			continue
		}
		want := read(t, "file", clean, format.Options{}).Network
		for way, save := range ways {
			got := read(t, "file", save(clean), format.Options{}).Network
			if err := sameSteps(want, got, unchanged, 32); err != nil {
				t.Errorf("%q with %s: %v", clean, way, err)
			}
		}
	}
	for _, text := range []string{"caf\xe9\tB\n", "cafe\u0301\tB\n"} {
		if got := arcsOf(read(t, "file", text, format.Options{}).Network); got != "café>B" {
			t.Errorf("%q is %s", text, got)
		}
	}
}

func seeds() (texts []string) {
	for _, c := range ruleCases {
		texts = append(texts, c.text)
	}
	for _, c := range graphCases {
		texts = append(texts, c.text)
	}
	return texts
}

func TestNodesComeInOrderOfAppearance(t *testing.T) {
	for text, want := range map[string]string{
		"C\tA\nB\tC\n":          "C A B",
		"B, In & A\nA, B | Z\n": "B A In Z",
	} {
		n := read(t, "file", text, format.Options{}).Network
		var names []string
		for v := range network.Node(n.Len()) {
			names = append(names, n.Name(v))
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("%q has the order %s, want %s", text, got, want)
		}
	}
}
