package general

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/boolctl/boolctl/internal/bdd"
	"github.com/boolctl/boolctl/internal/digraph"
	"github.com/boolctl/boolctl/internal/work"
	"github.com/boolctl/boolctl/network"
)

type node = network.Node

const (
	// Compiling a rule may take this much work, and more for each gate: some
	// milliseconds, and linear in the file. A rule that needs more is opaque.
	compileWork        = 4 << 20
	compileWorkPerGate = 4 << 10
	// A diagram with more than so many nodes for each regulator is worth trying in
	// a second order.
	leanDiagram = 8
	// maxDiagramNodes keeps one manager under half a gigabyte.
	maxDiagramNodes = 6 << 20
)

// rule is a node's rule as a diagram that belongs to no manager. It is small
// however long the rule's text was.
type rule struct {
	reads    []node   // from the top of the diagram down
	branches []branch // children first; branch 0 stands for the constant
	root     bdd.Ref  // a position in branches, doubled, plus 1 for a complement
	opaque   bool     // no diagram was found, and only the circuit is known
}

type branch struct {
	read      node
	low, high bdd.Ref
}

// split returns the node that f tests, and f's two outcomes.
func (r *rule) split(f bdd.Ref) (read node, low, high bdd.Ref) {
	b := r.branches[f>>1]
	return b.read, b.low ^ f&1, b.high ^ f&1
}

// copyTo builds the rule in m, with value(u) for each regulator u.
func (r *rule) copyTo(m *bdd.Manager, scratch *[]bdd.Ref, value func(node) bdd.Ref) bdd.Ref {
	made := append((*scratch)[:0], bdd.False)
	at := func(f bdd.Ref) bdd.Ref { return made[f>>1] ^ f&1 }
	for _, b := range r.branches[1:] {
		made = append(made, m.Ite(value(b.read), at(b.high), at(b.low)))
	}
	*scratch = made
	return at(r.root)
}

// model is a network with its rules compiled on demand. It is safe for
// concurrent use.
type model struct {
	*network.Network
	targets digraph.Graph
	rules   []atomic.Pointer[rule]
}

func newModel(net *network.Network) *model {
	var regulators digraph.Graph
	regulators.Grow(net.Len(), net.Arcs())
	for v := range node(net.Len()) {
		regulators.Append(net.Regulators(v)...)
	}
	return &model{net, regulators.Reverse(net.Len()), make([]atomic.Pointer[rule], net.Len())}
}

// rule returns v's rule, compiling it in m if need be.
func (n *model) rule(ctx context.Context, m *bdd.Manager, v node) *rule {
	if r := n.rules[v].Load(); r != nil {
		return r
	}
	circuit, regulators := n.Rule(v), n.Regulators(v)
	r := compile(ctx, m, circuit, orderOfUse(circuit, regulators))
	if r.opaque || len(r.branches) > leanDiagram*len(regulators)+1 {
		if other := compile(ctx, m, circuit, regulators); r.opaque || !other.opaque && len(other.branches) < len(r.branches) {
			r = other
		}
	}
	if ctx.Err() == nil {
		n.rules[v].Store(r)
	}
	return r
}

// orderOfUse puts each regulator above those that a binary gate read before it,
// so that extending a chain of either associativity costs one node.
func orderOfUse(circuit network.Rule, regulators []node) []node {
	order := make([]node, 0, len(regulators))
	used := make([]bool, len(regulators))
	use := func(u node) {
		if i, ok := slices.BinarySearch(regulators, u); ok && !used[i] {
			order, used[i] = append(order, u), true
		}
	}
	for _, g := range circuit {
		if g.Op < network.OpAnd || len(order) == len(regulators) {
			continue
		}
		for _, operand := range [2]network.Gate{circuit[g.A], circuit[g.B]} {
			if operand.Op == network.OpNot {
				operand = circuit[operand.A]
			}
			if operand.Op == network.OpVar {
				use(operand.A)
			}
		}
	}
	for _, u := range regulators {
		use(u)
	}
	slices.Reverse(order)
	return order
}

func compile(ctx context.Context, m *bdd.Manager, circuit network.Rule, order []node) *rule {
	m.Reset(maxDiagramNodes, work.NewMeter(ctx, compileWork+compileWorkPerGate*int64(len(circuit))))
	variables := make(map[node]bdd.Ref, len(order))
	for level, u := range order {
		variables[u] = m.Var(int32(level))
	}
	// A node that is named but is no regulator may as well be off.
	root := evaluate(m, circuit, func(u node) bdd.Ref { return variables[u] })
	if m.Failed() {
		return &rule{reads: order, opaque: true}
	}
	nodes := append(m.Nodes(root), bdd.False)
	slices.Sort(nodes)
	moved := func(f bdd.Ref) bdd.Ref {
		i, _ := slices.BinarySearch(nodes, f&^1)
		return bdd.Ref(i<<1) | f&1
	}
	r := &rule{reads: order, branches: make([]branch, 1, len(nodes)), root: moved(root)}
	for _, f := range nodes[1:] {
		low, high := m.Branches(f)
		r.branches = append(r.branches, branch{order[m.Level(f)], moved(low), moved(high)})
	}
	return r
}

// evaluate builds a circuit in m, with value(u) for each node u that it names.
func evaluate(m *bdd.Manager, circuit network.Rule, value func(node) bdd.Ref) bdd.Ref {
	values := make([]bdd.Ref, len(circuit))
	for i, g := range circuit {
		switch g.Op {
		case network.OpTrue:
			values[i] = bdd.True
		case network.OpVar:
			values[i] = value(g.A)
		case network.OpNot:
			values[i] = values[g.A].Not()
		case network.OpAnd:
			values[i] = m.And(values[g.A], values[g.B])
		case network.OpOr:
			values[i] = m.Or(values[g.A], values[g.B])
		case network.OpXor:
			values[i] = m.Xor(values[g.A], values[g.B])
		}
	}
	return values[len(circuit)-1]
}
