package copiedlock

import "sync"

type T struct {
	mu sync.Mutex
	n  int
}

//atomvet:atomic //= unproved
func (t *T) F() { mu := t.mu; mu.Lock(); t.n++; mu.Unlock() }
