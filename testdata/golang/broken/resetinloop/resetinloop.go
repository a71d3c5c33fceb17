package resetinloop

import "sync"

type T struct {
	mu *sync.Mutex
	n  int
}

//atomvet:atomic //= unproved
func (t *T) F() { t.mu.Lock(); t.n++; t.mu.Unlock() }
func New(c chan *T) {
	var m sync.Mutex
	for {
		m = sync.Mutex{}
		c <- &T{mu: &m}
	}
}
