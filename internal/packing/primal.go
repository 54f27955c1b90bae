package packing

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

// dive takes the vertices that the relaxation likes best, solves it again, and so
// on until a set is complete.
func (s *search) dive(from *node, g *goal) {
	defer s.undo(len(s.taken))
	for n := s.clone(from); ; {
		if n = s.tighten(n, g, 0); n == nil {
			return
		}
		best := int32(-1)
		for v := range n.size() {
			if !n.Fixed(v) && n.X[v] < 1-epsilon && (best < 0 || n.X[v] > n.X[best]) {
				best = v
			}
		}
		if best < 0 {
			s.release(n)
			return
		}
		s.take(n, best)
	}
}
