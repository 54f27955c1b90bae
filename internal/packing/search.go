// Package packing bounds and solves independent set problems through their linear
// relaxations: by branch and cut where the graph is sparse, and by a first-order
// method where it is too large or too dense for that.
//
// No bound rests on floating point. Cuts are derived in integers, and a subproblem is
// given up only on an lp.Certificate.
package packing

import (
	"math"

	"github.com/boolctl/boolctl/internal/lp"
	"github.com/boolctl/boolctl/internal/mwis"
	"github.com/boolctl/boolctl/internal/work"
)

// search is the state of a branch and cut.
type search struct {
	meter    *work.Meter
	graph    *mwis.Graph
	standing *work.Standing
	unit     int64 // divides every weight; the search counts in these

	smooth      bool // whether descent stands in for simplex
	descent     lp.Descent
	simplex     lp.Simplex
	certificate lp.Certificate
	tiny        tiny
	history     history
	cuts        separator

	taken   []int32 // the set under construction
	weight  int64   // of taken
	dropped []int32 // columns whose neighbours reduce has yet to see

	spare       []*node
	place, list []int32
	marks       marks
	shared      []float64
	nodes       int
}

// goal asks for sets that weigh at least need, with all that was taken before. Each
// one found raises need.
type goal struct {
	need  int64
	whole bool    // the sets are sets of the whole graph, and go to the standing
	from  int     // otherwise: where they begin in taken,
	best  []int32 // and the last one
	found bool
	end   int64 // the work at which to give up
}

// BranchAndCut searches g for an independent set of greatest weight, until the
// standing is closed or the meter stops.
func BranchAndCut(meter *work.Meter, g *mwis.Graph, standing *work.Standing) {
	s := newSearch(meter, g, standing)
	root := s.root()
	all := &goal{whole: true, end: work.Unlimited}
	for root != nil && !s.over(all) {
		root = s.advance(root, all)
	}
	if !meter.Stopped() {
		s.publish(0)
	}
}

func newSearch(meter *work.Meter, g *mwis.Graph, standing *work.Standing) *search {
	s := &search{meter: meter, standing: standing}
	for _, w := range g.Weight {
		for w != 0 {
			s.unit, w = w, s.unit%w
		}
	}
	s.unit = max(s.unit, 1)
	s.graph = &mwis.Graph{Weight: make([]int64, g.Len()), Neighbors: g.Neighbors}
	for v, w := range g.Weight {
		s.graph.Weight[v] = w / s.unit
	}
	s.place, s.marks = make([]int32, g.Len()), newMarks(g.Len())
	s.smooth = P("smooth", 1) > 0
	s.shared = make([]float64, g.Len())
	s.history = newHistory(g.Len())
	s.cuts = newSeparator(meter, g.Len())
	standing.Offer(make([]bool, g.Len()), 0)
	return s
}

// root makes the node of the whole graph.
func (s *search) root() *node {
	n := s.newNode()
	n.start = []int32{0}
	n.Reset(s.graph.Weight)
	for v := range int32(s.graph.Len()) {
		n.heads = append(n.heads, s.graph.Neighbors.Out(v)...)
		n.vertex, n.start = append(n.vertex, v), append(n.start, int32(len(n.heads)))
	}
	s.cuts.begin(&n.Program, n)
	s.cuts.cover(int(P("cover", 2)))
	return n
}

// advance works on the root, and returns what is left of it. Rather than search
// for anything better than the best set, it asks for a set that meets the bound.
// That fixes far more variables, and each failure lowers the bound.
func (s *search) advance(root *node, all *goal) *node {
	if root = s.tighten(root, all, rootRounds); root == nil {
		return nil
	}
	if P("dive", 0) > 0 {
		s.dive(root, all)
	}
	bound, step := s.weight+root.bound, int64(1)
	for !s.over(all) {
		step = max(step, (bound-all.need)/64)
		aim := &goal{need: max(bound+1-step, all.need), whole: true, end: work.Unlimited}
		before := s.meter.Spent()
		s.explore(s.clone(root), aim)
		if s.meter.Stopped() {
			break
		}
		bound = aim.need - 1
		s.publish(bound)
		if trace {
			println("aim", aim.need, "inc", s.incumbent(), "nodes", s.nodes, "ms", s.meter.Spent()/1e6)
		}
		if s.meter.Spent() < before+before/4 {
			step *= 2
		}
	}
	return nil
}

// incumbent is the weight of the best set known.
func (s *search) incumbent() int64 { return -s.standing.Cost / s.unit }

// publish records that no set better than the best known weighs more than bound.
func (s *search) publish(bound int64) {
	s.standing.Raise(-s.unit * max(min(bound, math.MaxInt64/s.unit), s.incumbent()))
}

// over reports whether the work on a goal must end, and brings its need up to date.
func (s *search) over(g *goal) bool {
	if g.whole {
		g.need = max(g.need, s.incumbent()+1)
	}
	return s.meter.Stopped() || s.standing.Closed() || s.meter.Spent() > g.end
}

// record offers the set under construction.
func (s *search) record(g *goal) {
	if !g.whole {
		if s.weight >= g.need {
			g.best, g.found, g.need = append(g.best[:0], s.taken[g.from:]...), true, s.weight+1
		}
		return
	}
	if s.weight > s.incumbent() {
		set := make([]bool, s.graph.Len())
		for _, v := range s.taken {
			set[v] = true
		}
		s.standing.Offer(set, -s.weight*s.unit)
	}
	g.need = max(g.need, s.weight+1)
}

// explore searches a node, depth first, and releases it.
func (s *search) explore(n *node, g *goal) {
	defer s.undo(len(s.taken))
	for rounds := nodeRounds; ; {
		s.nodes++
		if n = s.tighten(n, g, rounds); n == nil {
			return
		}
		f, ok := s.choose(n, g)
		if rounds = 0; !ok {
			continue
		}
		rounds = nodeRounds
		child := s.clone(n)
		for _, v := range f[1] {
			s.drop(child, s.place[v])
		}
		s.explore(child, g)
		for _, v := range f[0] {
			s.drop(n, v)
		}
	}
}

// tighten solves a node's relaxation, with up to so many rounds of cuts, and sheds
// what that settles. It returns the rest, with the simplex at its optimum, or nil
// if no set that the goal needs is left.
func (s *search) tighten(n *node, g *goal, rounds int) *node {
	last, stalls := math.Inf(1), 0
	for {
		if !s.relax(n, g) {
			s.release(n)
			return nil
		}
		if s.certificate.Bound() >= 0 && rounds > nodeRounds && g.whole && g.end == work.Unlimited {
			s.publish(s.weight + n.bound)
			if trace {
				println("root", n.size(), n.fixed, n.Rows(), n.Size(), int(1000*(float64(s.weight)+n.value)), "inc", s.incumbent(), "ms", s.meter.Spent()/1e6)
			}
		}
		if 16*n.fixed >= len(n.vertex) || n.size() <= maxTiny {
			if n = s.shed(n, g); n == nil {
				return nil
			}
			continue
		}
		value := float64(s.weight) + n.value
		if last-value < P("stall", 0.02)*(value-float64(g.need-1)) {
			stalls++
		}
		last = value
		deep := rounds > 0 && stalls < int(P("stalls", 3))
		if !deep && (s.smooth || P("shallow", 0.3) > 1) || !s.separate(n, deep) {
			s.round(n, g)
			return n
		}
		rounds--
	}
}

// separate adds violated rows to a node that was just solved, drops idle ones, and
// reports whether it added any. Unless deep is set it looks only for cliques that are
// violated by far, which is enough to make a solution in integers independent.
func (s *search) separate(n *node, deep bool) bool {
	c := &s.cuts
	c.begin(&n.Program, n)
	if !deep {
		c.cliques(P("shallow", 0.3), n.X, 2)
	} else if c.cliques(leastViolation, n.X, 2); len(c.found) <= n.Columns()/50 && (s.nodes == 0 || P("nhalf", 0) > 0) {
		if P("half", 1) > 0 {
			c.zeroHalf()
		}
		if !s.smooth && P("gomory", 1) > 0 {
			c.gomory(&s.simplex)
		}
	}
	if len(c.found) == 0 {
		return false
	}
	crowded := float64(n.Rows()) > P("crowd", 2)*float64(n.Columns())
	n.KeepRows(func(i int32) bool {
		_, limit := n.Row(i)
		return n.Binding(i) || s.smooth && n.Dual[i] > 0 || limit == 1 && !crowded || n.Slack(i) < P("idle", 0.01)
	})
	s.meter.Spend(3 * n.Size())
	c.addBest()
	return true
}

// relax solves a node's relaxation and fixes what its reduced costs settle. It
// reports whether the node may still hold a set that the goal needs.
func (s *search) relax(n *node, g *goal) bool {
	for hasty := true; ; {
		if s.reduce(n); s.over(g) {
			return false
		}
		var held int64 // counted both in the program and in s.weight
		for v := range n.size() {
			held += n.Weight[v] * int64(n.Lower(v))
		}
		cutoff := math.Inf(-1)
		if hasty {
			cutoff = lp.Cutoff(g.need - s.weight + held)
		}
		optimal := true
		if s.smooth {
			need := float64(g.need - s.weight + held)
			for range int(P("runs", 4)) {
				n.estimate = s.descent.Run(s.meter, &n.Program, int(P("nsweeps", 20))) - float64(held)
				s.descent.Polish(s.meter, &n.Program, &s.certificate)
				if v := s.certificate.Value(); v < need || v-n.estimate-float64(held) < P("acc", 0.3)*(v-need) {
					break
				}
			}
		} else {
			optimal = s.simplex.Solve(s.meter, &n.Program, cutoff, g.end-s.meter.Spent())
			s.certificate.Prove(&n.Program)
			s.meter.Spend(4 * n.Size())
			n.estimate = s.certificate.Value() - float64(held)
		}
		n.bound, n.value = s.certificate.Bound()-held, s.certificate.Value()-float64(held)
		if s.over(g) || s.weight+n.bound < g.need {
			return false
		}
		if !optimal && hasty {
			hasty = false
			continue
		}
		before := s.weight
		if !s.fixByPrice(n, g.need-s.weight+held) {
			s.dropped = s.dropped[:0]
			return false
		}
		if s.reduce(n); !s.displaced(n) {
			n.bound, n.value = n.bound-(s.weight-before), n.value-float64(s.weight-before)
			n.estimate -= float64(s.weight - before)
			return true
		}
		if !optimal {
			hasty = true
		}
	}
}

// fixByPrice fixes the columns whose other value would put the certificate's bound
// below need. It fails if they clash.
func (s *search) fixByPrice(n *node, need int64) bool {
	musts := s.list[:0]
	for v := range n.size() {
		if n.Fixed(v) {
			continue
		}
		if s.certificate.BoundWith(v, 1) < need {
			s.drop(n, v)
		} else if s.certificate.BoundWith(v, 0) < need {
			musts = append(musts, v)
		}
	}
	s.list = musts
	for _, v := range musts {
		if n.Fixed(v) {
			return false
		}
		s.take(n, v)
	}
	return true
}

// displaced reports whether a column was fixed away from its value.
func (s *search) displaced(n *node) bool {
	for v := range n.size() {
		if n.Fixed(v) && math.Abs(n.X[v]-float64(n.Lower(v))) > 0.01 {
			return true
		}
	}
	return false
}

// shed releases a node, solves all but the largest of its parts and returns that
// one, or nil if nothing is left to search.
func (s *search) shed(n *node, g *goal) *node {
	parts := s.split(n)
	s.release(n)
	var rest int64 // bounds the parts not yet solved
	for _, part := range parts {
		if part.size() > maxTiny {
			s.certificate.Prove(&part.Program)
			part.bound = s.certificate.Bound()
			rest += part.bound
		}
	}
	possible := true
	for k, part := range parts {
		switch {
		case !possible:
			s.release(part)
		case part.size() <= maxTiny:
			set, _ := s.solveTiny(part)
			for v, vertex := range part.vertex {
				if set>>v&1 != 0 {
					s.push(vertex)
				}
			}
			s.release(part)
		case k == len(parts)-1:
			return part
		default:
			rest -= part.bound
			own := goal{need: g.need - rest, from: len(s.taken), end: g.end}
			s.explore(part, &own)
			for _, vertex := range own.best {
				s.push(vertex)
			}
			possible = own.found
		}
	}
	if possible {
		s.record(g)
	}
	return nil
}
