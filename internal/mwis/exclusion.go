package mwis

// Rules that remove a vertex which some optimum does without.

// removeDominated removes the neighbours of v that weigh no more than v and are
// adjacent to all its other neighbours.
func (r *reducer) removeDominated(v int32) {
	neighbors := r.neighbors[v]
	candidates := r.candidates[:0]
	for _, u := range neighbors {
		if r.weight[u] <= r.weight[v] && len(r.neighbors[u]) >= len(neighbors) {
			candidates = append(candidates, u)
		}
	}
	read := 4 * len(neighbors)
	// Lists that are near in order tend to be alike, so jump about to thin the
	// candidates sooner.
	for i := 0; i < len(neighbors) && len(candidates) > 0; i++ {
		w := neighbors[i/2]
		if i%2 == 1 {
			w = neighbors[len(neighbors)-1-i/2]
		}
		list, kept := r.neighbors[w], candidates[:0]
		if 8*len(candidates) < len(list) {
			for _, u := range candidates {
				if at := position(list, u); u == w || at < len(list) && list[at] == u {
					kept = append(kept, u)
				}
			}
			read += 16 * len(candidates)
		} else {
			stamp := r.newStamp()
			r.stamps[w] = stamp
			for _, u := range list {
				r.stamps[u] = stamp
			}
			for _, u := range candidates {
				if r.stamps[u] == stamp {
					kept = append(kept, u)
				}
			}
			read += len(list) + 3*len(candidates) + 8
		}
		candidates = kept
	}
	r.meter.Spend(read)
	for _, u := range candidates {
		r.remove(u)
	}
	r.candidates = candidates
}

// longestConfinement bounds the chain of deductions in unconfined.
const longestConfinement = 8

// unconfined reports whether it is contradictory that every optimum holds v (Xiao,
// Huang, Zhou and Ding 2021). Suppose that every optimum holds the set S. A vertex
// that weighs as much as its neighbours in S could replace them, so each optimum
// holds another of its neighbours too. If it has just one, that joins S. If it has
// none, the supposition fails.
func (r *reducer) unconfined(v int32) bool {
	r.pressure = append(r.pressure, make([]int64, max(0, len(r.weight)-len(r.pressure)))...)
	stamp := r.newStamp()
	border := r.candidates[:0]
	confine := func(s int32) {
		r.stamps[s] = stamp
		for _, u := range r.neighbors[s] {
			if r.stamps[u] != stamp {
				r.stamps[u], r.pressure[u] = stamp, 0
				border = append(border, u)
			}
			r.pressure[u] += r.weight[s]
		}
	}
	read := 0
	defer func() {
		r.candidates = border
		r.meter.Spend(read)
	}()
	confine(v)
	for range longestConfinement {
		forced := int32(-1)
		for _, u := range border {
			if read += 8; r.weight[u] < r.pressure[u] || len(r.neighbors[u]) > len(border)+longestConfinement {
				continue
			}
			outside, count := int32(-1), 0
			for _, w := range r.neighbors[u] {
				if read += 2; r.stamps[w] != stamp {
					if outside, count = w, count+1; count > 1 {
						break
					}
				}
			}
			if count == 0 || count == 1 && r.weight[u] >= r.pressure[u]+r.weight[outside] {
				return true
			}
			if count == 1 {
				forced = outside
			}
		}
		if forced < 0 {
			break
		}
		confine(forced)
	}
	return false
}
