package network

// Op is what a Gate computes.
type Op uint8

// The operations, with the meaning of a gate's fields.
const (
	OpFalse Op = iota
	OpTrue
	OpVar // the value of node A
	OpNot // the negation of gate A
	OpAnd // gate A and gate B
	OpOr  // gate A or gate B
	OpXor // gate A or gate B, but not both
)

// Term is the position of a gate in its Rule.
type Term = int32

// Gate is one step of a Rule.
type Gate struct {
	Op   Op
	A, B int32
}

// Rule is a Boolean function as a circuit: each gate reads earlier gates, and
// the last gate is the result. A gate may be read many times. Being flat, a rule
// of any depth is walked by a loop.
type Rule []Gate

func (r *Rule) add(op Op, a, b int32) Term {
	*r = append(*r, Gate{op, a, b})
	return Term(len(*r) - 1)
}

// Const appends a constant.
func (r *Rule) Const(value bool) Term {
	if value {
		return r.add(OpTrue, 0, 0)
	}
	return r.add(OpFalse, 0, 0)
}

// Var appends the value of node v.
func (r *Rule) Var(v Node) Term { return r.add(OpVar, v, 0) }

// Not appends the negation of a.
func (r *Rule) Not(a Term) Term { return r.add(OpNot, a, 0) }

// And appends the conjunction of a and b.
func (r *Rule) And(a, b Term) Term { return r.add(OpAnd, a, b) }

// Or appends the disjunction of a and b.
func (r *Rule) Or(a, b Term) Term { return r.add(OpOr, a, b) }

// Xor appends the exclusive or of a and b.
func (r *Rule) Xor(a, b Term) Term { return r.add(OpXor, a, b) }

// eval computes the rule in state, with room for each gate's value in scratch.
func (r Rule) eval(state, scratch []bool) bool {
	for i, g := range r {
		switch g.Op {
		case OpFalse, OpTrue:
			scratch[i] = g.Op == OpTrue
		case OpVar:
			scratch[i] = state[g.A]
		case OpNot:
			scratch[i] = !scratch[g.A]
		case OpAnd:
			scratch[i] = scratch[g.A] && scratch[g.B]
		case OpOr:
			scratch[i] = scratch[g.A] || scratch[g.B]
		case OpXor:
			scratch[i] = scratch[g.A] != scratch[g.B]
		}
	}
	return scratch[len(r)-1]
}

// operands returns the earlier gates that g reads: the first count of terms.
func (g Gate) operands() (terms [2]Term, count int) {
	switch g.Op {
	case OpNot:
		count = 1
	case OpAnd, OpOr, OpXor:
		count = 2
	}
	return [2]Term{g.A, g.B}, count
}

// wellFormed reports whether r is a circuit over nodes below n.
func (r Rule) wellFormed(n int) bool {
	for i, g := range r {
		if g.Op > OpXor || g.Op == OpVar && (g.A < 0 || int(g.A) >= n) {
			return false
		}
		terms, count := g.operands()
		for _, t := range terms[:count] {
			if t < 0 || int(t) >= i {
				return false
			}
		}
	}
	return len(r) > 0
}
