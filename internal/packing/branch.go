package packing

import (
	"cmp"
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

// choose returns the column to branch on, or -1 if trying some has fixed one. The
// most promising by their history are tried with a few pivots each.
func (s *search) choose(n *node, g *goal) int32 {
	h := &s.history
	list, fallback := h.ranked[:0], int32(-1)
	for v := range n.size() {
		if n.Fixed(v) {
			continue
		}
		if x := n.X[v]; fractional(x) {
			list = append(list, ranked{v, merit(x*h.rate(n.vertex[v], 0), (1-x)*h.rate(n.vertex[v], 1))})
		} else if fallback < 0 || n.Weight[v] > n.Weight[fallback] {
			fallback = v
		}
	}
	if h.ranked = list; len(list) == 0 {
		return fallback
	}
	bestFirst(list)
	s.meter.Spend(60 * len(list))
	var held int64
	for v := range n.size() {
		held += n.Weight[v] * int64(n.Lower(v))
	}
	need, value := g.need-s.weight+held, n.value+float64(held)
	best, since := ranked{list[0].index, -1}, 0
	for _, c := range list {
		v := c.index
		if since++; since > int(P("look", 8)) || s.meter.Stopped() {
			break
		}
		var falls [2]float64
		for side := 1; side >= 0; side-- {
			zeros, distance := append(s.list[:0], v), n.X[v]
			if side == 1 {
				zeros, distance = zeros[:0], 1-distance
				for _, u := range n.neighbors(v) {
					if !n.Fixed(u) {
						zeros = append(zeros, u)
					}
				}
			}
			s.list = zeros
			after, refuted := s.simplex.Probe(s.meter, zeros, int(P("pivots", 25)), need)
			falls[side] = max(0, value-after)
			h.learn(n.vertex[v], side, falls[side]/distance)
			if refuted {
				if side == 1 {
					s.drop(n, v)
				} else {
					s.take(n, v)
				}
				return -1
			}
		}
		if score := merit(falls[0], falls[1]); score > best.score {
			best, since = ranked{v, score}, 0
		}
	}
	return best.index
}
