package format_test

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/boolctl/boolctl/format"
	"github.com/boolctl/boolctl/internal/shareddata"
)

// referenceCounts returns the given column of a reference.tsv, by the first.
func referenceCounts(t *testing.T, folder string, column int) map[string]int {
	data, err := os.ReadFile(shareddata.Path(t, folder, "reference.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	counts := map[string]int{}
	for line := range strings.Lines(string(data)) {
		if cells := strings.Split(line, "\t"); len(cells) > column {
			if count, err := strconv.Atoi(cells[column]); err == nil {
				counts[cells[0]] = count
			}
		}
	}
	if len(counts) == 0 {
		t.Fatalf("%s/reference.tsv lists nothing", folder)
	}
	return counts
}

func readShared(t *testing.T, o format.Options, path ...string) *format.Model {
	t.Helper()
	m, err := format.ReadFile(shareddata.Path(t, filepath.Join(path...)), o)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestPublishedModelsHaveTheirNodeCounts(t *testing.T) {
	for name, nodes := range referenceCounts(t, "models", 1) {
		m := readShared(t, format.Options{}, "models", name+".bnet")
		if m.Format != format.BNet || m.Network.Len() != nodes {
			t.Errorf("%s: %d nodes as %s, want %d", name, m.Network.Len(), m.Format, nodes)
		}
	}
}

func TestRealNetworksHaveTheirCounts(t *testing.T) {
	arcs := referenceCounts(t, "networks", 2)
	for name, nodes := range referenceCounts(t, "networks", 1) {
		m := readShared(t, format.Options{}, "networks", name+".tsv")
		if m.Network.Len() != nodes || m.Network.Arcs() != arcs[name] {
			t.Errorf("%s: %d nodes and %d arcs, want %d and %d", name, m.Network.Len(), m.Network.Arcs(), nodes, arcs[name])
		}
		for _, warning := range m.Warnings {
			if !strings.Contains(warning, "only in case") {
				t.Errorf("needless warning: %s", warning)
			}
		}
	}
}
