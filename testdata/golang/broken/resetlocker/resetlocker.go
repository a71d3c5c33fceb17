package resetlocker

import "sync"

type T struct {
	mu sync.Locker
	n  int
}

//atomvet:atomic //= unproved
func (t *T) F() { t.mu.Lock(); t.n++; t.mu.Unlock() }

func (t *T) Reset() { *t.mu.(*sync.Mutex) = sync.Mutex{} }
