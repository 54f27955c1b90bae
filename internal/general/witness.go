package general

import (
	"fmt"
	"slices"
	"strings"

	"github.com/boolctl/boolctl/internal/control"
)

func (n *model) witness(f fault) *control.Witness {
	w := &control.Witness{Kind: f.kind, Nodes: slices.Clone(f.nodes), From: slices.Clone(f.from), To: slices.Clone(f.to)}
	switch {
	case f.kind == impossible && len(f.to) == 1:
		w.Kind = "constant"
		w.Explanation = fmt.Sprintf("%s can never be turned %s: its rule is constant.", n.Name(f.to[0].Node), word(f.to[0].Value))
	case f.kind == impossible:
		w.Explanation = n.never(f.to)
	case f.kind == trapped && len(f.from) == 1:
		w.Explanation = fmt.Sprintf("Once %s, it stays %s, whatever the drivers do.", n.describe(f.from), word(f.from[0].Value))
	case f.kind == trapped:
		w.Explanation = fmt.Sprintf("Once %s, they stay so, whatever the drivers do.", n.describe(f.from))
	case f.kind == inStep:
		w.Explanation = fmt.Sprintf("%s form two oscillators that keep in step: from a state where %s, none can be reached where %s.",
			n.list(f.nodes), n.describe(f.from), n.describe(f.to))
	default:
		w.Explanation = fmt.Sprintf("While %s follow their rules, no state where %s leads to one where %s.",
			n.list(f.nodes), n.describe(f.from), n.describe(f.to))
	}
	return w
}

// never explains a pattern of several nodes that no state leads to.
func (n *model) never(pattern []control.Literal) string {
	off, on := byValue(pattern)
	switch {
	case len(off) > 0 && len(on) > 0:
		return fmt.Sprintf("%s can never be turned on while %s turned off.", n.list(on), n.subject(off))
	case len(pattern) == 2:
		return fmt.Sprintf("%s can never both be %s after a step.", n.list(nodesOf(pattern)), word(len(on) > 0))
	}
	return fmt.Sprintf("%s can never all be %s after a step.", n.list(nodesOf(pattern)), word(len(on) > 0))
}

// describe puts a partial state in words: "A and B are on and C is off".
func (n *model) describe(state []control.Literal) string {
	off, on := byValue(state)
	switch {
	case len(on) == 0:
		return n.subject(off) + " off"
	case len(off) == 0:
		return n.subject(on) + " on"
	}
	return n.subject(on) + " on and " + n.subject(off) + " off"
}

func (n *model) subject(nodes []node) string {
	if len(nodes) == 1 {
		return n.list(nodes) + " is"
	}
	return n.list(nodes) + " are"
}

// maxListed keeps a sentence readable. The witness's fields hold every node.
const maxListed = 8

func (n *model) list(nodes []node) string {
	names := n.Names(nodes[:min(len(nodes), maxListed)])
	if len(nodes) > maxListed {
		names[maxListed-1] = fmt.Sprintf("%d others", len(nodes)-maxListed+1)
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return names[0]
}

func byValue(state []control.Literal) (off, on []node) {
	for _, x := range state {
		if x.Value {
			on = append(on, x.Node)
		} else {
			off = append(off, x.Node)
		}
	}
	return off, on
}

func word(value bool) string {
	if value {
		return "on"
	}
	return "off"
}
