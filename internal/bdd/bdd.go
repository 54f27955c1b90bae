// Package bdd implements reduced ordered binary decision diagrams. It is written
// here because a time limit must be able to interrupt a single operation, which
// no pure Go library allows.
package bdd

import "math"

// Ref names a function in its Manager. Equal functions have equal Refs. The low
// bit marks a complement.
type Ref uint32

// The constant functions.
const (
	False Ref = 0
	True  Ref = 1
)

// Not returns the complement of f.
func (f Ref) Not() Ref { return f ^ 1 }

// IsConstant reports whether f is False or True.
func (f Ref) IsConstant() bool { return f <= True }

type node struct {
	level     int32
	low, high Ref // low is never a complement
}

type memo struct{ f, g, result Ref }

// Manager owns the nodes of a family of diagrams. Variables are levels, the
// lowest at the top.
type Manager struct {
	nodes    []node
	unique   []uint32
	memos    []memo
	maxNodes int
	steps    int
	failed   bool
}

const (
	initialSlots = 64
	// stepsPerNode bounds the time of operations that thrash the memo table
	// without making new nodes.
	stepsPerNode = 8
)

// New returns a manager that fails beyond maxNodes nodes.
func New(maxNodes int) *Manager {
	m := &Manager{nodes: []node{{level: math.MaxInt32}}, maxNodes: maxNodes}
	m.resize(initialSlots)
	return m
}

// Failed reports whether the budget ran out. Every result since is meaningless.
func (m *Manager) Failed() bool { return m.failed }

// Var returns the function that is the variable at level.
func (m *Manager) Var(level int32) Ref { return m.make(level, False, True) }

// Level is the top variable of f, which must not be constant.
func (m *Manager) Level(f Ref) int32 { return m.nodes[f>>1].level }

// Branches returns f with its top variable set to 0 and to 1.
func (m *Manager) Branches(f Ref) (low, high Ref) {
	n := &m.nodes[f>>1]
	return n.low ^ f&1, n.high ^ f&1
}

func hash(a, b, c uint32) uint32 {
	h := (uint64(a)<<32|uint64(b))*0x9e3779b97f4a7c15 + uint64(c)*0xc2b2ae3d27d4eb4f
	return uint32((h ^ h>>29) * 0xbf58476d1ce4e5b9 >> 32)
}

func (m *Manager) slotOf(n node) *uint32 {
	mask := uint32(len(m.unique) - 1)
	slot := hash(uint32(n.low), uint32(n.high), uint32(n.level)) & mask
	for m.unique[slot] != 0 && m.nodes[m.unique[slot]] != n {
		slot = (slot + 1) & mask
	}
	return &m.unique[slot]
}

func (m *Manager) resize(slots int) {
	m.unique, m.memos = make([]uint32, slots), make([]memo, slots)
	for i := 1; i < len(m.nodes); i++ {
		*m.slotOf(m.nodes[i]) = uint32(i)
	}
}

func (m *Manager) make(level int32, low, high Ref) Ref {
	if low == high {
		return low
	}
	flip := low & 1
	n := node{level, low ^ flip, high ^ flip}
	slot := m.slotOf(n)
	index := *slot
	if index == 0 {
		if len(m.nodes) >= m.maxNodes {
			m.failed = true
			return False
		}
		index = uint32(len(m.nodes))
		*slot = index
		m.nodes = append(m.nodes, n)
		if 2*len(m.nodes) > len(m.unique) {
			m.resize(2 * len(m.unique))
		}
	}
	return Ref(index<<1) | flip
}

// And returns the conjunction of f and g.
func (m *Manager) And(f, g Ref) Ref {
	f, g = min(f, g), max(f, g)
	switch {
	case f == False || f == g.Not() || m.failed:
		return False
	case f == True || f == g:
		return g
	}
	key := hash(uint32(f), uint32(g), 0)
	if e := m.memos[key&uint32(len(m.memos)-1)]; e.f == f && e.g == g {
		return e.result
	}
	if m.steps++; m.steps > stepsPerNode*m.maxNodes {
		m.failed = true
	}
	level := min(m.Level(f), m.Level(g))
	f0, f1, g0, g1 := f, f, g, g
	if m.Level(f) == level {
		f0, f1 = m.Branches(f)
	}
	if m.Level(g) == level {
		g0, g1 = m.Branches(g)
	}
	result := m.make(level, m.And(f0, g0), m.And(f1, g1))
	m.memos[key&uint32(len(m.memos)-1)] = memo{f, g, result}
	return result
}

// Or returns the disjunction of f and g.
func (m *Manager) Or(f, g Ref) Ref { return m.And(f.Not(), g.Not()).Not() }

// Xor returns the exclusive or of f and g.
func (m *Manager) Xor(f, g Ref) Ref { return m.Or(m.And(f, g.Not()), m.And(f.Not(), g)) }

// Nodes lists the nodes of f's diagram, uncomplemented and without the constant.
func (m *Manager) Nodes(f Ref) []Ref {
	var found []Ref
	seen := make([]bool, len(m.nodes))
	add := func(g Ref) {
		if !g.IsConstant() && !seen[g>>1] {
			seen[g>>1] = true
			found = append(found, g&^1)
		}
	}
	add(f)
	for i := 0; i < len(found); i++ {
		low, high := m.Branches(found[i])
		add(low)
		add(high)
	}
	return found
}
