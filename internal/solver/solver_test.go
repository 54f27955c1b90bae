package solver

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/boolctl/boolctl/internal/control"
	"github.com/boolctl/boolctl/internal/oracle"
	"github.com/boolctl/boolctl/network"
)

func randomGoal(rng *rand.Rand, n int) control.Goal {
	goal := control.Goal{Threads: 1, Seed: rng.Uint64()}
	if rng.IntN(2) == 0 {
		goal.Cost = make([]int64, n)
		for v := range goal.Cost {
			goal.Cost[v] = rng.Int64N(6)
		}
	}
	if rng.IntN(2) == 0 {
		goal.Required, goal.Forbidden = make([]bool, n), make([]bool, n)
		for v := range n {
			goal.Required[v], goal.Forbidden[v] = rng.IntN(2*n) == 0, rng.IntN(n) == 0
		}
	}
	return goal
}

func TestMinimaMatchStateGraphs(t *testing.T) {
	for seed := range 600 {
		rng := oracle.Seeded(seed)
		n := 1 + rng.IntN(7)
		model := oracle.RandomConjunctive(rng, n, network.Logic(seed%2))
		goal := randomGoal(rng, n)
		want, _ := model.Optima(goal)
		got := New(model.Network()).Minimize(context.Background(), goal)
		if want < 0 {
			if got.Exists != control.No {
				t.Fatalf("seed %d: got %+v where no set exists\n%v", seed, got, model)
			}
			continue
		}
		if got.Exists != control.Yes || got.Cost != want || got.Bound != want || !model.Controllable(got.Driven) {
			t.Fatalf("seed %d: got %+v, want cost %d\n%v", seed, got, want, model)
		}
	}
}
