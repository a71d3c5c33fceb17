package resetpointee

import "sync"

type T struct {
	mu *sync.Mutex
	n  int
}

//atomvet:atomic //= unproved
func (t *T) F() { t.mu.Lock(); t.n++; t.mu.Unlock() }

func (t *T) Reset() { *t.mu = sync.Mutex{} }
