package slicefuncs

import "sync"

type S struct {
	mu sync.Mutex
	n  int
}

func (s *S) Bump() {
	s.mu.Lock()
	fs := []func(){s.mu.Unlock}
	for _, f := range fs {
		f()
	}
	s.n++
}

//atomvet:atomic //= unproved
func (s *S) Twice() int { s.mu.Lock(); defer s.mu.Unlock(); return s.n + s.n }
