package format_test

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/boolctl/boolctl/format"
	"github.com/boolctl/boolctl/network"
)

func read(t testing.TB, name, text string, o format.Options) *format.Model {
	t.Helper()
	m, err := format.Read(strings.NewReader(text), name, o)
	if err != nil {
		t.Fatalf("%v\nin %.300q", err, text)
	}
	return m
}

// arcsOf spells a graph as "A>B B|C D": activating or unsigned arcs, inhibiting
// ones, and nodes with no arc, sorted.
func arcsOf(n *network.Network) string {
	var parts []string
	touched := map[network.Node]bool{}
	for v := range network.Node(n.Len()) {
		for i, u := range n.Regulators(v) {
			touched[u], touched[v] = true, true
			parts = append(parts, n.Name(u)+[...]string{">", ">", "|", "±"}[n.Signs(v)[i]]+n.Name(v))
		}
	}
	for v := range network.Node(n.Len()) {
		if !touched[v] {
			parts = append(parts, n.Name(v))
		}
	}
	slices.Sort(parts)
	return strings.Join(parts, " ")
}

// tablesOf spells a small network as "A=0110 B": each node in order, with its next
// value in every state. The first node is the lowest bit, and an input has no table.
func tablesOf(n *network.Network) string {
	parts := make([]string, n.Len())
	state, next := make([]bool, n.Len()), make([]bool, n.Len())
	for bits := range 1 << n.Len() {
		for v := range state {
			state[v] = bits>>v&1 == 1
		}
		n.Step(state, next)
		for v, on := range next {
			parts[v] += map[bool]string{false: "0", true: "1"}[on]
		}
	}
	for v := range network.Node(n.Len()) {
		if parts[v] = n.Name(v) + "=" + parts[v]; n.IsInput(v) {
			parts[v] = n.Name(v)
		}
	}
	return strings.Join(parts, " ")
}

// sameSteps compares two networks in random states. An input keeps its value, and
// so equals a node that copies itself.
func sameSteps(a, b *network.Network, counterpart func(string) string, states int) error {
	if a.Len() != b.Len() {
		return fmt.Errorf("%d nodes became %d", a.Len(), b.Len())
	}
	place := make([]network.Node, a.Len())
	for v := range network.Node(a.Len()) {
		var ok bool
		if place[v], ok = b.Lookup(counterpart(a.Name(v))); !ok {
			return fmt.Errorf("node %q is missing", a.Name(v))
		}
	}
	rng := rand.New(rand.NewPCG(1, 2))
	x, nextX, y, nextY := make([]bool, a.Len()), make([]bool, a.Len()), make([]bool, a.Len()), make([]bool, a.Len())
	for range states {
		for v := range x {
			x[v] = rng.IntN(2) == 1
			y[place[v]] = x[v]
		}
		a.Step(x, nextX)
		b.Step(y, nextY)
		for v := range x {
			if nextX[v] != nextY[place[v]] {
				return fmt.Errorf("the rule of %q differs in state %v", a.Name(network.Node(v)), x)
			}
		}
	}
	return nil
}

func unchanged(name string) string { return name }

func gzipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	w.Write([]byte(text))
	w.Close()
	return out.String()
}

// zipped takes names and contents in turn.
func zipped(members ...string) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for ; len(members) > 0; members = members[2:] {
		member, _ := w.CreateHeader(&zip.FileHeader{Name: members[0], Method: zip.Store})
		member.Write([]byte(members[1]))
	}
	w.Close()
	return out.String()
}

// workbook takes the names of sheets and their rows, as "a,b\nc,d", in turn. Cells
// in the first column are shared strings, and the others are inline.
func workbook(sheets ...string) string {
	var book, relations, shared string
	var members []string
	count := 0
	for i := 0; i < len(sheets); i += 2 {
		book += fmt.Sprintf(`<sheet name="%s" r:id="r%d"/>`, sheets[i], i)
		relations += fmt.Sprintf(`<Relationship Id="r%d" Target="worksheets/s%[1]d.xml"/>`, i)
		rows := ""
		for r, line := range strings.Split(strings.ReplaceAll(sheets[i+1], "&", "&amp;"), "\n") {
			rows += fmt.Sprintf(`<row r="%d">`, r+1)
			for c, cell := range strings.Split(line, ",") {
				switch {
				case cell == "":
				case c == 0:
					rows += fmt.Sprintf(`<c r="A%d" t="s"><v>%d</v></c>`, r+1, count)
					shared, count = shared+"<si><r><t>"+cell+"</t></r><rPh><t>reading</t></rPh></si>", count+1
				default:
					rows += fmt.Sprintf(`<c r="%c%d" t="inlineStr"><is><t>%s</t></is></c>`, 'A'+c, r+1, cell)
				}
			}
			rows += "</row>"
		}
		members = append(members, fmt.Sprintf("xl/worksheets/s%d.xml", i), "<worksheet><sheetData>"+rows+"</sheetData></worksheet>")
	}
	return zipped(append(members,
		"xl/workbook.xml", `<workbook xmlns:r="r"><sheets>`+book+"</sheets></workbook>",
		"xl/_rels/workbook.xml.rels", "<Relationships>"+relations+"</Relationships>",
		"xl/sharedStrings.xml", "<sst>"+shared+"</sst>")...)
}

// sbmlOf wraps transitions in a document whose species are A and B.
func sbmlOf(attributesOfA, transitions string) string {
	return `<?xml version="1.0"?><sbml xmlns:q="qual"><model><notes><p>x</p></notes><q:listOfQualitativeSpecies>
<q:qualitativeSpecies q:id="A" ` + attributesOfA + `/><q:qualitativeSpecies q:id="B"/></q:listOfQualitativeSpecies>
<q:listOfTransitions>` + transitions + `</q:listOfTransitions></model></sbml>`
}

// transitionOfB gives B the other level than fallback where math holds.
func transitionOfB(fallback int, math string) string {
	terms := fmt.Sprintf(`<q:defaultTerm q:resultLevel="%d"/>`, fallback)
	if math != "" {
		terms += fmt.Sprintf(`<q:functionTerm q:resultLevel="%d"><math>%s</math></q:functionTerm>`, 1-fallback, math)
	}
	return `<q:transition><q:listOfInputs><q:input q:id="theta" q:qualitativeSpecies="A" q:thresholdLevel="1"/></q:listOfInputs>
<q:listOfOutputs><q:output q:qualitativeSpecies="B"/></q:listOfOutputs><q:listOfFunctionTerms>` + terms + `</q:listOfFunctionTerms></q:transition>`
}
