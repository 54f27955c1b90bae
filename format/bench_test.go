package format_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/boolctl/boolctl/format"
	"github.com/boolctl/boolctl/network"
)

// BenchmarkRead reads a random network with two regulators for each node, at sizes
// that are ten times apart. Time and memory for each node should stay level.
func BenchmarkRead(b *testing.B) {
	for _, f := range format.Writable() {
		sizes := []int{10_000, 100_000}
		if f == format.Arcs || f == format.BNet {
			sizes = append(sizes, 1_000_000, 10_000_000)
		}
		for _, nodes := range sizes {
			b.Run(fmt.Sprintf("%s/%d", f, nodes), func(b *testing.B) {
				builder, rng := network.NewBuilder(), rand.New(rand.NewPCG(1, 2))
				for i := range 2 * nodes {
					builder.AddArc(builder.Node(fmt.Sprint("x", rng.IntN(nodes))), builder.Node(fmt.Sprint("x", i/2)), network.Unsigned)
				}
				n, _ := builder.BuildGraph(network.And)
				text, _ := written(b, n, f)
				b.ReportAllocs()
				for b.Loop() {
					if m, err := format.Read(strings.NewReader(text), "", format.Options{}); err != nil || m.Network.Len() != nodes {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*nodes), "ns/node")
			})
		}
	}
}
