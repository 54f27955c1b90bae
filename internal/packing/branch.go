package packing

import (
	"cmp"
	"math"
	"slices"
)

// history holds how far the bound fell, for each unit that a vertex's value was
// moved, when it was dropped (side 0) or taken (side 1).
type history struct {
	vertices [][2]mean
	overall  [2]mean
	ranked   []ranked
}

type mean struct{ sum, count float64 }

// ranked is a column, a row or a cut, with what it is sorted by.
type ranked struct {
	index int32
	score float64
}

func bestFirst(list []ranked) {
	slices.SortFunc(list, func(a, b ranked) int {
		if a.score > b.score {
			return -1
		} else if a.score < b.score {
			return 1
		}
		return cmp.Compare(a.index, b.index)
	})
}

func newHistory(n int) history {
	return history{vertices: make([][2]mean, n), overall: [2]mean{{1, 1}, {1, 1}}}
}

func (h *history) learn(vertex int32, side int, rate float64) {
	for _, m := range [2]*mean{&h.vertices[vertex][side], &h.overall[side]} {
		m.sum, m.count = m.sum+rate, m.count+1
	}
	if m := &h.vertices[vertex][side]; m.count > P("memory", 8) {
		m.sum, m.count = m.sum*(m.count-1)/m.count, m.count-1
	}
}

func (h *history) rate(vertex int32, side int) float64 {
	m := h.vertices[vertex][side]
	if m.count == 0 {
		m = h.overall[side]
	}
	return m.sum / m.count
}

// merit scores a branching by the falls on its two sides.
func merit(down, up float64) float64 { return (down + 1e-4) * (up + 1e-4) }

// fork is two sets of columns with every edge between them, so that an independent
// set misses one or the other. A vertex and its neighbours are the simplest fork.
type fork [2][]int32

// widen makes a fork of v and its neighbours, and then moves vertices that have
// nearly the same neighbours to v's side for as long as that balances the two.
func (s *search) widen(n *node, v int32, f *fork) {
	f[0] = append(f[0][:0], v)
	f[1], _ = n.around(f[1][:0], v)
	if P("widen", 1) == 0 {
		return
	}
	shared, mine, power := s.shared, n.X[v], P("power", 1)
	for {
		touched, theirs := s.list[:0], 0.0
		for _, u := range f[1] {
			if x := n.X[u]; x > epsilon {
				theirs += x
				for _, w := range n.neighbors(u) {
					if shared[w] == 0 {
						touched = append(touched, w)
					}
					shared[w] += x
				}
				s.meter.Spend(2 * len(n.neighbors(u)))
			}
		}
		s.list = touched
		for _, u := range f[0] {
			shared[u] = 0
		}
		best, most := int32(-1), 0.0
		base := P("base", 0)
		most = 1.01 * mine * math.Pow(max(0, theirs-base*(1-mine)), power)
		for _, w := range touched {
			if n.X[w] > epsilon && !n.Fixed(w) && shared[w] > theirs/2 {
				if score := (mine + n.X[w]) * math.Pow(max(0, shared[w]-base*(1-mine-n.X[w])), power); score > most {
					best, most = w, score
				}
			}
		}
		for _, w := range touched {
			if best < 0 && shared[w] > theirs-epsilon && !n.Fixed(w) && P("close", 1) > 0 {
				// Nothing of value is lost by taking it along.
				f[0] = append(f[0], w)
				f[1], _ = n.narrow(f[1], w)
			}
			shared[w] = 0
		}
		if best < 0 {
			return
		}
		f[0], mine = append(f[0], best), mine+n.X[best]
		f[1], _ = n.narrow(f[1], best)
	}
}

// choose returns the fork to branch on, unless trying some has fixed columns. The
// most promising by their history are tried with a few steps of the relaxation.
func (s *search) choose(n *node, g *goal) (best fork, ok bool) {
	h := &s.history
	list, fallback := h.ranked[:0], ranked{-1, -1}
	held := n.held()
	for v := range n.size() {
		if n.Fixed(v) {
			continue
		}
		if x := n.X[v]; x > 0.02 && x < 0.98 {
			around := 0.0
			for _, u := range n.neighbors(v) {
				around += n.X[u]
			}
			if P("mass", 1) == 0 {
				around = 1 - x
			}
			list = append(list, ranked{v, merit(x*h.rate(n.vertex[v], 0), around*h.rate(n.vertex[v], 1))})
		} else if score := float64(n.Weight[v]) * (1e-9 + x*(1-x)); score > fallback.score {
			fallback = ranked{v, score}
		}
	}
	if h.ranked = list; len(list) == 0 {
		list = append(list, fallback)
	}
	bestFirst(list)
	s.meter.Spend(60*len(list) + len(n.heads)/2)
	need, value := g.need-s.weight+held, n.estimate+float64(held)
	most, since := -1.0, 0
	var f fork
	tried := map[int32]bool{}
	for _, c := range list {
		v := c.index
		if tried[v] {
			continue
		}
		if since++; since > int(P("look", 3)) {
			break
		}
		s.widen(n, v, &f)
		if len(f[1]) == 0 {
			s.take(n, v)
			return fork{}, false
		}
		for _, u := range f[0] {
			tried[u] = true
		}
		var falls [2]float64
		for side := 1; side >= 0; side-- {
			var after float64
			var refuted bool
			if !s.exact {
				after, refuted = s.descent.Probe(s.meter, f[side], int(P("psweeps", 8)), need)
			} else {
				after, refuted = s.simplex.Probe(s.meter, f[side], int(P("pivots", 25)), need)
			}
			falls[side] = max(0, value-after)
			distance := n.X[v]
			if side == 1 {
				distance = 0
				for _, u := range n.neighbors(v) {
					distance += n.X[u]
				}
				if P("mass", 1) == 0 {
					distance = 1 - n.X[v]
				}
			}
			h.learn(n.vertex[v], side, falls[side]/max(distance, 0.02))
			if refuted {
				for _, u := range f[1-side] {
					s.drop(n, u)
				}
				return fork{}, false
			}
		}
		if score := merit(falls[0], falls[1]); score > most {
			best, f, most, since = f, best, score, 0
		}
	}
	return best, true
}
