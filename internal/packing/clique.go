package packing

import (
	"slices"

	"github.com/boolctl/boolctl/internal/digraph"
	"github.com/boolctl/boolctl/internal/lp"
)

// seed gives a node without rows the given cliques, made maximal, and more until
// its edges are covered or it has a few rows for each column.
func (c *separator) seed(n *node, cliques *digraph.Graph) {
	covered := make([]bool, len(n.heads))
	add := func(members ...int32) {
		c.grow(n, members)
		var key uint64
		c.terms = c.terms[:0]
		for _, v := range c.clique {
			c.terms, key = append(c.terms, lp.Term{Index: v, Coef: 1}), key+scramble(v)
		}
		if c.known[key] {
			return
		}
		c.known[key] = true
		n.AddRow(c.terms, 1)
		c.marks.clear()
		for _, v := range c.clique {
			c.marks.add(v)
		}
		for _, v := range c.clique {
			for k, u := range n.neighbors(v) {
				if c.marks.has(u) {
					covered[int(n.start[v])+k] = true
				}
			}
			c.meter.Spend(20 + 2*len(n.neighbors(v)))
		}
	}
	for k := range int32(cliques.Len()) {
		if members := cliques.Out(k); len(members) > 1 && !c.meter.Stopped() {
			add(members...)
		}
	}
	for v := range n.size() {
		for k, u := range n.neighbors(v) {
			if !covered[int(n.start[v])+k] && n.Rows() < 2*int(n.size()) && !c.meter.Stopped() {
				add(v, u)
			}
		}
	}
}

// grow sets c.clique to a maximal clique that holds the given one, preferring
// columns of high value.
func (c *separator) grow(n *node, members []int32) {
	c.clique, c.common = append(c.clique[:0], members...), c.common[:0]
	for _, u := range n.neighbors(members[0]) {
		if !n.Fixed(u) {
			c.common = append(c.common, u)
		}
	}
	for _, v := range members[1:] {
		c.narrow(n, v)
	}
	for len(c.common) > 0 {
		best := c.common[0]
		for _, u := range c.common {
			if n.X[u] > n.X[best] {
				best = u
			}
		}
		c.clique = append(c.clique, best)
		c.narrow(n, best)
	}
}

// narrow keeps the neighbours of v in c.common.
func (c *separator) narrow(n *node, v int32) {
	around, kept := n.neighbors(v), 0
	c.meter.Spend(20 + 4*len(c.common) + min(len(around), 16*len(c.common)))
	long := len(around) > 16*len(c.common)
	for _, u := range c.common {
		if long {
			at, _ := slices.BinarySearch(around, u)
			around = around[at:]
		}
		for len(around) > 0 && around[0] < u {
			around = around[1:]
		}
		if len(around) > 0 && around[0] == u {
			c.common[kept] = u
			kept++
		}
	}
	c.common = c.common[:kept]
}

// cliques proposes the cliques that a greedy search from each vertex finds violated by
// more than margin.
func (c *separator) cliques(n *node, margin float64) {
	var room [64]int32
	for v := range n.size() {
		if n.X[v] < 0.01+margin/2 || n.Fixed(v) {
			continue
		}
		c.common = c.common[:0]
		around := 0.0
		for _, u := range n.neighbors(v) {
			if n.X[u] > epsilon && !n.Fixed(u) {
				c.common, around = append(c.common, u), around+n.X[u]
			}
		}
		c.meter.Spend(10 + 3*len(n.neighbors(v)))
		members, sum := append(room[:0], v), n.X[v]
		for len(c.common) > 0 && sum+around > 1+margin {
			best, most := int32(0), 0.0
			for _, u := range c.common {
				if score := n.X[u] * (1 + c.random.Float64()); score > most {
					best, most = u, score
				}
			}
			members, sum, around = append(members, best), sum+n.X[best], 0
			c.narrow(n, best)
			for _, u := range c.common {
				around += n.X[u]
			}
		}
		if sum > 1+margin {
			c.grow(n, members)
			from := len(c.terms)
			for _, u := range c.clique {
				c.terms = append(c.terms, lp.Term{Index: u, Coef: 1})
			}
			c.propose(n, from, 1)
		}
	}
}
