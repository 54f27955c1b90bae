package packing

import (
	"math"

	"github.com/boolctl/boolctl/internal/lp"
)

// separator finds rows that a node's relaxed solution violates.
type separator struct {
	*search
	known  map[uint64]bool // fingerprints of the cuts of this round
	terms  []lp.Term       // of the cuts of this round, end to end
	found  []cut
	order  []ranked
	slack  []float64 // of each row
	sums   []int64   // by column; zero between uses
	used   []int32   // the columns with a sum
	shares []lp.Multiplier
	mix    []lp.Multiplier
	clique []int32
	common []int32
	parity parity
}

// cut is a violated row.
type cut struct {
	from, to int // in separator.terms
	limit    int32
}

func newSeparator(s *search) separator {
	return separator{search: s, known: map[uint64]bool{}, sums: make([]int64, s.graph.Len())}
}

// leastViolation is the violation below which a cut is not worth a row.
const leastViolation = 0.02

// separate adds violated rows to a node that was just solved, drops idle ones, and
// reports whether it added any. Unless deep is set it looks only for cliques that are
// violated by far, which is enough to make a solution in integers independent.
func (c *separator) separate(n *node, deep bool) bool {
	clear(c.known)
	c.terms, c.found, c.order = c.terms[:0], c.found[:0], c.order[:0]
	if !deep {
		c.cliques(n, 0.3)
	} else {
		c.cliques(n, leastViolation)
	}
	if deep && len(c.found) < int(n.size())/50+1 {
		c.slack = c.slack[:0]
		for i := range int32(n.Rows()) {
			c.slack = append(c.slack, max(0, n.Slack(i)))
		}
		if P("half", 1) > 0 {
			c.zeroHalf(n)
		}
		if P("gomory", 1) > 0 {
			c.gomory(n)
		}
	}
	if len(c.found) == 0 {
		return false
	}
	crowded := n.Rows() > 2*int(n.size())
	n.KeepRows(func(i int32) bool {
		_, limit := n.Row(i)
		return n.Binding(i) || limit == 1 && !crowded || n.Slack(i) < P("idle", 0.01)
	})
	c.addBest(n)
	c.meter.Spend(5*n.Size() + 5*len(c.terms))
	return true
}

// propose notes the terms from a position on as a cut, if it is violated and new.
func (c *separator) propose(n *node, from int, limit int32) {
	excess, norm, key := -float64(limit), 0.0, uint64(limit)
	for _, t := range c.terms[from:] {
		excess += float64(t.Coef) * n.X[t.Index]
		if n.X[t.Index] > epsilon {
			norm += float64(t.Coef * t.Coef)
		}
		key += scramble(t.Index) * uint64(t.Coef)
	}
	if excess < leastViolation || c.known[key] {
		c.terms = c.terms[:from]
		return
	}
	c.known[key] = true
	c.order = append(c.order, ranked{int32(len(c.found)), excess / math.Sqrt(norm)})
	c.found = append(c.found, cut{from, len(c.terms), limit})
}

// scramble spreads a number over 64 bits, so that sums of them tell sets apart.
func scramble(v int32) uint64 {
	x := (uint64(v) + 1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	return x ^ x>>27
}

// addBest adds the deepest cuts, skipping those whose fractional columns are mostly
// in several cuts already.
func (c *separator) addBest(n *node) {
	bestFirst(c.order)
	uses := c.sums
	for _, r := range c.order {
		cut := c.found[r.index]
		terms := c.terms[cut.from:cut.to]
		var support, overlap int64
		for _, t := range terms {
			if fractional(n.X[t.Index]) {
				support, overlap = support+1, overlap+uses[t.Index]
			}
		}
		if cut.limit > 1 && float64(overlap) > P("overlap", 2)*float64(support) {
			continue
		}
		for _, t := range terms {
			uses[t.Index]++
		}
		n.AddRow(terms, cut.limit)
	}
	clear(uses[:n.size()])
}

// shareBits is the precision of the multipliers in combine.
const shareBits = 24

// combine proposes the Chvátal–Gomory cut of a combination of rows, with multipliers
// in [0, 1). The arithmetic is exact, so the cut is valid whatever they are.
func (c *separator) combine(n *node, shares []lp.Multiplier) {
	const one = 1 << shareBits
	var limit int64
	used := c.used[:0]
	for _, m := range shares {
		// Rounding up keeps a coefficient that should be whole from falling below it.
		share := int64(m.Value*one) + 1
		terms, most := n.Row(m.Row)
		limit += share * int64(most)
		for _, t := range terms {
			if c.sums[t.Index] == 0 {
				used = append(used, t.Index)
			}
			c.sums[t.Index] += share * int64(t.Coef)
		}
		c.meter.Spend(10 + 8*len(terms))
	}
	from, largest := len(c.terms), int64(0)
	for _, v := range used {
		sum := c.sums[v]
		c.sums[v] = 0
		if n.Fixed(v) {
			limit -= sum * int64(n.Lower(v))
			continue
		}
		coef, rest := sum>>shareBits, sum&(one-1)
		if rest > one>>10 && n.X[v] > c.roundUpAbove() {
			coef, limit = coef+1, limit+one-rest // adds a share of x ≤ 1
		}
		if coef > 0 {
			c.terms, largest = append(c.terms, lp.Term{Index: v, Coef: float32(coef)}), max(largest, coef)
		}
	}
	c.used, limit = used, limit>>shareBits
	if largest > int64(P("coef", 20)) || len(c.terms)-from > int(P("terms", 500)) {
		c.terms = c.terms[:from]
		return
	}
	c.propose(n, from, int32(limit))
}

func (c *separator) roundUpAbove() float64 { return 0.5 + epsilon }

// gomory proposes the cuts of the sparsest rows of the tableau.
func (c *separator) gomory(n *node) {
	list := c.history.ranked[:0]
	for v := range n.size() {
		if x := n.X[v]; x > 0.01 && x < 0.99 {
			list = append(list, ranked{v, x * (1 - x) / n.Norm(v) * (1 + c.random.Float64())})
		}
	}
	bestFirst(list)
	c.history.ranked = list
	misses := 0
	for _, r := range list[:min(len(list), 20+len(list)/4)] {
		c.shares = c.simplex.Multipliers(c.meter, r.index, c.shares)
		if len(c.shares) > int(P("shares", 200)) {
			if misses++; misses > 10 {
				break
			}
			continue
		}
		for _, times := range [...]float64{1, -1, 2, -2, 3, -3} {
			if x := times * n.X[r.index]; x-math.Floor(x+epsilon) < 0.33 {
				continue
			}
			c.mix = c.mix[:0]
			for _, m := range c.shares {
				if share := times*m.Value - math.Floor(times*m.Value+1e-9); share > 1e-9 {
					c.mix = append(c.mix, lp.Multiplier{Row: m.Row, Value: share})
				}
			}
			c.combine(n, c.mix)
		}
	}
}
