package format_test

import (
	"fmt"
	"math/bits"
	"strings"
	"testing"

	"github.com/boolctl/boolctl/format"
	"github.com/boolctl/boolctl/network"
)

// ruleCases are files with no extension, and what tablesOf makes of them.
var ruleCases = []struct {
	format       format.Format
	text, tables string
}{
	{format.BNet, "B, !A & B | A & !B", "B=0110 A"},
	{format.BNet, "Targets , Functions,\nA, B # copy\n\nB, !(A)\n", "A=0011 B=1010"},
	{format.BNet, "targets, factors, probabilities\nA, !A, 1\n", "A=10"},
	{format.BNet, "My model\n\ntargets,factors\nA, TRUE\nB, false\n", "A=1111 B=0000"},
	{format.BNet, "A, 1\nB, A\n", "A=1111 B=0101"},
	{format.BNet, "8_x, Ca2+ && !8_x\n", "8_x=0010 Ca2+"},
	{format.BNet, "NF-κB, a/b.c || NF-κB\n", "NF-κB=0111 a/b.c"},
	{format.BNet, "A, not A AND B\n", "A=0010 B"},
	{format.BNet, "NOT, NOT & !OR\n", "NOT=0100 OR"},
	{format.BNet, "A, ALL(A, B)\nB, any(!A, B)\n", "A=0001 B=1011"},
	{format.BNet, "A, sumis(A, B, 1)\nB, sumlt(A, B, 1)\n", "A=0110 B=1000"},
	{format.BNet, "A, maj(A, B) | (A ^ B)\n", "A=0111 B"},
	{format.BNet, "\"targets\";\"factors\"\n\"A\";\"A & !B\"\n;\n", "A=0100 B"},
	{format.BNet, "factors,targets\nA & !B,A\n", "A=0100 B"},
	{format.BNet, "\"targets, factors\"\n\"A, A & !B\"\n", "A=0100 B"},
	{format.BNet, "A\t, A & !B\n", "A=0100 B"},
	{format.BNet, "rule, !gene;\ngene, rule;\n", "rule=1100 gene=0101"},
	{format.BNet, "TF, gene\ngene, !TF\n", "TF=0011 gene=1010"},
	{format.BNet, "A\tA & !B\n", "A=0100 B"},
	{format.BNet, workbook("Rules", "targets,factors\nA,A & !B"), "A=0100 B"},

	{format.BooleanNet, "A = B = True\n1: B * = not(A) AND B\n", "B=0100 A"},
	{format.BooleanNet, "IL-2* = ~IL-2 | Ca2+c\nCa2+c = Random\n", "IL-2=1011 Ca2+c"},
	{format.BooleanNet, "A *= False\nA = True\n", "A=00"},
	{format.CellCollective, "A = ( B ) AND NOT ( A ) \n", "A=0010 B"},
	{format.CellCollective, "A = ( ( B ) OR ( ) ) AND NOT ( ( ) )\n", "A=0011 B"},
	{format.CellCollective, "p38 MAPK = NOT ( p38 MAPK )\n", "p38 MAPK=10"},
	{format.CellCollective, zipped("expr/A.txt", "", "expr/expressions.ALL.txt", "A = NOT A\n", "expr/external_components.ALL.txt", "Heat shock\n"), "A=1010 Heat shock"},

	{format.Aeon, "#name:x\nA -?? B\nB -|? B\n$B: A & A ^ B\n", "B=0010 A"},
	{format.Aeon, "$A: A => B => A\n$B: A | B <=> A\n", "A=1111 B=1101"},
	{format.Aeon, "$A: !(A <=> B)\n$B: true\n", "A=0110 B=1111"},

	{format.CNet, "# c\n.v 2\n.l 1 A\n.l 2 B\n.n 1 2 2 1\n10 1\n01 0\n.n 2 0\n1\n.e end\n", "A=0010 B=1111"},
	{format.CNet, ".v 2\n.n 2 2 1 2\n1- 1\n", "1 2=0101"},

	{format.SBML, sbmlOf("", transitionOfB(0, "<apply><geq/><ci> A </ci><ci>theta</ci></apply>")), "A B=0101"},
	{format.SBML, sbmlOf("", transitionOfB(1, "<apply><lt/><cn>0</cn><ci>A</ci></apply>")), "A B=1010"},
	{format.SBML, sbmlOf(`q:name="IL-2"`, transitionOfB(1, "")), "IL-2 B=1111"},
	{format.SBML, sbmlOf("", transitionOfB(0, "<apply><neq/><ci>A</ci><ci>B</ci></apply>")), "A B=0110"},
	{format.SBML, sbmlOf("", transitionOfB(0, "<apply><gt/><ci>A</ci><ci>B</ci></apply>")), "A B=0100"},
	{format.SBML, sbmlOf("", transitionOfB(0, "<apply><implies/><ci>A</ci><apply><xor/><true/><ci>B</ci></apply></apply>")), "A B=1110"},
	{format.SBML, sbmlOf("", `<q:transition><q:listOfOutputs><q:output q:qualitativeSpecies="B"/></q:listOfOutputs></q:transition>`), "A B"},

	{format.SIF, "A 1 and1\nB -1 and1\nand1 1 A\nA -1 B\nB 1 B\n", "A=0100 B=1011"},
}

func TestRules(t *testing.T) {
	for _, c := range ruleCases {
		m := read(t, "model", c.text, format.Options{})
		if got := tablesOf(m.Network); m.Format != c.format || got != c.tables {
			t.Errorf("%.200q is %s as %s, want %s as %s", c.text, got, m.Format, c.tables, c.format)
		}
	}
}

func TestCountingOperators(t *testing.T) {
	const operands = "a, b, c, d, e"
	holds := map[string]func(sum int) bool{"maj(" + operands + ")": func(sum int) bool { return sum > 2 }}
	for k := range 7 {
		holds[fmt.Sprintf("sumgt(%s, %d)", operands, k)] = func(sum int) bool { return sum > k }
		holds[fmt.Sprintf("SumLT(%s, %d)", operands, k)] = func(sum int) bool { return sum < k }
		holds[fmt.Sprintf("sumis(%s, %d)", operands, k)] = func(sum int) bool { return sum == k }
	}
	for rule, want := range holds {
		table := strings.Fields(tablesOf(read(t, "m.bnet", "a, "+rule, format.Options{}).Network))[0][len("a="):]
		for state, bit := range table {
			if (bit == '1') != want(bits.OnesCount(uint(state))) {
				t.Errorf("%s is %c in state %05b", rule, bit, state)
			}
		}
	}
}

func TestDeepRulesAreReadAndWritten(t *testing.T) {
	const depth = 100_000
	m := read(t, "deep.bnet", "A, "+strings.Repeat("!(A | ", depth)+"B"+strings.Repeat(")", depth), format.Options{})
	if got, want := tablesOf(m.Network), "A=0010 B"; got != want {
		t.Fatalf("got %s, want %s", got, want)
	}
	for _, f := range []format.Format{format.BNet, format.SBML} {
		if err := sameSteps(m.Network, roundTrip(t, m.Network, f, network.And), unchanged, 16); err != nil {
			t.Errorf("%s: %v", f, err)
		}
	}
}
