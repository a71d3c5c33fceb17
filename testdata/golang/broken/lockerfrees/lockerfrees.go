package lockerfrees

import "sync"

type S struct {
	mu sync.Mutex
	n  int
}

func free(l interface{ Unlock() }) { l.Unlock() }
func (s *S) Bump()                 { s.mu.Lock(); free(&s.mu); s.n++ }

//atomvet:atomic //= unproved
func (s *S) Twice() int { s.mu.Lock(); defer s.mu.Unlock(); return s.n + s.n }
