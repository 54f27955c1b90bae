package graphfile

import (
	"strings"

	"github.com/boolctl/boolctl/internal/source"
	"github.com/boolctl/boolctl/internal/table"
	"github.com/boolctl/boolctl/network"
)

// tally counts the rows of one kind, and remembers the first.
type tally struct{ count, first int }

func (t *tally) add(row table.Row) {
	if t.count++; t.count == 1 {
		t.first = row.Offset
	}
}

type arcList struct {
	*graph
	l                         *layout
	lone, wide, zero, skipped tally
	firstPair                 int // rows that name a node of the first row

	// The arcs that are not yet added.
	ends     []string
	arcSigns []network.Sign
	nodes    []network.Node
}

// ReadArcs reads a table with an arc in each row.
func ReadArcs(t *table.Table, o Options) (*network.Network, error) {
	l, err := layoutOf(t, o)
	if err != nil {
		return nil, err
	}
	l.note()
	a := arcList{graph: newGraph(t.File, o), l: l}
	width, weight, repeated := max(l.width, len(l.header.Cells)), l.weightColumn(), l.header.Cell(l.source)
	for row := range t.Rows(l.data[0].Offset) {
		from, to := row.Cell(l.source), row.Cell(l.target)
		if len(row.Cells) != width || from == "" || to == "" || from[0] == '#' || to[0] == '#' || from == repeated {
			a.flush()
			isArc, err := a.unusual(row, width)
			if err != nil {
				return nil, err
			}
			if !isArc {
				continue
			}
		}
		if weight >= 0 && strings.Trim(row.Cell(weight), "0.,") == "" && row.Cell(weight) != "" {
			a.zero.add(row)
		}
		if a.ends, a.arcSigns = append(a.ends, from, to), append(a.arcSigns, a.signIn(row)); len(a.arcSigns) == pendingArcs {
			a.flush()
		}
	}
	a.flush()
	if err := t.Err(); err != nil {
		return nil, err
	}
	n, err := a.build()
	if err != nil {
		return nil, err
	}
	a.warn(n)
	return n, a.checkNames(n)
}

// pendingArcs are added together, which lets the lookups of their names overlap.
const pendingArcs = 128

func (a *arcList) flush() {
	a.nodes = a.builder.AppendNodes(a.nodes[:0], a.ends)
	for i, sign := range a.arcSigns {
		u, v := a.nodes[2*i], a.nodes[2*i+1]
		if min(u, v) < 2 {
			a.firstPair++
		}
		a.arc(u, v, sign)
	}
	a.ends, a.arcSigns = a.ends[:0], a.arcSigns[:0]
}

// weightColumn returns the column in which a zero may mean that there is no arc.
func (l *layout) weightColumn() int {
	if l.width == 3 && l.source+l.target == 1 && kindOf(l.data, 2) == numbers {
		return 2
	}
	return l.sign
}

func (a *arcList) signIn(row table.Row) (sign network.Sign) {
	switch {
	case a.l.sign >= 0:
		sign = a.sign(row.Cell(a.l.sign))
	case a.l.inhibition >= 0:
		if on, _ := table.Bit(row.Cell(a.l.stimulation)); on {
			sign |= network.Activating
		}
		if on, _ := table.Bit(row.Cell(a.l.inhibition)); on {
			sign |= network.Inhibiting
		}
	}
	return sign
}

// unusual deals with a row that is not plainly an arc, and says whether it is one.
func (a *arcList) unusual(row table.Row, width int) (isArc bool, err error) {
	l := a.l
	from, to := row.Cell(l.source), row.Cell(l.target)
	for _, i := range []int{l.source, l.target} {
		if table.IsSpreadsheetError(row.Cell(i)) {
			return false, l.ErrorIn(row, i, "%s is a spreadsheet's error, not a node", row.Cell(i))
		}
	}
	switch {
	case from != "" && from == l.header.Cell(l.source) && to == l.header.Cell(l.target) && !HasOwnHeader(l.File),
		(from == "" || to == "") && row.Filled() > 1 && table.IsTotal(row.Cell(0)):
		a.skipped.add(row)
		return false, nil
	case from == "" || to == "":
		return false, a.loneNode(row, from+to)
	case len(row.Cells) <= width && (l.Delimiter != table.Blanks || len(row.Cells) == width):
		return true, nil
	}
	// Cells are missing or too many, so those that we read may have shifted.
	extra := row.Cell(max(l.source, l.target) + 1)
	_, harmless := signOf(extra)
	harmless = harmless || extra == "" || extra[0] == '{'
	switch {
	case l.Delimiter == table.Blanks && !harmless:
		return false, l.ErrorIn(row, width, "this row has %d cells and others have %d; put a name that holds a space in quotes, or give --delimiter or --format", len(row.Cells), width)
	case len(row.Cells) > width && len(l.header.Cells) > 0 && !harmless && l.Delimiter != '\t':
		return false, l.ErrorIn(row, width, "this row has %d cells and the header has %d; put a name that holds %q in quotes", len(row.Cells), width, l.Delimiter)
	case len(row.Cells) > width && !harmless:
		a.wide.add(row)
	}
	return true, nil
}

// loneNode reads a row that names one node.
func (a *arcList) loneNode(row table.Row, name string) error {
	line := a.l.LineFrom(row.Offset).Text
	switch {
	case name == "" || row.Filled() > 1:
		return a.l.ErrorIn(row, max(a.l.source, a.l.target), "this row lacks its source or its target")
	case strings.ContainsAny(name, " \t,;") && !strings.ContainsAny(line, `"'`) && !HasOwnHeader(a.File) && strings.IndexByte(line, a.l.Delimiter) < 0:
		return a.l.ErrorIn(row, 0, "this row has one cell where an arc needs two; separate them as in the other rows, or put a lone node's name in quotes")
	}
	a.lone.add(row)
	if a.builder.Node(name) < 2 {
		a.firstPair++
	}
	return nil
}

func (a *arcList) warn(n *network.Network) {
	l := a.l
	if a.skipped.count > 0 {
		a.Note("skipped", "%s of headings or totals, from line %d", source.Count(a.skipped.count, "row"), a.LineNumber(a.skipped.first))
	}
	if a.lone.count > 0 && !a.Undirected && !HasOwnHeader(a.File) {
		a.Warn("%s read as a node with no arc, first on line %d", were(a.lone.count, "row"), a.LineNumber(a.lone.first))
	}
	if a.wide.count > 0 {
		a.Warn("%s longer than the others, first on line %d; the extra cells were ignored", were(a.wide.count, "row"), a.LineNumber(a.wide.first))
	}
	if a.zero.count > 0 {
		a.Warn("%s read as an arc in spite of a 0 in %s, first on line %d; if 0 means no arc, remove such rows",
			were(a.zero.count, "row"), l.describe(l.weightColumn()), a.LineNumber(a.zero.first))
	}
	if a.Header != "" || HasOwnHeader(a.File) {
		return
	}
	_, namesSource := n.Lookup(l.header.Cell(l.source))
	if _, namesTarget := n.Lookup(l.header.Cell(l.target)); (namesSource || namesTarget) && signHeading(l.header.Cell(l.sign)) < 0 {
		a.Warn("line %d was read as a header, though it names a node; if it is an arc, give --header no", a.LineNumber(l.header.Offset))
	}
	first := l.data[0]
	if len(l.header.Cells) == 0 && a.firstPair == 1 && a.listed > 2 && isWord(first.Cell(l.source)) && isWord(first.Cell(l.target)) {
		a.Warn("line %d was read as an arc, though no other row names %q or %q; if it is a header, give --header yes",
			a.LineNumber(first.Offset), source.Clip(first.Cell(l.source)), source.Clip(first.Cell(l.target)))
	}
}

// isWord reports whether cell could be a heading: it starts with three letters.
func isWord(cell string) bool {
	return len(cell) >= 3 && !strings.ContainsAny(cell[:3], "0123456789")
}

// signsInPlaceOfNodes are signs that nobody gives to a node as its name.
const signsInPlaceOfNodes = "+ - -> -| --> --| ? -? +1 activates inhibits represses"

// checkNames looks for signs and missing values that have become nodes.
func (a *arcList) checkNames(n *network.Network) error {
	for _, name := range strings.Fields("NA N/A n/a NaN nan NULL null None") {
		if _, ok := n.Lookup(name); ok {
			a.Warn("%q was read as a node; if it stands for a missing value, remove its rows", name)
		}
	}
	// What Excel makes of the genes MARCH1, SEPT2 and their kin, which it reads as dates.
	for _, name := range strings.Fields("1-Mar 2-Mar 5-Mar 7-Mar 1-Sep 2-Sep 4-Sep 7-Sep 9-Sep 1-Oct 4-Oct 1-Dec") {
		if _, ok := n.Lookup(name); ok {
			a.Warn("the node %q looks like a gene name that a spreadsheet has turned into a date", name)
			break
		}
	}
	for _, name := range strings.Fields(signsInPlaceOfNodes) {
		if _, ok := n.Lookup(name); !ok || len(a.Columns) > 0 {
			continue
		}
		for row := range a.l.Rows(a.l.data[0].Offset) {
			for _, i := range []int{a.l.source, a.l.target} {
				if row.Cell(i) == name {
					return a.l.ErrorIn(row, i, "%q is a sign, but stands where a node is expected; mend the row, or %s", name, chooseColumns)
				}
			}
		}
	}
	return nil
}
