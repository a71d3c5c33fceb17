package calleepanics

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
func (s *S) Bump(bad bool) {
	s.mu.Lock()
	defer func() {
		if recover() != nil {
			s.n++
			return
		}
		s.mu.Unlock()
	}()
	s.slow(bad)
}

//atomvet:atomic //= unproved
func (s *S) Twice() int { s.mu.Lock(); defer s.mu.Unlock(); return s.n + s.n }
