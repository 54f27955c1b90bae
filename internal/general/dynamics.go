package general

import (
	"slices"

	"github.com/boolctl/boolctl/internal/bdd"
	"github.com/boolctl/boolctl/internal/control"
	"github.com/boolctl/boolctl/internal/digraph"
	"github.com/boolctl/boolctl/internal/work"
)

// maxJoinWeight keeps factors apart once they are large: images are then cheaper
// a factor at a time.
const maxJoinWeight = 1 << 11

// dynamics decides whether each state of group can reach every other, given that
// its rules can produce every pattern.
func (t *tester) dynamics(m *work.Meter, group []node, attempt int, fixed map[node]bool) outcome {
	if !t.load(m, group, true, attempt, fixed) {
		return doubtAbout(group)
	}
	t.peel()
	if t.relation.m.Failed() {
		return doubtAbout(group)
	}
	var out outcome
	for _, p := range t.pieces(group) {
		found := p.decide()
		if p.m.Failed() {
			found = doubtAbout(p.nodes)
		}
		out.add(found)
	}
	return out
}

// peel eliminates the controls, and with them each node that cannot matter: one
// that can be set at will, one that nothing reads, and one that can always take
// the value that leaves the others most freedom.
func (t *tester) peel() {
	r, l := &t.relation, &t.layout
	r.eliminate(maxJoinWeight, func(int32) {}, func(level int32) {
		if r.levels[level].hidden {
			return
		}
		level = l.level[now(l.order[level]/2)]
		x, y := &r.levels[level], &r.levels[level+1]
		if x.count == 0 || y.count == 0 || x.rises+y.rises == 0 || x.falls+y.falls == 0 {
			x.hidden, y.hidden = true, true
			r.touch(level)
			r.touch(level + 1)
		}
	})
}

// piece is a part of a relation that shares no variable with the rest.
type piece struct {
	*relation
	layout *layout
	nodes  []node
	parts  []int32 // factors, in the order in which an image takes them
	// cubes[i] holds the variables that an image can drop with parts[i].
	forward, backward []bdd.Ref
	held              [4]bdd.Ref // sets that must outlive a collection
}

// pieces splits what peeling has left, the smallest piece first.
func (t *tester) pieces(group []node) []*piece {
	r, l := &t.relation, &t.layout
	linked := digraph.NewPartition(len(r.levels))
	for _, x := range r.factors {
		for _, e := range x.effects {
			linked.Join(x.effects[0].Level, e.Level)
		}
	}
	kept := slices.DeleteFunc(slices.Clone(group), func(v node) bool { return r.levels[l.level[now(v)]].hidden })
	for _, v := range kept {
		linked.Join(l.level[now(v)], l.level[next(v)])
	}
	var pieces []*piece
	pieceAt := map[int32]*piece{}
	for _, v := range kept {
		root := linked.Find(l.level[now(v)])
		if pieceAt[root] == nil {
			pieceAt[root] = &piece{relation: r, layout: l}
			pieces = append(pieces, pieceAt[root])
		}
		pieceAt[root].nodes = append(pieceAt[root].nodes, v)
	}
	for i, x := range r.factors {
		if len(x.effects) > 0 {
			if p := pieceAt[linked.Find(x.effects[0].Level)]; p != nil {
				p.parts = append(p.parts, int32(i))
			}
		}
	}
	slices.SortStableFunc(pieces, func(p, q *piece) int { return len(p.nodes) - len(q.nodes) })
	return pieces
}

// schedule orders the factors from the bottom of the diagram up, and finds when
// each variable is met for the last time.
func (p *piece) schedule() {
	slices.SortStableFunc(p.parts, func(i, j int32) int { return int(p.factors[j].effects[0].Level - p.factors[i].effects[0].Level) })
	p.forward, p.backward = make([]bdd.Ref, len(p.parts)), make([]bdd.Ref, len(p.parts))
	later := map[int32]bool{}
	for at, i := range slices.Backward(p.parts) {
		var present, following []int32
		for _, e := range p.factors[i].effects {
			if later[e.Level] {
				continue
			}
			later[e.Level] = true
			x := p.layout.order[e.Level]
			if p.levels[e.Level].hidden || x == now(x/2) {
				present = append(present, e.Level)
			}
			if p.levels[e.Level].hidden || x == next(x/2) {
				following = append(following, e.Level)
			}
		}
		p.forward[at], p.backward[at] = p.m.Cube(present...), p.m.Cube(following...)
	}
}

func (p *piece) product(set bdd.Ref, cubes []bdd.Ref) bdd.Ref {
	for at, i := range p.parts {
		p.held[len(p.held)-1] = p.m.AndExists(set, p.values[i], cubes[at])
		p.collect(p.held[:], p.forward, p.backward)
		set = p.held[len(p.held)-1]
	}
	return set
}

// successors returns the states that follow those of set. It may collect garbage.
func (p *piece) successors(set bdd.Ref) bdd.Ref {
	return p.m.Rename(p.product(set, p.forward), func(level int32) int32 { return level - 1 })
}

// predecessors returns the states that lead into set. It may collect garbage.
func (p *piece) predecessors(set bdd.Ref) bdd.Ref {
	return p.product(p.m.Rename(set, func(level int32) int32 { return level + 1 }), p.backward)
}

// closure returns all that repeated steps lead to from a state.
func (p *piece) closure(state []control.Literal, step func(bdd.Ref) bdd.Ref) bdd.Ref {
	reached := &p.held[0]
	*reached = p.setOf(state)
	for *reached != bdd.True && !p.m.Failed() {
		found := step(*reached)
		if p.m.Implies(found, *reached) {
			break
		}
		*reached = p.m.Or(*reached, found)
	}
	return *reached
}

func (p *piece) setOf(state []control.Literal) bdd.Ref {
	values := make([]bdd.Assignment, len(state))
	for i, x := range state {
		values[i] = bdd.Assignment{Level: p.layout.level[now(x.Node)], Value: x.Value}
	}
	slices.SortFunc(values, func(a, b bdd.Assignment) int { return int(a.Level - b.Level) })
	return p.m.Conjoin(values)
}

// pick returns a short partial state that lies within set.
func (p *piece) pick(set bdd.Ref) []control.Literal {
	var state []control.Literal
	for _, a := range p.m.Pick(set) {
		state = append(state, control.Literal{Node: p.layout.order[a.Level] / 2, Value: a.Value})
	}
	return sortLiterals(state)
}

// pickState returns a full state of set.
func (p *piece) pickState(set bdd.Ref) []control.Literal {
	state := make([]control.Literal, len(p.nodes))
	for i, v := range p.nodes {
		state[i].Node = v
	}
	for _, x := range p.pick(set) {
		i, _ := slices.BinarySearch(p.nodes, x.Node)
		state[i] = x
	}
	return state
}

// decide tests that one state reaches all and is reached by all. Its result means
// nothing if the manager has failed.
func (p *piece) decide() outcome {
	if p.m.Failed() {
		return outcome{}
	}
	p.schedule()
	start := p.pickState(bdd.True)
	closed := p.closure(start, p.predecessors).Not()
	if closed == bdd.False {
		closed = p.closure(start, p.successors)
	}
	switch {
	case p.m.Failed():
		return outcome{}
	case closed != bdd.True:
		return outcome{faults: []fault{{kind: unreachable, nodes: p.nodes, from: p.pick(closed), to: p.pick(closed.Not())}}}
	}
	if period := p.period(start); period > 1 {
		after := p.successors(p.setOf(start))
		if !p.m.Failed() {
			return outcome{clocks: []clock{{period, start, p.pickState(after)}}}
		}
	}
	return outcome{}
}

// period returns the greatest common divisor of the lengths of the cycles of a
// strongly connected piece. The states that can be reached in exactly k steps
// repeat with that period in the end, which Brent's method notices.
func (p *piece) period(start []control.Literal) int {
	saved, current := &p.held[0], &p.held[1]
	*current = p.setOf(start)
	for span := 1; ; span *= 2 {
		*saved = *current
		for steps := 1; steps <= span; steps++ {
			following := p.successors(*current)
			switch {
			case p.m.Failed() || !p.m.Implies(following, current.Not()):
				return 1 // two walks from the start to one state differ by a step
			case following == *saved:
				return steps
			}
			*current = following
		}
	}
}
