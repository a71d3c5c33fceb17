package valuerecv2

import "sync"

type T struct {
	mu sync.Mutex
	p  *int
}

func New() T { return T{p: new(int)} }

//atomvet:atomic //= unproved
func (t T) Inc() { t.mu.Lock(); *t.p++; t.mu.Unlock() }
