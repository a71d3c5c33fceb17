package fieldptr

import "sync"

type T struct {
	mu sync.Mutex
	n  int
}

func (t *T) Ptr() *int { return &t.n }
func Set(p *int)       { *p = 1 }

//atomvet:atomic //= unproved
func (t *T) Inc() { t.mu.Lock(); t.n++; t.mu.Unlock() }
