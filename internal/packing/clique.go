package packing

import (
	"slices"

	"github.com/boolctl/boolctl/internal/lp"
)

// conflicts is a graph on the columns of a program. Its methods also return the
// work that they did.
type conflicts interface {
	// around appends the neighbours of v to list.
	around(list []int32, v int32) ([]int32, int)
	// narrow keeps the neighbours of v in list, in their order.
	narrow(list []int32, v int32) ([]int32, int)
}

// narrowTo filters a list by a vertex's neighbours and pays for it.
func (c *separator) narrowTo(list []int32, v int32) []int32 {
	list, effort := c.graph.narrow(list, v)
	c.meter.Spend(effort)
	return list
}

// grow appends to c.terms a maximal clique that holds the given one, preferring
// the columns of greatest appeal. c.common must list the first member's neighbours.
func (c *separator) grow(members []int32, appeal []float64) {
	common := c.common
	for k, v := range members {
		if c.terms = append(c.terms, lp.Term{Index: v, Coef: 1}); k > 0 {
			common = c.narrowTo(common, v)
		}
	}
	slices.SortFunc(common, func(u, v int32) int { return count(appeal[u] < appeal[v]) - count(appeal[u] > appeal[v]) })
	c.meter.Spend(40 * len(common))
	for len(common) > 0 {
		c.terms = append(c.terms, lp.Term{Index: common[0], Coef: 1})
		common = c.narrowTo(common[1:], common[0])
	}
}

func (c *separator) listAround(v int32) {
	var effort int
	c.common, effort = c.graph.around(c.common[:0], v)
	c.meter.Spend(effort)
}

// cover gives a program without rows maximal cliques that hold each column so
// many times, where it has the neighbours for that.
func (c *separator) cover(times int) {
	p := c.program
	scarcity := make([]float64, p.Columns())
	for pass := range times {
		for v := range int32(p.Columns()) {
			if -scarcity[v] > float64(pass) || c.meter.Stopped() {
				continue
			}
			c.listAround(v)
			c.terms = c.terms[:0]
			c.grow([]int32{v}, scarcity)
			for _, t := range c.terms {
				scarcity[t.Index]--
			}
			if key := fingerprint(c.terms, 1); len(c.terms) > 1 && !c.known[key] {
				c.known[key] = true
				p.AddRow(c.terms, 1)
			}
		}
	}
}

// cliques proposes the cliques that a greedy search from each vertex finds violated by
// more than margin. It skips the vertices that are in so many of them already.
func (c *separator) cliques(margin float64, appeal []float64, enough int64) {
	p, uses := c.program, c.sums
	x := p.X
	for v := range int32(len(x)) {
		if x[v] < 0.002+margin/2 || p.Fixed(v) || uses[v] >= enough || c.meter.Stopped() {
			continue
		}
		c.listAround(v)
		support := c.support[:0]
		for _, u := range c.common {
			if x[u] > epsilon {
				support = append(support, u)
			}
		}
		c.support = support
		best := 1 + margin
		c.members = c.members[:0]
		for range int(P("tries", 1)) {
			if sum := c.greedyClique(v, best); sum > best {
				best, c.members, c.trial = sum, c.trial, c.members
			}
		}
		if len(c.members) == 0 {
			continue
		}
		from := len(c.terms)
		c.grow(c.members, appeal)
		c.propose(from, 1)
		for _, t := range c.terms[from:] {
			uses[t.Index]++
		}
	}
	clear(uses[:len(x)])
}

// greedyClique builds in c.trial a clique of v and some of c.support, and returns its
// value. It gives up once that cannot exceed least.
func (c *separator) greedyClique(v int32, least float64) float64 {
	x := c.program.X
	open := append(c.open[:0], c.support...)
	c.open, c.trial = open, append(c.trial[:0], v)
	sum, noise := x[v], P("cnoise", 1)/(1<<16)
	for len(open) > 0 {
		best, most, rest := open[0], 0.0, 0.0
		salt := c.random.Uint32() | 1
		for _, u := range open {
			rest += x[u]
			if score := x[u] * (1 + noise*float64(uint32(u)*salt>>16)); score > most {
				best, most = u, score
			}
		}
		if c.meter.Spend(10 + 2*len(open)); sum+rest <= least {
			break
		}
		c.trial, sum = append(c.trial, best), sum+x[best]
		open = c.narrowTo(open, best)
	}
	return sum
}
