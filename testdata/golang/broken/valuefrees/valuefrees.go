package valuefrees

import "sync"

type S struct {
	mu sync.Mutex
	n  int
}

func (s *S) Unlock()          { s.mu.Unlock() }
func (s *S) Bump(done func()) { s.mu.Lock(); done(); s.n++ }

//atomvet:atomic //= unproved
func (s *S) Twice() int { s.mu.Lock(); defer s.mu.Unlock(); return s.n + s.n }
