// Package hitting finds a cheapest choice of elements that meets every set of a
// family. It reduces the problem, splits it into independent parts, and lets
// local search and exact methods take turns on each. It is written here because
// no pure Go solver of integer programs or MaxSAT is both sound and fast.
package hitting

import (
	"math"
	"slices"

	"github.com/boolctl/boolctl/internal/digraph"
	"github.com/boolctl/boolctl/internal/work"
)

// Problem is a weighted hitting set problem.
type Problem struct {
	Cost []int64       // of each element; not negative
	Sets digraph.Graph // Out(i) lists the elements of set i; none is empty
}

// Unsolved returns a standing that knows nothing.
func Unsolved() *work.Standing { return &work.Standing{Cost: math.MaxInt64} }

// Restrict returns the problem in which the elements that in marks must be chosen
// and those that out marks must not. Either may be nil. It reports false if that
// leaves no solution.
func (p *Problem) Restrict(in, out []bool) (Problem, bool) {
	q := Problem{Cost: p.Cost}
	q.Sets.Grow(p.Sets.Len(), p.Sets.Arcs())
	banned := func(e int32) bool { return out != nil && out[e] }
	var set []int32
	for s := range int32(p.Sets.Len()) {
		if set = slices.DeleteFunc(append(set[:0], p.Sets.Out(s)...), banned); len(set) == 0 {
			return Problem{}, false
		}
		q.Sets.Append(set...)
	}
	for e, required := range in {
		if required {
			if banned(int32(e)) {
				return Problem{}, false
			}
			q.Sets.Append(int32(e))
		}
	}
	return q, true
}

func (p *Problem) costOf(chosen []bool) (cost int64) {
	for e, in := range chosen {
		if in {
			cost += p.Cost[e]
		}
	}
	return cost
}
