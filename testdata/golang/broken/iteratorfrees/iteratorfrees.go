package iteratorfrees

import "sync"

type S struct {
	mu sync.Mutex
	n  int
}

func (s *S) unlocked(yield func() bool) { s.mu.Unlock(); yield(); s.mu.Lock() }
func (s *S) Bump() {
	s.mu.Lock()
	for range s.unlocked {
		s.n++
	}
	s.mu.Unlock()
}

//atomvet:atomic //= unproved
func (s *S) Twice() int { s.mu.Lock(); defer s.mu.Unlock(); return s.n + s.n }
