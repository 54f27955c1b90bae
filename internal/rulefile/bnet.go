package rulefile

import (
	"slices"
	"strings"

	"github.com/boolctl/boolctl/internal/expr"
	"github.com/boolctl/boolctl/internal/source"
	"github.com/boolctl/boolctl/internal/table"
	"github.com/boolctl/boolctl/network"
)

// titleLines is how far down a header may stand.
const titleLines = 20

// bnetLayout says where the cells of a .bnet line are.
type bnetLayout struct {
	delimiter                 byte
	target, rule, probability int
	width                     int // 0 without a header
	header                    int // its offset
}

// cellsOf splits a line at the delimiters outside parentheses and quotes.
func cellsOf(line source.Line, delimiter byte, cells []source.Line) []source.Line {
	cells = cells[:0]
	start, depth, quoted := 0, 0, false
	for i := range len(line.Text) {
		switch c := line.Text[i]; {
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '(':
			depth++
		case c == ')':
			depth--
		case c == delimiter && depth <= 0:
			cells, start = append(cells, unquoted(line.Slice(start, i))), i+1
		}
	}
	cells = append(cells, unquoted(line.From(start)))
	for len(cells) > 0 && cells[len(cells)-1].Text == "" {
		cells = cells[:len(cells)-1]
	}
	if len(cells) == 1 && len(cells[0].Text) < len(line.Text) && cells[0].Offset > line.Offset && line.Text[0] == '"' {
		return cellsOf(cells[0], delimiter, cells) // a whole line that was saved as one cell
	}
	return cells
}

func bnetHeader(line source.Line) (bnetLayout, bool) {
	for _, delimiter := range []byte{',', ';', '\t'} {
		cells := cellsOf(line, delimiter, nil)
		find := func(words string) int {
			return slices.IndexFunc(cells, func(c source.Line) bool { return table.Among(table.Key(c.Text), words) })
		}
		l := bnetLayout{delimiter: delimiter, width: len(cells), header: line.Offset}
		l.target = find("targets target node nodes gene genes variable variables")
		l.rule = find("factors functions function rule rules booleanrule booleanfunction logicalrule updatefunction updaterule formula")
		l.probability = find("probabilities probability")
		if l.target >= 0 && l.rule >= 0 && find("source regulator tf from") < 0 {
			return l, true
		}
	}
	return bnetLayout{}, false
}

// bnetLayoutOf finds the header, or else the delimiter of the first rule.
func bnetLayoutOf(f *source.File) bnetLayout {
	l, seen := bnetLayout{target: 0, rule: 1, probability: -1, header: -1}, 0
	for line := range statements(f) {
		if seen++; seen > titleLines {
			break
		}
		if len(line.Text) < 1000 {
			if header, ok := bnetHeader(line); ok {
				return header
			}
		}
		if at := strings.IndexAny(line.Text, ",;\t"); at >= 0 && l.delimiter == 0 {
			// A tab before a comma only aligns the rules.
			l.delimiter = line.Text[at]
			if strings.HasPrefix(line.From(at).Text, ",") {
				l.delimiter = ','
			}
		}
	}
	if l.delimiter == 0 {
		l.delimiter = ','
	}
	return l
}

// ReadBNet reads lines of "target, rule".
func ReadBNet(f *source.File) (*network.Network, error) {
	m, l := newModel(f, expr.BoolNet), bnetLayoutOf(f)
	if l.header < 0 && l.delimiter != ',' && !f.IsSheet && !bnetEvidenceOf(f).operators {
		l.delimiter = ',' // an arc list would be read backwards
	}
	var cells []source.Line
	for line := range statements(f) {
		cells = cellsOf(line, l.delimiter, cells)
		var err error
		switch {
		case len(cells) == 0, line.Offset < l.header && strings.HasPrefix(strings.ToLower(line.Text), "sep="):
		case line.Offset == l.header:
			f.Note("header", "line %d", f.LineNumber(line.Offset))
		case line.Offset < l.header && isTitle(line) && (len(cells) != 2 || !expr.BoolNet.IsName(cells[0].Text)):
			m.skipTitle(line)
		default:
			err = m.bnetRule(line, cells, l)
		}
		if err != nil {
			return nil, err
		}
	}
	return m.build()
}

func (m *model) bnetRule(line source.Line, cells []source.Line, l bnetLayout) error {
	end := line.Offset + len(line.Text)
	switch {
	case len(cells) == 1 && strings.IndexByte(line.Text, l.delimiter) < 0 && l.delimiter != '\t':
		return m.ErrorAt(line.Offset, "syntax error: expected \"target%c rule\"; if this is not a .bnet file, give --format", l.delimiter)
	case len(cells) <= max(l.target, l.rule):
		return m.ErrorAt(end, "syntax error: the rule is missing; an input needs no line of its own")
	case strings.EqualFold(cells[l.target].Text, "targets") && strings.EqualFold(cells[l.rule].Text, "factors"):
		return nil // the header again, where files were joined
	}
	probability := l.probability
	if width := max(l.width, 2); len(cells) > width {
		if probability = width; len(cells) > width+1 || !table.IsNumber(cells[width].Text) {
			return m.ErrorAt(cells[width].Offset, "syntax error: unexpected %q after the rule", source.Clip(cells[width].Text))
		}
	}
	if probability >= 0 && probability < len(cells) {
		if p, _ := table.Number(cells[probability].Text); p != 1 {
			return m.ErrorAt(cells[probability].Offset, "probabilistic models are not supported: this rule has probability %s; keep one rule for each node", source.Clip(cells[probability].Text))
		}
	}
	if target := cells[l.target]; strings.Contains(target.Text, ":") {
		if _, level, _ := strings.Cut(target.Text, ":"); len(level) == 1 && table.IsNumber(level) {
			return m.ErrorAt(target.Offset, "multi-valued models are not supported: %q is a rule for one level; %s", source.Clip(target.Text), booleanize)
		}
	}
	return m.define(cells[l.target], cells[l.rule])
}

const booleanize = "make the model Boolean with bioLQM's Booleanization (bioLQM IN -m booleanize OUT)"

// bnetEvidence is what the first lines say about "A, B": a rule for A, or an arc to B.
type bnetEvidence struct {
	header    bool
	operators bool // some second cell is an expression
	constants bool // some second cell is a constant, and no first cell is
	repeats   bool // some first cell comes twice
	pairs     bool // every line is two names around a comma
}

func bnetEvidenceOf(f *source.File) bnetEvidence {
	l := bnetLayoutOf(f)
	e := bnetEvidence{header: l.header >= 0, pairs: l.delimiter == ','}
	seen, numbers := map[string]bool{}, false
	for _, line := range firstStatements(f) {
		cells := cellsOf(line, l.delimiter, nil)
		if len(cells) < 2 {
			e.pairs = false
			continue
		}
		target, rule := cells[0].Text, cells[1].Text
		e.repeats, seen[target] = e.repeats || seen[target], true
		numbers = numbers || table.IsNumber(target)
		constant := table.Among(strings.ToLower(rule), "0 1 true false")
		e.constants = e.constants || constant
		e.operators = e.operators || isExpression(rule, l.delimiter) && (expr.BoolNet.IsName(target) || strings.Contains(rule, "!"))
		e.pairs = e.pairs && len(cells) == 2 && expr.BoolNet.IsName(target) && (constant || expr.BoolNet.IsName(rule))
	}
	e.pairs = e.pairs && !numbers && !e.repeats
	e.constants = e.constants && e.pairs
	return e
}

// isExpression tells a rule from a sign such as -| and a name such as "Akt (p)".
func isExpression(text string, delimiter byte) bool {
	lower := strings.ToLower(text)
	call, _, isCall := strings.Cut(lower, "(")
	switch {
	case strings.Trim(text, "-|>?") == "":
		return false
	case isCall && table.Among(strings.TrimSpace(call), "all any maj sumgt sumlt sumis timeis timegt timelt not"),
		strings.ContainsAny(text, "&!"), strings.Contains(text, " | "), strings.Contains(text, "[-"):
		return true
	}
	return delimiter == ',' && (strings.ContainsAny(text, "|^~") || text[0] == '(' && text[len(text)-1] == ')' ||
		strings.HasPrefix(lower, "not ") || strings.Contains(lower, " and ") || strings.Contains(lower, " or "))
}
