package mergedlocks

import "sync"

type T struct {
	a, b *sync.Mutex
	n    int
}

func set(p **sync.Mutex) { _ = *p }
func (t *T) H()          { set(&t.a); set(&t.b) }

//atomvet:atomic //= unproved
func (t *T) F() { t.a.Lock(); t.n++; t.a.Unlock() }
func (t *T) G() { t.b.Lock(); t.n++; t.b.Unlock() }
