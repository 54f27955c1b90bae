package general

import (
	"cmp"
	"math"
	"slices"

	"github.com/boolctl/boolctl/internal/control"
)

const (
	// Temperatures, in units of a typical cost. At the first, a loss of one node is
	// taken about once in 30 tries; at the last, next to never.
	hot, cold = 0.3, 0.1
	// A run cools in so many stages, and tests its set after each.
	stages = 16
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
	w.fill(s, movable)
	w.repair(s)
	for sweeps := 2; !w.settled(&w.best) && !w.meter.Stopped(); sweeps += (sweeps + 1) / 2 {
		for stage := range stages {
			s.add(w.unread()...)
			w.anneal(s, movable, sweeps, typical*(hot+(cold-hot)*float64(stage)/(stages-1)))
			w.fill(s, movable)
			if s.total < w.best.Cost {
				w.repair(s)
			}
		}
	}
}

func (w *worker) charge(s *selection) bool {
	spent := s.work + moveWork
	s.work = 0
	return w.meter.Spend(spent)
}

func (w *worker) anneal(s *selection, movable []node, sweeps int, temperature float64) {
	for range sweeps {
		for _, v := range movable {
			if !w.charge(s) {
				return
			}
			if s.driven[v] {
				s.free(v, int64(math.Min(temperature*s.rng.ExpFloat64(), control.MaxTotalCost)))
			}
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

// repair drives nodes until the selection is valid.
func (w *worker) repair(s *selection) {
	for w.charge(s) {
		before := slices.Clone(s.driven)
		out := w.examine(s.driven, 0)
		for _, f := range out.faults {
			_, k := w.learn(f, 0)
			s.add(k)
		}
		if len(out.faults) == 0 {
			for _, group := range out.doubts {
				w.loosen(s, group)
			}
		}
		if slices.Equal(before, s.driven) {
			return
		}
	}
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
