package rulefile

import (
	"strings"

	"github.com/boolctl/boolctl/internal/expr"
	"github.com/boolctl/boolctl/internal/source"
)

// sampleLines is how many lines are looked at to tell a format.
const sampleLines = 1000

func firstStatements(f *source.File) []source.Line {
	var lines []source.Line
	for line := range statements(f) {
		if lines = append(lines, line); len(lines) == sampleLines {
			break
		}
	}
	return lines
}

// IsCNet reports whether f counts its nodes as CANA's truth tables do.
func IsCNet(f *source.File) bool {
	lines := firstStatements(f)
	for _, line := range lines[:min(len(lines), titleLines)] {
		if strings.HasPrefix(line.Text, ".v ") || strings.HasPrefix(line.Text, ".v\t") {
			return true
		}
	}
	return false
}

// IsAeon reports whether f holds a rule of the form "$A: …".
func IsAeon(f *source.File) bool {
	if !strings.Contains(f.Text, "$") {
		return false
	}
	for line := range statements(f) {
		if name, _, ok := strings.Cut(line.Text, ":"); ok && strings.HasPrefix(name, "$") && expr.Aeon.IsName(strings.TrimSpace(name[1:])) {
			return true
		}
	}
	return false
}

// Assignments reports whether most of f's first lines have the form "A = …" or
// "A *= …", and whether any line has the star.
func Assignments(f *source.File) (most, starred bool) {
	lines, count := firstStatements(f), 0
	for _, line := range lines {
		// "A B weight=2" is an arc, and "p38 MAPK = B" a rule.
		a, ok := assignmentOf(line)
		if ok && a.target.Text != "sep" && (expr.BooleanNet.IsName(a.target.Text) || strings.Contains(line.Text, " = ") && expr.CellCollective.IsName(a.target.Text)) {
			count++
		}
	}
	if count == 0 || 2*count < len(lines)-min(len(lines)/2, 2) {
		return false, false
	}
	for line := range statements(f) {
		if a, ok := assignmentOf(line); ok && a.starred {
			return true, true
		}
	}
	return true, false
}

// Likelihood grades the evidence that a file is .bnet and not an arc list.
type Likelihood uint8

// The grades.
const (
	Unlikely Likelihood = iota
	Possible            // each line is "A, B", which both formats allow
	Faulty              // it has expressions, and a target that comes twice
	Likely              // it has expressions or constants
	Certain             // it has the header
)

// BNetLikelihood grades f.
func BNetLikelihood(f *source.File) Likelihood {
	switch e := bnetEvidenceOf(f); {
	case e.header:
		return Certain
	case e.operators && e.repeats:
		return Faulty
	case e.operators || e.constants:
		return Likely
	case e.pairs:
		return Possible
	}
	return Unlikely
}
