package general

import (
	"slices"

	"github.com/boolctl/boolctl/internal/control"
	"github.com/boolctl/boolctl/internal/digraph"
	"github.com/boolctl/boolctl/internal/work"
)

// library is what is known of a network's cores, whatever the goal.
type library struct {
	claims
	cores []core
	pins  int // the first so many cores are those of one node and its implicants
}

// pairWork bounds the search for cores of two nodes to about a tenth of a second.
const pairWork = 100 << 20

// seed finds the cores that need no search, or returns nil if m stops first.
func (t *tester) seed(m *work.Meter) *library {
	t.ctx = m.Context()
	lib := new(library)
	var owners []node
	var pins digraph.Graph
	hopeless := make([]bool, t.Len())
	for v := range node(t.Len()) {
		if m.Stopped() {
			return nil
		}
		if hopeless[v] = t.IsInput(v); !hopeless[v] && (len(t.Regulators(v)) == 0 || t.regulates(v, v)) {
			if hopeless[v] = t.test(m, []node{v}, 0).verdict() == control.No; hopeless[v] {
				owners = append(owners, v)
				pins.Append()
			}
		}
		if hopeless[v] {
			lib.by.Append()
			continue
		}
		claimed, found := t.pins(m, v)
		lib.by.Append(claimed...)
		for _, pin := range found {
			owners = append(owners, v)
			pins.Append(pin...)
		}
	}
	lib.claimants = lib.by.Reverse(2 * t.Len())
	for i := range owners {
		if k, ok := lib.coreOf(owners[i:i+1], pins.Out(int32(i))); ok {
			lib.cores = append(lib.cores, k)
		}
	}
	lib.pins = len(lib.cores)
	t.seedPairs(work.NewMeter(t.ctx, pairWork), lib, hopeless)
	if t.ctx.Err() != nil {
		return nil
	}
	return lib
}

func (n *model) regulates(u, v node) bool {
	_, ok := slices.BinarySearch(n.Regulators(v), u)
	return ok
}

// seedPairs tests the pairs that have two variables in common, counting the nodes
// themselves. With only one, claims tell whether their patterns clash.
func (t *tester) seedPairs(m *work.Meter, lib *library, hopeless []bool) {
	common := make([]int32, t.Len())
	var near []node
	for v := range node(t.Len()) {
		if hopeless[v] {
			continue
		}
		meet := func(w node) {
			if w > v && !hopeless[w] {
				if common[w]++; common[w] == 1 {
					near = append(near, w)
				}
			}
		}
		for _, u := range t.Regulators(v) {
			if !m.Spend(2 * len(t.targets.Out(u))) {
				return
			}
			for _, w := range t.targets.Out(u) {
				meet(w)
			}
			meet(u)
		}
		for _, w := range t.targets.Out(v) {
			meet(w)
		}
		for _, w := range near {
			if common[w] > 1 && !m.Stopped() && t.worthTesting(lib, v, w) {
				if out := t.test(m, []node{v, w}, 0); len(out.faults) > 0 {
					lib.cores = append(lib.cores, core{nodes: out.faults[0].nodes})
				}
			}
			common[w] = 0
		}
		near = near[:0]
	}
}

// worthTesting reports whether a pair may be a core that claims do not reveal.
func (t *tester) worthTesting(lib *library, v, w node) bool {
	if slices.ContainsFunc(lib.by.Out(v), func(l literal) bool { return lib.has(w, l^1) }) {
		return false
	}
	claimsAll := func(v node) bool { return len(lib.by.Out(v)) >= len(t.Regulators(v)) }
	return !claimsAll(v) || !claimsAll(w) || t.regulates(v, v) || t.regulates(w, w) || t.regulates(v, w) && t.regulates(w, v)
}
