package panicbeforelock

import "sync"

type S struct {
	mu sync.Mutex
	n  int
}

func check(bad bool) {
	if bad {
		panic(1)
	}
}
func (s *S) finish()        { s.n++ }
func (s *S) begin(bad bool) { defer s.finish(); check(bad); s.mu.Lock() }
func (s *S) Bump(bad bool)  { s.begin(bad); s.mu.Unlock() }

//atomvet:atomic //= unproved
func (s *S) Twice() int { s.mu.Lock(); defer s.mu.Unlock(); return s.n + s.n }
