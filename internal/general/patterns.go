package general

import (
	"math"
	"slices"

	"github.com/boolctl/boolctl/internal/bdd"
	"github.com/boolctl/boolctl/internal/control"
	"github.com/boolctl/boolctl/internal/work"
)

// begin empties the relation and orders the variables of group.
func (t *tester) begin(m *work.Meter, group []node, paired bool, attempt int) []*rule {
	rules := make([]*rule, len(group))
	for i, v := range group {
		rules[i] = t.rule(v)
	}
	t.member.reset(group...)
	t.layout.arrange(group, rules, &t.member, paired, attempt)
	t.relation.m.Reset(maxDiagramNodes, m)
	t.relation.reset(len(t.layout.order))
	for i, x := range t.layout.order {
		t.relation.levels[i].hidden = x == now(x/2) && !(paired && t.member.has(x/2))
	}
	return rules
}

// load makes the relation say that each node of group takes the value of its
// rule, and reports whether there were diagrams for that. Factor i is that of
// group[i]. Regulators in fixed are constants.
func (t *tester) load(m *work.Meter, group []node, paired bool, attempt int, fixed map[node]bool) bool {
	if fixed == nil && t.anyOpaque(group) {
		return false
	}
	rules := t.begin(m, group, paired, attempt)
	r, level := &t.relation, t.layout.level
	value := func(u node) bdd.Ref {
		switch on, ok := fixed[u]; {
		case on:
			return bdd.True
		case ok:
			return bdd.False
		}
		return r.m.Var(level[now(u)])
	}
	for i, v := range group {
		var f bdd.Ref
		if rules[i].opaque {
			f = r.m.Build(t.circuit(v), func(u node) bdd.Ref {
				if _, regulates := slices.BinarySearch(t.Regulators(v), u); !regulates {
					return bdd.False
				}
				return value(u)
			})
		} else {
			f = rules[i].copyTo(r.m, &t.scratch, value)
		}
		r.add(r.m.Equal(f, r.m.Var(level[next(v)])))
		r.collect()
	}
	return !r.m.Failed()
}

// patterns decides whether the rules of group can produce every pattern of
// values: whether for all next values there are present ones. It goes on after a
// fault, so one call finds many that are disjoint.
func (t *tester) patterns(m *work.Meter, group []node, attempt int, fixed map[node]bool) outcome {
	if !t.load(m, group, false, attempt, fixed) {
		return doubtAbout(group)
	}
	r, order := &t.relation, t.layout.order
	var chosen []bdd.Assignment
	var failed []int32
	r.eliminate(math.MaxInt, func(i int32) {
		// A next value that leaves fewer predecessors than its opposite, whatever
		// the other variables are, is the only one that needs testing.
		start, open := len(chosen), false
		for _, e := range r.factors[i].effects {
			if !r.levels[e.Level].hidden {
				if open = true; e.Rises != e.Falls {
					chosen = append(chosen, bdd.Assignment{Level: e.Level, Value: e.Falls})
				}
			}
		}
		if len(chosen) > start {
			r.set(i, r.m.Cofactor(r.values[i], r.m.Conjoin(chosen[start:])))
			return
		}
		if !open && r.values[i] != bdd.False {
			return
		}
		image := r.m.Exists(r.values[i], r.cubeOf(i, func(u *usage) bool { return u.hidden }))
		if image != bdd.True && !r.m.Failed() {
			chosen, failed = append(chosen, r.m.Pick(image.Not())...), append(failed, i)
			r.set(i, bdd.True)
		}
	}, func(int32) {})

	if len(failed) == 0 {
		if r.m.Failed() {
			return doubtAbout(group)
		}
		return outcome{}
	}
	// A factor is joined into a later one, so one pass finds where each ended up.
	end := make([]int32, len(r.factors))
	for i := len(end) - 1; i >= 0; i-- {
		if end[i] = int32(i); r.factors[i].parent >= 0 {
			end[i] = end[r.factors[i].parent]
		}
	}
	missing := map[int32][]control.Literal{}
	for _, a := range chosen {
		v := order[a.Level] / 2
		i, _ := slices.BinarySearch(group, v)
		missing[end[i]] = append(missing[end[i]], control.Literal{Node: v, Value: a.Value})
	}
	var out outcome
	for _, i := range failed {
		out.faults = append(out.faults, missingPattern(missing[i]))
	}
	return out
}
