package optima

import (
	"context"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/boolctl/boolctl/internal/control"
	"github.com/boolctl/boolctl/network"
)

// Role says in how many of the optimal sets a node is a driver.
type Role uint8

// The roles.
const (
	Undecided Role = iota
	Always
	Sometimes
	Never
)

// patience is the number of fruitless sweeps that end a walk. A sweep is linear in
// the network, so together they cost about one easy call of the engine.
const patience = 12

// FirstTurn is the time that a question should get before others have their turn,
// given how long the first optimum took. It is ample for a question of the same
// difficulty, and small beside the usual time limit for an easy one.
func FirstTurn(took time.Duration) time.Duration { return 500*time.Millisecond + 3*took }

// Roles returns each node's role and reason. best is the checked answer to the
// goal; unless it is optimal, only the nodes with a reason are decided.
//
// Roles are facts, so turn, which only orders the questions, cannot change them.
func Roles(ctx context.Context, p *Problem, best []bool, optimal bool, turn time.Duration) ([]Role, []Reason, error) {
	c := &census{study: newStudy(p, best), set: best, roles: make([]Role, p.Net.Len()), random: rand.New(rand.NewPCG(p.Goal.Seed, 0))}
	reasons := p.reasons(ctx)
	for v, reason := range reasons {
		if reason != NoReason {
			c.settle(network.Node(v))
		}
	}
	if !optimal {
		return c.roles, reasons, nil
	}
	return c.roles, reasons, c.run(ctx, turn)
}

// census decides roles. An undecided node has had one value in all optima so far.
type census struct {
	*study
	set    []bool // the latest optimum
	roles  []Role
	random *rand.Rand
}

// settle records that every optimum agrees with the latest on v.
func (c *census) settle(v network.Node) {
	c.whole.fix(v, c.set[v])
	c.roles[v] = Never
	if c.set[v] {
		c.roles[v] = Always
	}
}

func (c *census) decided(v network.Node) bool { return c.roles[v] != Undecided }

// visit checks another optimum and returns how many nodes it decides.
func (c *census) visit(ctx context.Context, set []bool) (decided int, err error) {
	if ok, err := c.verify(ctx, c.whole, set); !ok {
		return 0, err
	}
	for v := range set {
		if set[v] != c.set[v] && c.roles[v] == Undecided {
			c.roles[v] = Sometimes
			decided++
		}
	}
	c.set = set
	return decided, nil
}

// run asks about all undecided nodes at once. A batch that outlasts its turn is
// halved and goes to the back of the queue, so hard nodes end up alone, with ever
// longer turns, while the rest are decided.
func (c *census) run(ctx context.Context, firstTurn time.Duration) error {
	type question struct {
		batch []network.Node
		turn  time.Duration
	}
	if err := c.driveGratis(ctx); err != nil {
		return err
	}
	if err := c.walk(ctx); err != nil {
		return err
	}
	var undecided []network.Node
	for v := range network.Node(len(c.set)) {
		if !c.decided(v) && (c.set[v] || c.cost[v] > 0) {
			undecided = append(undecided, v)
		}
	}
	var queue []question
	for batch := range slices.Chunk(undecided, c.batchLimit()) {
		queue = append(queue, question{batch, firstTurn})
	}
	for ; len(queue) > 0 && ctx.Err() == nil; queue = queue[1:] {
		left, err := c.ask(ctx, queue[0].batch, queue[0].turn)
		if err != nil {
			return err
		}
		for half := range slices.Chunk(left, max(1, (len(left)+1)/2)) {
			queue = append(queue, question{half, queue[0].turn * 3 / 2})
		}
	}
	return nil
}

// driveGratis visits the optimum that adds all nodes that cost nothing.
func (c *census) driveGratis(ctx context.Context) error {
	set := slices.Clone(c.set)
	for v, cost := range c.cost {
		set[v] = set[v] || cost == 0 && !c.whole.forbidden[v]
	}
	if slices.Equal(set, c.set) {
		return nil
	}
	_, err := c.visit(ctx, set)
	return err
}

// ask decides the nodes of batch until one call outlasts turn, and returns the rest.
func (c *census) ask(ctx context.Context, batch []network.Node, turn time.Duration) ([]network.Node, error) {
	for {
		if batch = slices.DeleteFunc(batch, c.decided); len(batch) == 0 {
			return nil, nil
		}
		limited, cancel := context.WithTimeout(ctx, turn)
		other, verdict := c.flip(limited, c.whole, c.set, batch)
		late := limited.Err() != nil
		cancel()
		decided, err := 0, error(nil)
		switch verdict {
		case control.No:
			for _, v := range batch {
				c.settle(v)
			}
			return nil, nil
		case control.Yes:
			decided, err = c.visit(ctx, other)
		}
		switch {
		case decided == 0 && len(batch) == 1 && !late:
			return nil, err // more time would not help
		case decided == 0:
			return batch, err
		}
		if err := c.walk(ctx); err != nil {
			return nil, err
		}
	}
}

// walk wanders among the optima by swaps, for as long as that decides nodes.
func (c *census) walk(ctx context.Context) error {
	if c.swaps == nil {
		return nil
	}
	c.swaps.moveTo(c.set)
	for idle := 0; idle < patience && ctx.Err() == nil; idle++ {
		if !c.sweep(ctx) {
			continue
		}
		decided, err := c.visit(ctx, slices.Clone(c.swaps.driven))
		if err != nil {
			return err
		}
		if decided > 0 {
			idle = -1
		}
	}
	return nil
}

// sweep offers each driver a swap, and reports whether an undecided node moved.
// Such a node then stays put, so that one check covers the whole sweep. Other swaps
// are made at random, to open the way for the next sweep.
func (c *census) sweep(ctx context.Context) (fruitful bool) {
	w := c.swaps
	pinned := func(v network.Node) bool { return !c.decided(v) && w.driven[v] != c.set[v] }
	for _, i := range c.random.Perm(len(c.set)) {
		v := network.Node(i)
		if pinned(v) || ctx.Err() != nil {
			continue
		}
		partners := slices.DeleteFunc(w.partners(v), pinned)
		if len(partners) == 0 {
			continue
		}
		u := partners[c.random.IntN(len(partners))]
		for _, other := range partners {
			if !c.decided(other) {
				u = other
			}
		}
		if news := !c.decided(v) || !c.decided(u); news || c.random.IntN(2) == 0 {
			w.toggle(v)
			w.toggle(u)
			fruitful = fruitful || news
		}
	}
	return fruitful
}
