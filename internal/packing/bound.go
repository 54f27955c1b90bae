package packing

import (
	"github.com/boolctl/boolctl/internal/lp"
	"github.com/boolctl/boolctl/internal/matching"
	"github.com/boolctl/boolctl/internal/work"
)

// Bound raises the standing's bound on p by a relaxation with clique rows, solved
// by a first-order method. It returns when the standing is closed, the meter stops or
// the bound has stopped moving.
func Bound(meter *work.Meter, p *matching.Problem, standing *work.Standing) {
	o := newOptions(p)
	weight := make([]int64, len(o.choices))
	for k, c := range o.choices {
		weight[k] = p.Weight[c.node]
	}
	var program lp.Program
	program.Reset(weight)
	cuts := newSeparator(meter, len(weight))
	cuts.begin(&program, o)
	cuts.cover(int(P("cover", 2)))
	var descent lp.Descent
	var certificate lp.Certificate
	for round := 0; !meter.Stopped() && !standing.Closed(); round++ {
		t0 := meter.Spent()
		descent.Run(meter, &program, int(P("sweeps", 30)))
		t1 := meter.Spent()
		descent.Polish(meter, &program, &certificate)
		standing.Raise(-certificate.Bound())
		t2 := meter.Spent()
		cuts.begin(&program, o)
		appeal := descent.Reduced(&program)
		for j, x := range program.X {
			appeal[j] += x
		}
		cuts.cliques(leastViolation, appeal, int64(P("enough", 2)))
		nc := len(cuts.found)
		if round >= int(P("halffrom", 1000)) {
			cuts.zeroHalf()
		}
		if trace {
			primal, sup := 0.0, 0
			for j, x := range program.X {
				primal += x * float64(weight[j])
				sup += count(x > 0)
			}
			println("round", round, "rows", program.Rows(), "size", program.Size(), "sup", sup, "primal", int(10*primal), "dual", int(10*certificate.Value()), "cuts", nc, len(cuts.found)-nc, "ms", meter.Spent()/1e6, (t1-t0)/1e6, (t2-t1)/1e6, (meter.Spent()-t2)/1e6)
		}
		program.KeepRows(func(i int32) bool { return program.Dual[i] > 0 || program.Slack(i) < P("bidle", 0.1) })
		meter.Spend(3 * program.Size())
		cuts.addBest()
	}
}
