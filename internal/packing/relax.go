package packing

import (
	"math"

	"github.com/boolctl/boolctl/internal/lp"
)

// plan says which cuts a node gets.
type plan struct {
	rounds  int
	general bool // cliques are not all
}

// tighten solves a node's relaxation, with cuts, and sheds what that settles. It
// returns the rest, solved, or nil if no set that the goal needs is left.
func (s *search) tighten(n *node, g *goal, cuts plan) *node {
	last, stalls := math.Inf(1), 0
	for {
		if !s.relax(n, g) {
			s.release(n)
			return nil
		}
		value := float64(s.weight) + n.value
		if g.root {
			s.publish(s.weight + n.bound)
			s.rootValue = min(s.rootValue, value)
			if trace {
				println("root", n.size(), n.fixed, n.Rows(), n.Size(), int(1000*(float64(s.weight)+n.value)), "inc", s.incumbent(), "ms", s.meter.Spent()/1e6)
			}
		}
		if int(P("shed", 16))*n.fixed >= len(n.vertex) || n.size() <= maxTiny {
			if n = s.shed(n, g); n == nil {
				return nil
			}
			continue
		}
		if g.root || P("round", 1) > 0 && cuts.rounds == 0 {
			s.round(n, g)
		}
		stalls += count(last-value < P("stall", 0.02)*(value-float64(g.need-1)))
		if cuts.rounds == 0 || stalls == int(P("stalls", 3)) || !s.separate(n, cuts.general) {
			return n
		}
		last = value
		cuts.rounds--
	}
}

// separate adds violated rows to a node that was just solved, drops idle ones, and
// reports whether it added any.
func (s *search) separate(n *node, general bool) bool {
	c := &s.cuts
	c.begin(&n.Program, n)
	if c.cliques(P("margin2", leastViolation), n.X, int64(P("enough", 2))); general && len(c.found) <= n.Columns()/int(P("few", 50)) {
		if c.zeroHalf(); s.exact {
			c.gomory(&s.simplex)
		}
	}
	if len(c.found) == 0 {
		return false
	}
	crowded := float64(n.Rows()) > P("crowd", 2)*float64(n.Columns())
	n.KeepRows(func(i int32) bool {
		_, limit := n.Row(i)
		return n.Binding(i) || n.Dual[i] > epsilon || limit == 1 && !crowded || n.Slack(i) < P("idle", 0.01)
	})
	s.meter.Spend(3 * n.Size())
	c.addBest()
	return true
}

// relax solves a node's relaxation and fixes what its reduced weights settle. It
// reports whether the node may still hold a set that the goal needs.
func (s *search) relax(n *node, g *goal) bool {
	for {
		if s.reduce(n); s.over(g) {
			return false
		}
		// The program counts the columns that are held at 1, and so does s.weight.
		offset := s.weight - n.held()
		need := g.need - offset
		estimate := s.solve(n, need)
		if s.meter.Stopped() || s.certificate.Bound() < need || !s.fixByPrice(n, need) {
			s.dropped = s.dropped[:0]
			return false
		}
		if s.reduce(n); !s.displaced(n) {
			offset -= s.weight
			n.bound, n.value, n.estimate = s.certificate.Bound()+offset, s.certificate.Value()+float64(offset), estimate+float64(offset)
			return true
		}
	}
}

// solve leaves a bound on a node's program in s.certificate, and returns an estimate
// of its optimum. It stops early at a bound below need.
func (s *search) solve(n *node, need int64) (estimate float64) {
	if s.exact {
		for _, cutoff := range [2]float64{lp.Cutoff(need), math.Inf(-1)} {
			optimal := s.simplex.Solve(s.meter, &n.Program, cutoff)
			s.certificate.Prove(&n.Program)
			if s.meter.Spend(4 * n.Size()); optimal || s.certificate.Bound() < need {
				break
			}
		}
		return s.certificate.Value()
	}
	for range int(P("runs", 4)) {
		estimate = s.descent.Run(s.meter, &n.Program, int(P("nsweeps", 20)))
		s.descent.Polish(s.meter, &n.Program, &s.certificate)
		if value := s.certificate.Value(); value < float64(need) || value-estimate < P("acc", 0.3)*(value-float64(need)) {
			break
		}
	}
	return estimate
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

// round offers the set that a greedy pass makes of a node's relaxed solution.
func (s *search) round(n *node, g *goal) {
	list := s.history.ranked[:0]
	for v := range n.size() {
		if !n.Fixed(v) && n.X[v] > epsilon {
			list = append(list, ranked{v, n.X[v]})
		}
	}
	bestFirst(list)
	s.history.ranked = list
	length := len(s.taken)
	s.marks.clear()
	try := func(v int32) {
		if !n.Fixed(v) && s.marks.add(v) {
			s.push(n.vertex[v])
			for _, u := range n.neighbors(v) {
				s.marks.add(u)
			}
		}
	}
	for _, c := range list {
		try(c.index)
	}
	for v := range n.size() {
		try(v)
	}
	s.record(g)
	s.undo(length)
	s.meter.Spend(60*len(list) + len(n.heads))
}

