package returnedmap

import "sync"

type T struct {
	mu sync.Mutex
	m  map[int]int
}

func New() *T                 { return &T{m: map[int]int{}} }
func (t *T) All() map[int]int { t.mu.Lock(); defer t.mu.Unlock(); return t.m }
func Put(m map[int]int)       { m[0] = 1 }

//atomvet:atomic //= unproved
func (t *T) Inc() { t.mu.Lock(); t.m[0]++; t.mu.Unlock() }
