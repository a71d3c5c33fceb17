package gofrees

import "sync"

type S struct {
	mu sync.Mutex
	n  int
}

func (s *S) Bump() { s.mu.Lock(); go func() { s.mu.Unlock() }(); s.n++ }

//atomvet:atomic //= unproved
func (s *S) Twice() int { s.mu.Lock(); defer s.mu.Unlock(); return s.n + s.n }
