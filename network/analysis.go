package network

import (
	"slices"

	"github.com/boolctl/boolctl/internal/bdd"
)

// A rule's diagram may have this many nodes. Published rules need a few for each
// gate; a budget in proportion to the rule keeps loading linear in the file.
const (
	diagramNodes        = 1 << 12
	diagramNodesPerGate = 64
)

// meaning is what a rule computes.
type meaning struct {
	role                     role
	regulators               []Node
	conjunction, disjunction bool
}

// analyzeRules finds the regulators, the constants and the logic.
func (n *Network) analyzeRules() {
	conjunctive, disjunctive := true, true
	for v, rule := range n.rules {
		m := meaning{role: input, conjunction: true, disjunction: true}
		if rule != nil {
			m = meaningOf(rule)
		}
		n.roles[v] = m.role
		n.regulators.Append(m.regulators...)
		conjunctive = conjunctive && m.conjunction
		disjunctive = disjunctive && m.disjunction
	}
	switch {
	case conjunctive:
		n.logic = And
	case disjunctive:
		n.logic = Or
	default:
		n.logic = General
	}
}

func meaningOf(rule Rule) meaning {
	named := namedNodes(rule)
	if m, ok := plainMeaning(rule, named); ok {
		return m
	}
	d := diagramOf(rule, named)
	switch {
	case d.Failed():
		return meaning{regulators: named}
	case d.root == bdd.False:
		return meaning{role: alwaysOff, conjunction: true, disjunction: true}
	case d.root == bdd.True:
		return meaning{role: alwaysOn, conjunction: true, disjunction: true}
	}
	m := meaning{conjunction: d.isConjunction(), disjunction: d.isDisjunction()}
	for _, f := range d.Nodes(d.root) {
		m.regulators = append(m.regulators, d.nodeAt[d.Level(f)])
	}
	slices.Sort(m.regulators)
	m.regulators = slices.Compact(m.regulators)
	return m
}

func namedNodes(rule Rule) []Node {
	var named []Node
	for _, g := range rule {
		if g.Op == OpVar {
			named = append(named, g.A)
		}
	}
	slices.Sort(named)
	return slices.Compact(named)
}

// plainMeaning spares a diagram for a rule written with ANDs alone or ORs alone,
// in which every gate is used.
func plainMeaning(rule Rule, named []Node) (meaning, bool) {
	m := meaning{regulators: named, conjunction: true, disjunction: true}
	used := make([]bool, len(rule))
	for _, g := range rule {
		switch g.Op {
		case OpVar:
			continue
		case OpAnd:
			m.disjunction = false
		case OpOr:
			m.conjunction = false
		default:
			return m, false
		}
		used[g.A], used[g.B] = true, true
	}
	if len(named) == 1 {
		m.conjunction, m.disjunction = true, true
	}
	return m, (m.conjunction || m.disjunction) && !slices.Contains(used[:len(rule)-1], false)
}

type diagram struct {
	*bdd.Manager
	root   bdd.Ref
	nodeAt []Node // by level
}

// diagramOf puts each variable above those that were used before it, so that
// extending a chain of either associativity costs one node.
func diagramOf(rule Rule, named []Node) diagram {
	d := diagram{Manager: bdd.New(diagramNodes + diagramNodesPerGate*len(rule)), nodeAt: make([]Node, len(named))}
	variables := make([]bdd.Ref, len(named))
	top := int32(len(named))
	values := make([]bdd.Ref, len(rule))
	// A literal gets its level when a binary gate first reads it.
	value := func(t Term) bdd.Ref {
		negated := rule[t].Op == OpNot && rule[rule[t].A].Op == OpVar
		if negated {
			t = rule[t].A
		}
		if rule[t].Op != OpVar {
			return values[t]
		}
		i, _ := slices.BinarySearch(named, rule[t].A)
		if variables[i] == bdd.False && !d.Failed() {
			top--
			d.nodeAt[top], variables[i] = named[i], d.Var(top)
		}
		if negated {
			return variables[i].Not()
		}
		return variables[i]
	}
	for i, g := range rule {
		switch g.Op {
		case OpTrue:
			values[i] = bdd.True
		case OpNot:
			if rule[g.A].Op != OpVar {
				values[i] = value(g.A).Not()
			}
		case OpAnd:
			values[i] = d.And(value(g.A), value(g.B))
		case OpOr:
			values[i] = d.Or(value(g.A), value(g.B))
		case OpXor:
			values[i] = d.Xor(value(g.A), value(g.B))
		}
	}
	d.root = value(Term(len(rule) - 1))
	return d
}

func (d diagram) isConjunction() bool {
	f := d.root
	for !f.IsConstant() {
		var low bdd.Ref
		if low, f = d.Branches(f); low != bdd.False {
			return false
		}
	}
	return true
}

func (d diagram) isDisjunction() bool {
	f := d.root
	for !f.IsConstant() {
		var high bdd.Ref
		if f, high = d.Branches(f); high != bdd.True {
			return false
		}
	}
	return true
}

// signsOf returns the effect of each regulator on rule, or Unsigned for all where
// the rule is too intricate to tell.
func signsOf(rule Rule, regulators []Node) []Sign {
	signs := make([]Sign, len(regulators))
	d := diagramOf(rule, namedNodes(rule))
	seen := map[bdd.Ref]bool{}
	for open := []bdd.Ref{d.root}; len(open) > 0 && !d.Failed(); {
		f := open[len(open)-1]
		open = open[:len(open)-1]
		if f.IsConstant() || seen[f] {
			continue
		}
		seen[f] = true
		low, high := d.Branches(f)
		i, _ := slices.BinarySearch(regulators, d.nodeAt[d.Level(f)])
		if d.And(high, low.Not()) != bdd.False {
			signs[i] |= Activating
		}
		if d.And(low, high.Not()) != bdd.False {
			signs[i] |= Inhibiting
		}
		open = append(open, low, high)
	}
	if d.Failed() {
		clear(signs)
	}
	return signs
}
