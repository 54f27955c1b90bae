package solver

import (
	"github.com/boolctl/boolctl/internal/mwis"
	"github.com/boolctl/boolctl/internal/packing"
	"github.com/boolctl/boolctl/internal/solver/kernel"
	"github.com/boolctl/boolctl/internal/work"
)

// openStanding is what is known before any search: nothing chosen, and at best all.
func openStanding(weights []int64) work.Standing {
	standing := work.Standing{Set: make([]bool, len(weights))}
	for _, weight := range weights {
		standing.Bound -= weight
	}
	return standing
}

// newRelaxation returns the contest on an instance without arcs.
func (s *search) newRelaxation(meter *work.Meter, in *kernel.Instance, reducible bool) *work.Contest {
	if !reducible {
		return s.newMatching(in)
	}
	k := kernel.Reduce(meter, in)
	c := &work.Contest{Standing: openStanding(in.Weight)}
	var offset int64
	for _, v := range k.Free {
		offset -= in.Weight[v]
	}
	c.Divide(offset, []*work.Contest{s.newMatching(&k.Instance)}, func(sets [][]bool) []bool {
		return k.LiftAll(sets[0], in.Len())
	})
	return c
}

// A conflict graph is built only while its lists fit in a few hundred megabytes
// and are short enough for its reductions to pay.
const (
	mostConflicts          = 40_000_000
	mostConflictsPerOption = 1000
)

// newMatching returns the contest on a reduced instance without arcs.
func (s *search) newMatching(in *kernel.Instance) *work.Contest {
	c := &work.Contest{Standing: openStanding(in.Weight)}
	if entries := conflictEntries(&in.Problem); entries > min(mostConflicts, mostConflictsPerOption*int64(in.Takers.Arcs())) {
		return c
	}
	var reduction *mwis.Reduction
	var parts []*work.Contest
	c.Enter(work.Entrant{
		Search: func(meter *work.Meter, _ *work.Standing) {
			if g := conflictGraph(meter, &in.Problem); g != nil {
				reduction = mwis.Reduce(meter, g)
				parts = s.newIndependentSets(meter, reduction)
			}
		},
		Done: func() {
			c.Divide(-reduction.Gain, parts, func(sets [][]bool) []bool {
				free := make([]bool, in.Len())
				for option, chosen := range reduction.Lift(sets) {
					if chosen {
						free[in.Takers.Head(int32(option))] = true
					}
				}
				return free
			})
		},
	})
	return c
}

// A graph this small is solved on the spot, if this much work will do.
const (
	tinyGraph = 100
	tinyWork  = 200_000
)

func (s *search) newIndependentSets(meter *work.Meter, reduction *mwis.Reduction) []*work.Contest {
	contests := make([]*work.Contest, len(reduction.Parts))
	for i := range contests {
		g := &reduction.Parts[i]
		c := &work.Contest{Standing: openStanding(g.Weight)}
		if g.Len() <= tinyGraph {
			trial := work.NewMeter(meter.Context(), tinyWork)
			mwis.BranchAndBound(trial, g, &c.Standing)
			meter.Spend(int(trial.Spent()))
		}
		if contests[i] = c; !c.Closed() {
			s.enterIndependentSet(c, g)
		}
	}
	return contests
}

// enterIndependentSet sets every search that suits g to work on it.
func (s *search) enterIndependentSet(c *work.Contest, g *mwis.Graph) {
	c.Enter(work.Entrant{Patience: annealingPatience, Search: func(meter *work.Meter, standing *work.Standing) {
		mwis.Anneal(meter, g, standing, s.kept/2, s.seed)
	}})
	if g.Len() <= mwis.LargestBranched {
		c.Enter(work.Entrant{Search: func(meter *work.Meter, standing *work.Standing) {
			mwis.BranchAndBound(meter, g, standing)
		}})
	}
	c.Enter(work.Entrant{After: 2_000_000, Search: func(meter *work.Meter, standing *work.Standing) {
		packing.BranchAndCut(meter, g, standing)
	}})
	var reduction *mwis.Reduction
	var parts []*work.Contest
	c.Enter(work.Entrant{
		Search: func(meter *work.Meter, _ *work.Standing) {
			if reduction = mwis.Shrink(meter, g); reduction != nil {
				parts = s.newIndependentSets(meter, reduction)
			}
		},
		Done: func() {
			if reduction != nil {
				c.Abandon()
				c.Divide(-reduction.Gain, parts, reduction.Lift)
			}
		},
	})
}
