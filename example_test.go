package boolctl_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"time"

	"github.com/boolctl/boolctl"
	"github.com/boolctl/boolctl/format"
	"github.com/boolctl/boolctl/network"
)

func Example() {
	model, err := format.ReadFile("examples/cell-cycle.bnet", format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	best, err := boolctl.Minimize(ctx, model.Network, boolctl.MinimizeOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(best.Drivers), "drivers; optimal:", best.Optimal)
	// Output: 6 drivers; optimal: true
}

// twoGenes is the paper's first example: X1 = X2, and X2 = X1 and X2.
func twoGenes() *network.Network {
	b := network.NewBuilder()
	x1, x2 := b.Node("X1"), b.Node("X2")
	b.AddArc(x2, x1, network.Activating)
	b.AddArc(x1, x2, network.Activating)
	b.AddArc(x2, x2, network.Activating)
	net, err := b.BuildGraph(network.And)
	if err != nil {
		log.Fatal(err)
	}
	return net
}

func ExampleCheck() {
	for _, driver := range []string{"X1", "X2"} {
		result, err := boolctl.Check(context.Background(), twoGenes(), boolctl.CheckOptions{Drivers: []string{driver}})
		if err != nil {
			log.Fatal(err)
		}
		switch result.Controllable {
		case boolctl.Yes:
			fmt.Println(driver, "works, along", result.Paths)
		case boolctl.No:
			fmt.Println(driver, "fails.", result.Witness.Explanation)
		}
	}
	// Output:
	// X1 fails. X2 regulates itself: once off, it stays off.
	// X2 works, along [[X2 X1]]
}

func ExampleMinimize_forbid() {
	_, err := boolctl.Minimize(context.Background(), twoGenes(), boolctl.MinimizeOptions{Forbid: []string{"X1", "X2"}})
	if infeasible, ok := errors.AsType[*boolctl.InfeasibleError](err); ok {
		fmt.Println("to blame:", infeasible.Forbidden)
	}
	// Output: to blame: [X2]
}

func ExampleApproximate() {
	found, err := boolctl.Approximate(context.Background(), twoGenes(), boolctl.ApproximateOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(found.Drivers, "guarantee:", found.Guarantee, "proven here:", found.Cost/found.LowerBound)
	// Output: [X2] guarantee: 7 proven here: 1
}

func ExampleSteer() {
	ctx, net := context.Background(), twoGenes()
	sequence, err := boolctl.Steer(ctx, net, boolctl.SteerOptions{
		Drivers: []string{"X2"},
		To:      boolctl.State{"X1": true, "X2": false},
	})
	if err != nil {
		log.Fatal(err)
	}
	run, err := boolctl.Simulate(ctx, net, boolctl.SimulateOptions{Drivers: sequence.Drivers, Controls: sequence.Controls})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("controls:", sequence.Controls)
	fmt.Println("states of", run.Order, "from an unknown start:", run.States)
	// Output:
	// controls: [1 0]
	// states of [X1 X2] from an unknown start: [?? ?1 10]
}

func ExampleDominate() {
	star := boolctl.Graph{Vertices: []string{"v1", "v2", "v3", "v4"}, Edges: [][2]int32{{0, 2}, {1, 2}, {2, 3}}}
	best, err := boolctl.Dominate(context.Background(), star, boolctl.DominateOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(best.Vertices, best.Optimal)
	// Output: [v3] true
}
