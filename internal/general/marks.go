package general

// marks is a set of small numbers that empties in constant time.
type marks struct {
	stamps []uint32
	stamp  uint32
}

func newMarks(size int) marks { return marks{make([]uint32, size), 1} }

func (s *marks) has(i int32) bool { return s.stamps[i] == s.stamp }
func (s *marks) add(i int32)      { s.stamps[i] = s.stamp }

// reset makes the set hold just members.
func (s *marks) reset(members ...int32) {
	if s.stamp++; s.stamp == 0 {
		clear(s.stamps)
		s.stamp = 1
	}
	for _, i := range members {
		s.add(i)
	}
}
