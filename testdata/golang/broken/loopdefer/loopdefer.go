package loopdefer

import "sync"

type S struct {
	mu sync.Mutex
	n  int
}

func (s *S) count() { s.n++ }
func Bump(next func() *S, more func() bool) {
	for {
		s := next()
		defer s.count()
		if !more() {
			s.mu.Lock()
			return
		}
	}
}

//atomvet:atomic //= unproved
func (s *S) Twice() int { s.mu.Lock(); defer s.mu.Unlock(); return s.n + s.n }
