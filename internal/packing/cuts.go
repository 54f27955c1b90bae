package packing

import (
	"math"
	"math/rand/v2"

	"github.com/boolctl/boolctl/internal/lp"
	"github.com/boolctl/boolctl/internal/work"
)

// separator finds rows that hold for every independent set but not for a program's
// relaxed solution.
type separator struct {
	meter   *work.Meter
	random  *rand.Rand
	program *lp.Program
	graph   conflicts

	// The cuts of this round.
	known map[uint64]bool // their fingerprints
	terms []lp.Term       // end to end
	found []cut
	order []ranked

	sums        []int64 // by column; zero between uses
	used        []int32 // the columns with a sum
	columns     []ranked
	shares, mix []lp.Multiplier
	parity      parity

	common, support, open, members, trial []int32
}

// cut is a violated row.
type cut struct {
	from, to int // in separator.terms
	limit    int32
}

func newSeparator(meter *work.Meter, columns int) separator {
	return separator{meter: meter, random: rand.New(rand.NewPCG(1, 2)), known: map[uint64]bool{}, sums: make([]int64, columns)}
}

// leastViolation is the violation below which a cut is not worth a row.
const leastViolation = 0.02

// begin starts a round of cuts.
func (c *separator) begin(p *lp.Program, graph conflicts) {
	clear(c.known)
	c.program, c.graph, c.terms, c.found, c.order = p, graph, c.terms[:0], c.found[:0], c.order[:0]
}

// propose notes the terms from a position on as a cut, if it is violated and new.
func (c *separator) propose(from int, limit int32) {
	excess, norm := -float64(limit), 0.0
	for _, t := range c.terms[from:] {
		if x := c.program.X[t.Index]; x > epsilon {
			excess, norm = excess+float64(t.Coef)*x, norm+float64(t.Coef*t.Coef)
		}
	}
	key := fingerprint(c.terms[from:], limit)
	if c.meter.Spend(50 + 6*(len(c.terms)-from)); excess < leastViolation || c.known[key] {
		c.terms = c.terms[:from]
		return
	}
	c.known[key] = true
	c.order = append(c.order, ranked{int32(len(c.found)), excess / math.Sqrt(norm)})
	c.found = append(c.found, cut{from, len(c.terms), limit})
}

// fingerprint tells rows apart, whatever the order of their terms. A collision only
// loses a cut.
func fingerprint(terms []lp.Term, limit int32) uint64 {
	key := uint64(limit)
	for _, t := range terms {
		key += scramble(t.Index) * uint64(t.Coef)
	}
	return key
}

// scramble spreads a number over 64 bits, so that sums of them tell sets apart.
func scramble(v int32) uint64 {
	x := (uint64(v) + 1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	return x ^ x>>27
}

// addBest adds the deepest cuts, skipping those whose fractional columns are mostly
// in several cuts already.
func (c *separator) addBest() {
	bestFirst(c.order)
	n, uses := c.program, c.sums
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
	clear(uses[:n.Columns()])
	c.meter.Spend(100*len(c.found) + 5*len(c.terms))
}

// shareBits is the precision of the multipliers in combine.
const shareBits = 24

// combine proposes the Chvátal–Gomory cut of a combination of rows, with multipliers
// in [0, 1). The arithmetic is exact, so the cut is valid whatever they are.
func (c *separator) combine(shares []lp.Multiplier) {
	n := c.program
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
	c.propose(from, int32(limit))
}

func (c *separator) roundUpAbove() float64 { return 0.5 + epsilon }

// gomory proposes the cuts of the sparsest rows of the tableau.
func (c *separator) gomory(simplex *lp.Simplex) {
	n, list := c.program, c.columns[:0]
	for v := range int32(n.Columns()) {
		if x := n.X[v]; x > 0.01 && x < 0.99 {
			list = append(list, ranked{v, x * (1 - x) / n.Norm(v) * (1 + c.random.Float64())})
		}
	}
	bestFirst(list)
	c.columns = list
	misses := 0
	for _, r := range list[:min(len(list), 20+len(list)/4)] {
		c.shares = simplex.Multipliers(c.meter, r.index, c.shares)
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
			c.combine(c.mix)
		}
	}
}
