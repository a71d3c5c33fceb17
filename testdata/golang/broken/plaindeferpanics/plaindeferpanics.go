package plaindeferpanics

import "sync"

type S struct {
	mu sync.Mutex
	n  int
}

func (s *S) slow(bad bool) {
	s.mu.Unlock()
	if bad {
		panic(1)
	}
	s.mu.Lock()
}
func (s *S) count()        { s.n++ }
func (s *S) run(bad bool)  { defer s.count(); s.slow(bad) }
func (s *S) Bump(bad bool) { s.mu.Lock(); s.run(bad); s.mu.Unlock() }

//atomvet:atomic //= unproved
func (s *S) Twice() int { s.mu.Lock(); defer s.mu.Unlock(); return s.n + s.n }
