package general

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/boolctl/boolctl/internal/control"
)

const (
	// Temperatures, in units of a typical cost. At the first, a loss of one node is
	// taken about once in 30 tries; at the last, next to never.
	hot, cold = 0.3, 0.1
	// firstSweeps is the length of the first cooling. Each is longer than the last.
	firstSweeps = 32
	// Tests may take this many times the work of annealing.
	testShare = 3
	// Effort rises with the undecided tests, so that they cost about as much in all
	// at each effort.
	doubtsPerEffort = 2
	// moveWork is the cost of drawing a move.
	moveWork = 50
)

// improve anneals over the sets that break no known core. Tests turn them into
// valid sets, and add the cores that were missing.
func (w *worker) improve() {
	s := newSelection(w.problem, &w.library.claims)
	s.assign(w.best.Set)
	s.add(w.unread()...)
	var movable []node
	var costs []int64
	for v, cost := range w.cost {
		if cost > 0 && !w.required[v] && !w.locked[v] {
			movable, costs = append(movable, node(v)), append(costs, cost)
		}
	}
	if len(movable) == 0 {
		return
	}
	slices.Sort(costs)
	typical := float64(costs[len(costs)/2])
	slices.SortStableFunc(movable, func(u, v node) int {
		return cmp.Compare(w.cost[v]*int64(1+len(w.Regulators(u))), w.cost[u]*int64(1+len(w.Regulators(v))))
	})
	doubts, due := 0, int64(0)
	// A set that would be the best is tested at once, unless tests have had more
	// than their share of the work.
	offer := func() {
		if start := w.meter.Spent(); s.total < w.best.Cost && start >= due {
			s.add(w.unread()...)
			w.fill(s, movable)
			doubts += w.repair(s, min(maxEffort, bits.Len(uint(doubts/doubtsPerEffort))/effortFactor))
			due = w.meter.Spent() + (w.meter.Spent()-start)/testShare
		}
	}
	w.fill(s, movable)
	offer()
	for sweeps := firstSweeps; !w.done(); sweeps += sweeps / 2 {
		s.add(w.unread()...)
		for sweep := 0; sweep < sweeps && !w.done(); sweep++ {
			w.anneal(s, movable, typical*(hot+(cold-hot)*float64(sweep)/float64(sweeps)))
			offer()
		}
	}
}

func (w *worker) charge(s *selection) bool {
	spent := s.work + moveWork
	s.work = 0
	return w.meter.Spend(spent)
}

func (w *worker) anneal(s *selection, movable []node, temperature float64) {
	for _, v := range movable {
		if s.driven[v] && w.charge(s) {
			s.free(v, int64(math.Min(temperature*s.rng.ExpFloat64(), control.MaxTotalCost)))
		}
	}
}

// fill frees each node whose freeing lowers the cost.
func (w *worker) fill(s *selection, movable []node) {
	for _, v := range movable {
		if s.driven[v] && w.charge(s) {
			s.free(v, -1)
		}
	}
}

// repair drives nodes until the selection is valid or no better than the best. It
// returns the number of tests that were undecided.
func (w *worker) repair(s *selection, effort int) (doubts int) {
	for before := int64(-1); before < s.total && s.total < w.best.Cost && w.charge(s); {
		before = s.total
		out := w.examine(s.driven, effort)
		s.add(w.learn(out.faults, effort)...)
		if out.verdict() == control.Undecided {
			doubts++
			for _, group := range out.doubts {
				w.loosen(s, group)
			}
		}
	}
	return doubts
}

// loosen drives an eighth of an undecided group: those that tie it together most.
func (w *worker) loosen(s *selection, group []node) {
	readers := map[node]int{}
	for _, v := range group {
		for _, u := range w.Regulators(v) {
			readers[u]++
		}
	}
	ties := map[node]int{}
	for _, v := range group {
		for _, u := range w.Regulators(v) {
			ties[v] += min(readers[u]-1, 1)
		}
	}
	group = slices.DeleteFunc(slices.Clone(group), func(v node) bool { return w.locked[v] || s.driven[v] })
	s.rng.Shuffle(len(group), func(i, j int) { group[i], group[j] = group[j], group[i] })
	slices.SortStableFunc(group, func(u, v node) int { return ties[v] - ties[u] })
	for _, v := range group[:(len(group)+7)/8] {
		s.set(v, true)
	}
}
