package methodfrees

import "sync"

type S struct {
	mu sync.Mutex
	n  int
}

type releaser interface{ release() }

func (s *S) release()        { s.mu.Unlock() }
func (s *S) bump(r releaser) { s.mu.Lock(); r.release(); s.n++ }
func (s *S) Bump()           { s.bump(s) }

//atomvet:atomic //= unproved
func (s *S) Twice() int { s.mu.Lock(); defer s.mu.Unlock(); return s.n + s.n }
