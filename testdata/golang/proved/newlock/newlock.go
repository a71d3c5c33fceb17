package newlock

import "sync"

type T struct {
	mu sync.Mutex
	n  int
}

//atomvet:atomic //= verified
func (t *T) F() { t.mu.Lock(); t.n++; t.mu.Unlock() }

func G() *sync.Mutex { m := sync.Mutex{}; return &m }
func New() *T        { return &T{mu: sync.Mutex{}} }
