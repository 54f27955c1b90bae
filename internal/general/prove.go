package general

import (
	"slices"

	"github.com/boolctl/boolctl/internal/maxsat"
	"github.com/boolctl/boolctl/internal/sat"
	"github.com/boolctl/boolctl/internal/work"
)

// prove looks for a cheapest set of drivers that breaks every known core, tests
// it, and adds the cores that it shows. Any such set bounds the cost from below.
// Where the cheapest is left undecided, it looks for another that can be decided,
// and then for a verdict with more effort.
func (w *worker) prove() {
	for effort := 0; effort <= maxEffort; effort++ {
		for _, avoidDoubts := range [2]bool{false, true} {
			if w.settled(&w.best) || w.meter.Stopped() {
				return
			}
			w.hitCores(effort, avoidDoubts)
		}
	}
}

// maxAvoided is how many undecided sets are worth trying before more effort is.
const maxAvoided = 4

// hitCores solves the problem with tests of one effort. An undecided set either
// stands in for a valid one, which keeps the bound true, or with avoidDoubts is
// refused, which forfeits the bound.
func (w *worker) hitCores(effort int, avoidDoubts bool) {
	e := newEncoding(w.problem, &w.library.claims)
	w.read, w.shared = 0, nil
	e.add(w.unread()...)
	e.add(w.fresh...)
	w.relaxed = &work.Standing{Set: w.best.Set, Cost: min(w.best.Cost, w.enough), Bound: w.best.Bound}
	w.bounding = !avoidDoubts
	avoided := 0
	e.Check = func(driven []bool) bool {
		e.add(w.unread()...)
		out := w.examine(driven, effort)
		for _, f := range out.faults {
			_, k := w.learn(f, effort)
			e.add(k)
		}
		doubted := len(out.faults) == 0 && len(out.doubts) > 0
		if doubted && avoidDoubts {
			for _, group := range out.doubts {
				e.add(core{nodes: group})
			}
			avoided++
		}
		if avoided > maxAvoided || w.settled(&w.best) {
			w.sync()
			w.bounding = false
			e.AddClause()
			return false
		}
		return len(out.faults) == 0 && !(doubted && avoidDoubts)
	}
	e.Minimize(w.meter, w.relaxed)
	w.sync()
	w.relaxed = nil
}

// sync lets the standing and that of the relaxed problem learn from each other.
func (w *worker) sync() {
	if w.relaxed == nil {
		return
	}
	if w.bounding {
		w.best.Raise(min(w.relaxed.Bound, w.best.Cost))
	}
	w.relaxed.Merge(&w.best)
}

// encoding states cores as clauses. Variable v holds when node v is driven.
type encoding struct {
	*maxsat.Solver
	*problem
	claims *claims
	counts map[literal]*[2]sat.Lit
}

func newEncoding(p *problem, c *claims) *encoding {
	e := &encoding{maxsat.New(len(p.cost)), p, c, map[literal]*[2]sat.Lit{}}
	for v, cost := range p.cost {
		driven := sat.Pos(node(v))
		if p.required[v] || p.locked[v] {
			e.AddClause(driven.Is(p.required[v]))
		}
		if cost > 0 && !p.locked[v] {
			e.AddCost(driven, cost)
		}
	}
	return e
}

func (e *encoding) add(cores ...core) {
	var clause []sat.Lit
	for _, k := range cores {
		if slices.ContainsFunc(k.nodes, func(v node) bool { return e.required[v] }) {
			continue
		}
		clause = clause[:0]
		for _, v := range k.nodes {
			clause = append(clause, sat.Pos(v))
		}
		for _, n := range k.needs {
			if e.counts[n.literal] == nil {
				counts := e.count(e.claims.claimants.Out(n.literal))
				e.counts[n.literal] = &counts
			}
			clause = append(clause, e.counts[n.literal][n.inside].Not())
		}
		e.AddClause(clause...)
	}
}

// never stands for the second count of a single node. No core needs it.
const never sat.Lit = -1

// count returns literals that hold if at least one of nodes is free, and if at
// least two are.
func (e *encoding) count(nodes []node) [2]sat.Lit {
	if len(nodes) == 1 {
		return [2]sat.Lit{sat.Pos(nodes[0]).Not(), never}
	}
	left, right := e.count(nodes[:len(nodes)/2]), e.count(nodes[len(nodes)/2:])
	one, two := e.NewVar(), e.NewVar()
	for _, half := range [2][2]sat.Lit{left, right} {
		e.AddClause(half[0].Not(), one)
		if half[1] != never {
			e.AddClause(half[1].Not(), two)
		}
	}
	e.AddClause(left[0].Not(), right[0].Not(), two)
	return [2]sat.Lit{one, two}
}
