package resetbygeneric

import "sync"

type T struct {
	mu sync.Mutex
	n  int
}

//atomvet:atomic //= unproved
func (t *T) F() { t.mu.Lock(); t.n++; t.mu.Unlock() }

func zero[X any](p *X) { var z X; *p = z }
func (t *T) Reset()    { zero(&t.mu) }
