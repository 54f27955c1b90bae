package graphfile

import (
	"slices"
	"strconv"

	"github.com/boolctl/boolctl/internal/source"
	"github.com/boolctl/boolctl/internal/table"
	"github.com/boolctl/boolctl/network"
)

// matrix is the shape of an adjacency matrix.
type matrix struct {
	frame
	labels   []string // of the columns, or nil
	labelled bool     // each row starts with a name
	width    int      // of a row, with its name
}

func matrixOf(t *table.Table, mode string) (m matrix) {
	rows := t.Sample
	if m.width = commonWidth(rows); m.width == 0 {
		return m
	}
	k := 0
	for k < len(rows)-1 && k < titleRows && (len(rows[k].Cells) < m.width-1 || len(rows[k].Cells) > m.width || rows[k+1].AfterBlank && !table.IsNumber(rows[k].Cell(1))) {
		k++
	}
	m.titles, m.data = rows[:k], rows[k:]
	first := rows[k]
	isName := func(cell string) bool { return !table.IsNumber(cell) }
	headed := len(first.Cells) == m.width-1 || first.Cells[0] == "" || slices.ContainsFunc(first.Cells[1:], isName) ||
		isName(first.Cells[0]) && kindOf(rows[k+1:], 0) == numbers
	if mode == "yes" || mode == "" && headed {
		m.header, m.data, m.labels = first, rows[k+1:], first.Cells
	}
	m.labelled = kindOf(m.data, 0) > numbers || m.labels != nil && (len(m.labels) == m.width-1 || m.labels[0] == "" || len(m.data) == m.width-1)
	if m.labelled && len(m.labels) >= m.width {
		m.labels = m.labels[1:]
	}
	return m
}

// IsMatrix reports whether t is better read as an adjacency matrix than as arcs.
func IsMatrix(t *table.Table) bool {
	m := matrixOf(t, "")
	if m.width < 3 || len(m.data) == 0 || HasArcHeader(t) {
		return false
	}
	small, zeros := true, false
	for _, row := range m.data {
		for _, cell := range row.Cells[1:] {
			value, ok := table.Number(cell)
			if !ok && cell != "" && (m.labels == nil || !isRelation(cell)) {
				return false
			}
			small, zeros = small && (value == 0 || value == 1 || value == -1), zeros || value == 0
		}
	}
	switch square := len(m.data) == m.width || len(t.Sample) < m.width && len(m.data) > 100; {
	case m.labelled && m.labels != nil:
		names := func(r table.Row) bool { return slices.Contains(m.labels, r.Cell(0)) }
		return slices.ContainsFunc(m.data, names) || small && zeros || m.width > 4 && zeros
	case m.labelled:
		return small && zeros && len(m.data) == m.width-1
	default:
		return square && (small && zeros && kindOf(m.data, 0) == numbers && !slices.ContainsFunc(m.data, isBeyondUnit) || m.width > 3 && zeros)
	}
}

func isBeyondUnit(r table.Row) bool {
	value, _ := table.Number(r.Cell(0))
	return value > 1
}

// ReadMatrix reads an adjacency matrix, in which every cell but 0 is an arc.
func ReadMatrix(t *table.Table, o Options) (*network.Network, error) {
	m := matrixOf(t, o.Header)
	if len(m.data) == 0 {
		return nil, t.Errorf("the file holds no matrix")
	}
	if o.Regulators == "" && !o.Undirected {
		return nil, t.Errorf("this is an adjacency matrix, which does not say which way its arcs run; give --regulators rows if each row regulates the columns, or --regulators columns for the reverse (or --format arcs if it is not a matrix)")
	}
	t.NoteDelimiter()
	m.note(t)
	t.Note("regulators", "%s", o.Regulators)
	g := newGraph(t.File, o)
	columns, err := m.columnNodes(t, g)
	if err != nil {
		return nil, err
	}
	type entry struct {
		row, column network.Node
		sign        network.Sign
	}
	var entries []entry
	seen, negative := map[network.Node]bool{}, false
	for row := range t.Rows(m.data[0].Offset) {
		u, cells := network.Node(len(seen)), row.Cells
		if m.labelled {
			u, cells = g.builder.Node(cells[0]), cells[1:]
		}
		switch {
		case len(cells) > len(columns) || len(cells) < len(columns) && t.Delimiter == table.Blanks:
			return nil, t.ErrorAt(row.Offset, "this row has %d values, and the matrix has %d columns", len(cells), len(columns))
		case m.labelled && (row.Cells[0] == "" || seen[u]):
			return nil, t.ErrorAt(row.Offset, "each row of a matrix needs a name of its own")
		case !m.labelled && len(seen) == len(columns):
			return nil, t.ErrorAt(row.Offset, "a matrix without row names must be square, and this one has more than %d rows", len(columns))
		}
		seen[u] = true
		for i, cell := range cells {
			if cell == "0" || cell == "" {
				continue
			}
			sign, ok := signOf(cell)
			if on, isBit := table.Bit(cell); isBit && !on {
				continue
			} else if !ok && !isBit {
				return nil, t.ErrorIn(row, i+len(row.Cells)-len(cells), "%q is not a number", source.Clip(cell))
			}
			negative = negative || sign&network.Inhibiting != 0
			entries = append(entries, entry{u, columns[i], sign})
		}
	}
	if err := t.Err(); err != nil {
		return nil, err
	}
	if (!m.labelled || m.labels == nil) && len(seen) != len(columns) {
		return nil, t.Errorf("a matrix without names on both sides must be square, and this one has %d rows and %d columns", len(seen), len(columns))
	}
	for _, e := range entries {
		if o.Regulators == "columns" {
			e.row, e.column = e.column, e.row
		}
		if !negative {
			e.sign = network.Unsigned // a 1 only marks an arc
		}
		g.arc(e.row, e.column, e.sign)
	}
	return g.build()
}

// columnNodes returns the node of each column. Without labels, the columns are
// named after the rows, or else numbered from 1.
func (m matrix) columnNodes(t *table.Table, g *graph) ([]network.Node, error) {
	labels := m.labels
	switch {
	case labels == nil && m.labelled:
		for row := range t.Rows(m.data[0].Offset) {
			labels = append(labels, row.Cell(0))
		}
	case labels == nil:
		for i := range m.width {
			labels = append(labels, strconv.Itoa(i+1))
		}
	}
	nodes := make([]network.Node, len(labels))
	for i, label := range labels {
		if nodes[i] = g.builder.Node(label); label == "" || int(nodes[i]) != i {
			return nil, t.ErrorAt(m.header.Offset, "each column of a matrix needs a name of its own, and column %d has %q", i+1, source.Clip(label))
		}
	}
	return nodes, nil
}
