// Package control holds the questions that the root package puts to its engines,
// and their answers. Sets of nodes are a bool for each node of the network, and
// every set of drivers holds the inputs.
package control

import (
	"context"

	"github.com/boolctl/boolctl/network"
)

// Verdict is an answer that may be missing.
type Verdict uint8

// The verdicts.
const (
	Undecided Verdict = iota
	Yes
	No
)

// Literal is a node with a value. A list of them, in the order of the nodes, is
// a partial state.
type Literal struct {
	Node  network.Node
	Value bool
}

// Witness is the evidence for a "no": no state that matches From can reach one
// that matches To, even in zero steps. It holds whenever all of Nodes are free.
type Witness struct {
	Kind        string
	Nodes       []network.Node
	From, To    []Literal
	Explanation string // a sentence in the model's own names
}

// Check says whether a network is controllable with given drivers.
type Check struct {
	Verdict Verdict
	Paths   [][]network.Node // controlled paths, where the network has them
	Witness *Witness         // with No
}

// Steering says how to get from one partial state to another.
type Steering struct {
	Verdict    Verdict
	Controls   [][]bool // Controls[t][i] is the value at time t+1 of the i-th driver in the order of the nodes
	Shortest   bool
	Searched   int      // with Undecided: no sequence of at most so many steps exists, or -1
	NeedsStart bool     // with Undecided: knowing the whole start state would help
	Witness    *Witness // with No
}

// MaxTotalCost bounds the sum of a Goal's costs, which leaves the engines room
// for penalties in an int64 and for exact sums in a float64.
const MaxTotalCost = 1 << 36

// Goal asks for a cheapest set of drivers.
type Goal struct {
	Cost      []int64 // non-negative; nil means 1 each
	Required  []bool  // may be nil
	Forbidden []bool  // may be nil

	// Hint is a set of drivers, valid or not, near which good ones are likely.
	Hint []bool
	// Enough, if positive, ends the search once a set costs less than Enough or
	// the bound reaches it.
	Enough int64

	Seed     uint64
	Threads  int                     // at least 1
	Progress func(cost, bound int64) // may be nil; never called concurrently
}

// CostOf returns the cost of driving v.
func (g *Goal) CostOf(v network.Node) int64 {
	if g.Cost == nil {
		return 1
	}
	return g.Cost[v]
}

// Requires reports whether v must be a driver.
func (g *Goal) Requires(v network.Node) bool { return g.Required != nil && g.Required[v] }

// Forbids reports whether v must stay free.
func (g *Goal) Forbids(v network.Node) bool { return g.Forbidden != nil && g.Forbidden[v] }

// Minimum is the best answer to a Goal that was found. It is optimal when Cost
// equals Bound.
type Minimum struct {
	Exists      Verdict // whether any set meets the goal; the rest is set with Yes
	Driven      []bool
	Cost, Bound int64
}

// Minimizer answers goals on one network, and may learn from one for the next.
// When ctx ends it returns promptly with the best that it knows.
type Minimizer interface {
	Minimize(ctx context.Context, goal Goal) Minimum
}
