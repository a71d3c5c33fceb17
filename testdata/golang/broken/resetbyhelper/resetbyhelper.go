package resetbyhelper

import "sync"

type T struct {
	mu sync.Mutex
	n  int
}

//atomvet:atomic //= unproved
func (t *T) F() { t.mu.Lock(); t.n++; t.mu.Unlock() }

func reset(p *sync.Mutex) { *p = sync.Mutex{} }
func (t *T) Reset()       { reset(&t.mu) }
