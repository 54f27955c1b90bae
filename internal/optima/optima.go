// Package optima studies all the cheapest sets of drivers, where the engines find
// one: it lists them, and says which nodes they share.
//
// The engines' reductions keep one optimum and drop others, so nothing is read off
// their insides. Every claim about all optima comes from solving again, under
// constraints or with costs that break ties.
package optima

import (
	"context"
	"errors"
	"slices"

	"github.com/boolctl/boolctl/internal/control"
	"github.com/boolctl/boolctl/network"
)

// Problem is a goal with the engines that answer it.
type Problem struct {
	Net       *network.Network
	Goal      control.Goal
	Minimizer control.Minimizer
	// Check says whether the network is controllable with these drivers.
	Check func(ctx context.Context, driven []bool) control.Verdict
}

// ErrUnsound reports a set that a search offered as optimal and that is not.
var ErrUnsound = errors.New("internal error: an optimal set failed its check; please report this")

// region is the optimal sets that hold all of required and none of forbidden.
type region struct{ required, forbidden []bool }

func (r region) clone() region {
	return region{slices.Clone(r.required), slices.Clone(r.forbidden)}
}

func (r region) open(v network.Node) bool { return !r.required[v] && !r.forbidden[v] }

func (r region) fix(v network.Node, driven bool) { r.required[v], r.forbidden[v] = driven, !driven }

// study is a problem whose least cost is known.
type study struct {
	*Problem
	whole   region
	cost    []int64 // the goal's, divided by their greatest common divisor
	total   int64
	optimum int64
	swaps   *swapper // nil under general rules, where no check is cheap
}

func newStudy(p *Problem, first []bool) *study {
	n := p.Net.Len()
	s := &study{Problem: p, cost: make([]int64, n), whole: region{make([]bool, n), make([]bool, n)}}
	divisor := int64(0)
	for v := range network.Node(n) {
		for c := p.Goal.CostOf(v); c != 0; {
			divisor, c = c, divisor%c
		}
	}
	for v := range network.Node(n) {
		s.cost[v] = p.Goal.CostOf(v) / max(divisor, 1)
		s.total += s.cost[v]
		if reason := p.plainReason(v); reason != NoReason {
			s.whole.fix(v, reason != Forbidden)
		}
	}
	s.optimum = s.costOf(first)
	if p.conjunctive() {
		s.swaps = newSwapper(p.Net, s.cost, s.whole)
	}
	return s
}

// conjunctive includes disjunctive networks, which have the same driver sets.
func (p *Problem) conjunctive() bool {
	return p.Net.Logic() == network.And || p.Net.Logic() == network.Or
}

func (s *study) costOf(set []bool) (sum int64) {
	for v, driven := range set {
		if driven {
			sum += s.cost[v]
		}
	}
	return sum
}

// verify reports whether set is an optimum in r. It is false without an error
// when the check was not decided.
func (s *study) verify(ctx context.Context, r region, set []bool) (bool, error) {
	for v, driven := range set {
		if driven && r.forbidden[v] || !driven && r.required[v] {
			return false, ErrUnsound
		}
	}
	verdict := s.Check(ctx, set)
	if verdict == control.No || s.costOf(set) != s.optimum {
		return false, ErrUnsound
	}
	return verdict == control.Yes, nil
}
