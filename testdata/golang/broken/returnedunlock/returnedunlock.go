package returnedunlock

import "sync"

type S struct {
	mu sync.Mutex
	n  int
}

func (s *S) lock() func() { s.mu.Lock(); return s.mu.Unlock }
func (s *S) Bump()        { unlock := s.lock(); unlock(); s.n++ }

//atomvet:atomic //= unproved
func (s *S) Twice() int { s.mu.Lock(); defer s.mu.Unlock(); return s.n + s.n }
