package general

import (
	"slices"

	"github.com/boolctl/boolctl/internal/control"
	"github.com/boolctl/boolctl/internal/work"
)

// problem is a goal made ready for the searches.
type problem struct {
	cost     []int64
	required []bool // inputs too
	locked   []bool // must stay free
	enough   int64  // math.MaxInt64 where the goal has none
	seed     uint64
}

func (p *problem) costOf(driven []bool) (cost int64) {
	for v, is := range driven {
		if is {
			cost += p.cost[v]
		}
	}
	return cost
}

// settled reports whether a standing answers the problem.
func (p *problem) settled(st *work.Standing) bool {
	return st.Closed() || st.Bound >= p.enough || p.enough != unlimited && st.Cost < p.enough
}

// worker is the state of one search. Between turns, and only then, the library
// takes in its fresh cores and its standing is merged with the others'.
type worker struct {
	*tester
	*problem
	library *library
	meter   *work.Meter
	best    work.Standing
	fresh   []core
	shared  [][2]int // ranges of the library that came from this worker
	read    int      // the library's cores before this one are known

	relaxed  *work.Standing // of the problem that the known cores pose, while it is being solved
	bounding bool           // whether relaxed.Bound holds for the real problem
}

// unread returns the cores that others have found since the last call.
func (w *worker) unread() []core {
	var cores []core
	for _, own := range w.shared {
		cores = append(cores, w.library.cores[w.read:own[0]]...)
		w.read = own[1]
	}
	cores = append(cores, w.library.cores[w.read:]...)
	w.read, w.shared = len(w.library.cores), nil
	return cores
}

// publish moves the fresh cores into the library.
func (w *worker) publish() {
	start := len(w.library.cores)
	w.library.cores = append(w.library.cores, w.fresh...)
	w.shared, w.fresh = append(w.shared, [2]int{start, len(w.library.cores)}), nil
}

// shrinkWork is the work allowed at effort 0 for making one fault minimal.
const shrinkWork = 16 << 20

// learn makes a fault small, and records its core.
func (w *worker) learn(f fault, effort int) (fault, core) {
	own := work.NewMeter(w.meter.Context(), shrinkWork<<(effortFactor*effort))
	f = w.shrink(own, f, effort)
	k := w.lift(own, &w.library.claims, f)
	w.fresh = append(w.fresh, k)
	w.meter.Spend(int(own.Spent()))
	return f, k
}

// examine tests a set of drivers, and offers it to the standing if it is valid.
func (w *worker) examine(driven []bool, effort int) outcome {
	out := w.test(w.meter, freeNodes(driven), effort)
	if out.verdict() == control.Yes {
		w.best.Offer(driven, w.costOf(driven))
	}
	return out
}

func freeNodes(driven []bool) []node {
	var free []node
	for v, is := range driven {
		if !is {
			free = append(free, node(v))
		}
	}
	return slices.Clip(free)
}
