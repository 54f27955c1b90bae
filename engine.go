package boolctl

import (
	"context"

	"github.com/boolctl/boolctl/internal/conjunctive"
	"github.com/boolctl/boolctl/internal/control"
	"github.com/boolctl/boolctl/internal/general"
	"github.com/boolctl/boolctl/internal/solver"
	"github.com/boolctl/boolctl/internal/steering"
	"github.com/boolctl/boolctl/network"
)

// engine checks and minimizes on one network. It is not for concurrent use.
type engine interface {
	control.Minimizer
	Check(ctx context.Context, driven []bool) control.Check
}

func engineFor(net *network.Network) engine {
	if conjunctive.Handles(net) {
		return &conjunctiveEngine{net: net}
	}
	return general.New(net)
}

type conjunctiveEngine struct {
	net    *network.Network
	solver control.Minimizer // built on first use, so that a check alone stays cheap
}

func (e *conjunctiveEngine) Check(_ context.Context, driven []bool) control.Check {
	return conjunctive.Check(e.net, driven)
}

func (e *conjunctiveEngine) Minimize(ctx context.Context, goal control.Goal) control.Minimum {
	if e.solver == nil {
		e.solver = solver.New(e.net)
	}
	return e.solver.Minimize(ctx, goal)
}

func findSequence(ctx context.Context, net *network.Network, driven []bool, from, to []control.Literal) control.Steering {
	if conjunctive.Handles(net) {
		return conjunctive.Steer(ctx, net, driven, from, to)
	}
	return steering.Steer(ctx, net, driven, from, to)
}
