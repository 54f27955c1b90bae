package solver

import (
	"math"
	"slices"

	"github.com/boolctl/boolctl/internal/solver/kernel"
	"github.com/boolctl/boolctl/internal/work"
)

// part is the contest on one independent part of the kernel. Annealing finds its
// sets. Its bounds come from a relaxation that knows only some cycles, where far
// more reductions apply; whenever the relaxation's best set has other cycles, they
// are added and it starts again.
type part struct {
	work.Contest
	*search
	instance *kernel.Instance

	cycles  [][]int32
	relaxed *work.Contest
	bonus   int64 // by which the relaxation's optimum is higher
	seen    int64 // the cost of the relaxation's set when it was last looked at
	cyclic  bool  // whether that set had a cycle
}

func (s *search) newPart(in *kernel.Instance) *work.Contest {
	p := &part{search: s, instance: in}
	// The forbidden nodes alone are a valid set, and only sets that hold them all
	// weigh more.
	p.Standing = openStanding(in.Weight)
	for v, weight := range in.Weight {
		p.Set[v] = weight == s.kept
	}
	p.Cost = -in.WeightOf(p.Set)
	p.Enter(work.Entrant{Patience: annealingPatience, Search: func(meter *work.Meter, standing *work.Standing) {
		annealChannels(meter, in, standing, s.kept, s.seed)
	}})
	p.relax(nil)
	return &p.Contest
}

// relax starts a new relaxation that also knows the cycles of free, if given.
func (p *part) relax(free []bool) {
	var next *work.Contest
	p.Enter(work.Entrant{
		Search: func(meter *work.Meter, standing *work.Standing) {
			if free != nil {
				p.cycles = append(p.cycles, cutCycles(meter, p.instance, free)...)
				p.offerCompleted(meter, free, standing)
			}
			var relaxed *kernel.Instance
			relaxed, p.bonus = withBlockers(p.instance, p.cycles)
			if !standing.Closed() {
				next = p.newRelaxation(meter, relaxed, p.instance.Arcs.Arcs() > 0)
			}
		},
		Done: func() {
			p.relaxed, p.seen, p.cyclic = next, math.MaxInt64, false
			p.Parts, p.Gather = []*work.Contest{next}, p.gather
		},
	})
}

func (p *part) offerCompleted(meter *work.Meter, free []bool, standing *work.Standing) {
	if !meter.Spend(20 * p.instance.Size()) {
		return
	}
	s := newSelection(p.instance)
	s.assign(free)
	s.fill(meter.Spend)
	standing.Offer(s.free, -s.weight)
}

func (p *part) gather() {
	p.Raise(p.relaxed.Bound + p.bonus)
	free := p.relaxed.Set[:p.instance.Len()]
	if p.relaxed.Cost < p.seen {
		p.seen = p.relaxed.Cost
		if p.cyclic = hasCycle(p.instance, free); !p.cyclic {
			p.Offer(free, -p.instance.WeightOf(free))
		}
	}
	// A relaxation that has beaten the best set cannot prove it optimal. Unless it
	// is solved, it still runs for a share of the time so far, to raise the bound.
	beaten := p.cyclic && p.relaxed.Cost+p.bonus < p.Cost
	if beaten && !p.Closed() && (p.relaxed.Closed() || p.relaxed.Age() > restartAfter*int64(p.instance.Size()) && 2*p.relaxed.Age() > p.Age()) {
		p.relaxed.Abandon()
		p.Parts, p.Gather = nil, nil
		p.relax(slices.Clone(free))
	}
}

// restartAfter is the work, for each unit of a part's size, that a relaxation gets
// before it may be given up unsolved: many times what it took to set up.
const restartAfter = 10_000

func hasCycle(in *kernel.Instance, free []bool) bool {
	if in.Arcs.Arcs() == 0 {
		return false
	}
	component, count := in.Arcs.StrongComponents(free)
	for v, c := range component {
		if c >= 0 {
			count--
			if slices.Contains(in.Arcs.Out(int32(v)), int32(v)) {
				return true
			}
		}
	}
	return count != 0
}
