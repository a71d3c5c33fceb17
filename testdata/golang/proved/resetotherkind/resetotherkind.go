package resetotherkind

import "sync"

type T struct {
	mu sync.RWMutex
	n  int
}

//atomvet:atomic //= verified
func (t *T) F() { t.mu.Lock(); t.n++; t.mu.Unlock() }

func Reset(p *sync.Mutex) { *p = sync.Mutex{} }
