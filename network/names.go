package network

import (
	"fmt"
	"hash/maphash"
	"slices"
	"strings"
)

// nameTable interns names without a pointer for each, so that ten million of
// them cost the garbage collector nothing.
type nameTable struct {
	text  *strings.Builder
	ends  []int
	slots []uint64 // a name's hash above its node plus one; 0 is empty
	seed  maphash.Seed
}

func newNameTable() nameTable {
	return nameTable{text: new(strings.Builder), slots: make([]uint64, 64), seed: maphash.MakeSeed()}
}

func (t *nameTable) name(v Node) string {
	start := 0
	if v > 0 {
		start = t.ends[v-1]
	}
	return t.text.String()[start:t.ends[v]]
}

// probe returns name's node, or -1 and the slot where it belongs.
func probe[S string | []byte](t *nameTable, name S, hash uint32) (v Node, slot int) {
	mask := len(t.slots) - 1
	for slot = int(hash) & mask; t.slots[slot] != 0; slot = (slot + 1) & mask {
		if entry := t.slots[slot]; uint32(entry>>32) == hash && t.name(Node(entry)-1) == string(name) {
			return Node(entry) - 1, slot
		}
	}
	return -1, slot
}

func (t *nameTable) find(name string) Node {
	v, _ := probe(t, name, uint32(maphash.String(t.seed, name)))
	return v
}

// batch is how many lookups share their waits for memory.
const batch = 64

// warm hashes up to a batch of names and loads what looking them up will read. A
// lookup waits for three loads in turn; a pass over a batch waits for all at once.
// The result is only there to keep the loads from being compiled away.
//
//go:noinline
func (t *nameTable) warm(names []string, hashes *[batch]uint32) (unused byte) {
	var entries [batch]uint64
	var ends [batch]int
	for i, name := range names {
		hashes[i] = uint32(maphash.String(t.seed, name))
	}
	if len(t.ends) == 0 {
		return 0
	}
	mask := len(t.slots) - 1
	for i := range names {
		entries[i] = t.slots[int(hashes[i])&mask]
	}
	for i := range names {
		for slot := int(hashes[i]); entries[i] != 0 && uint32(entries[i]>>32) != hashes[i]; {
			slot++
			entries[i] = t.slots[slot&mask]
		}
	}
	for i := range names {
		ends[i] = t.ends[max(Node(entries[i])-1, 0)]
	}
	text := t.text.String()
	for _, end := range ends[:len(names)] {
		if end > 0 {
			unused ^= text[end-1]
		}
	}
	return unused
}

// each calls visit with the position and the hash of every name, in order.
func (t *nameTable) each(names []string, visit func(i int, hash uint32)) {
	var hashes [batch]uint32
	for start := 0; start < len(names); start += batch {
		some := names[start:min(start+batch, len(names))]
		t.warm(some, &hashes)
		for i := range some {
			visit(start+i, hashes[i])
		}
	}
}

func (t *nameTable) intern(name []byte) Node {
	return insert(t, name, uint32(maphash.Bytes(t.seed, name)))
}

func insert[S string | []byte](t *nameTable, name S, hash uint32) Node {
	v, slot := probe(t, name, hash)
	if v >= 0 {
		return v
	}
	t.text.Grow(len(name))
	t.text.WriteString(string(name))
	t.ends = append(t.ends, t.text.Len())
	t.slots[slot] = uint64(hash)<<32 | uint64(len(t.ends))
	if 3*len(t.ends) > 2*len(t.slots) {
		t.grow()
	}
	return Node(len(t.ends) - 1)
}

func (t *nameTable) grow() {
	old := t.slots
	t.slots = make([]uint64, 2*len(old))
	mask := len(t.slots) - 1
	for _, entry := range old {
		if entry == 0 {
			continue
		}
		slot := int(entry>>32) & mask
		for t.slots[slot] != 0 {
			slot = (slot + 1) & mask
		}
		t.slots[slot] = entry
	}
}

// UnknownNodeError reports a name that the network does not have.
type UnknownNodeError struct {
	Name    string
	Nearest []string // known names that are spelled most alike, best first
}

func (e *UnknownNodeError) Error() string {
	if len(e.Nearest) == 0 {
		return fmt.Sprintf("unknown node %q", e.Name)
	}
	return fmt.Sprintf("unknown node %q; nearest known: %s", e.Name, strings.Join(e.Nearest, ", "))
}

const (
	suggestions = 3
	// comparedLength cuts long names, so that suggesting stays linear in the file.
	comparedLength = 64
)

func (t *nameTable) nearest(name string) []string {
	type candidate struct {
		name     string
		distance int
	}
	fold := func(s string) string { return strings.ToLower(s[:min(len(s), comparedLength)]) }
	var best []candidate
	wanted := fold(name)
	for v := range Node(len(t.ends)) {
		known := fold(t.name(v))
		// Among equally distant names, one that holds the wanted name is likelier meant.
		distance := 2 * editDistance(wanted, known)
		if strings.Contains(known, wanted) {
			distance = min(distance-1, 3)
		}
		at := len(best)
		for at > 0 && best[at-1].distance > distance {
			at--
		}
		if at < suggestions {
			best = slices.Insert(best, at, candidate{t.name(v), distance})
			best = best[:min(len(best), suggestions)]
		}
	}
	names := make([]string, len(best))
	for i, c := range best {
		names[i] = c.name
	}
	return names
}

// editDistance is Levenshtein's, on the first comparedLength bytes.
func editDistance(a, b string) int {
	a, b = a[:min(len(a), comparedLength)], b[:min(len(b), comparedLength)]
	var row [comparedLength + 1]int
	for j := range len(b) + 1 {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
