package onceunlock

import "sync"

type S struct {
	mu sync.Mutex
	n  int
}

func (s *S) Bump() {
	s.mu.Lock()
	unlock := sync.OnceFunc(s.mu.Unlock)
	defer unlock()
	unlock()
	s.n++
}

//atomvet:atomic //= unproved
func (s *S) Twice() int { s.mu.Lock(); defer s.mu.Unlock(); return s.n + s.n }
