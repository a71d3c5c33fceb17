package sharedmap2

import "sync"

type T struct {
	mu sync.Mutex
	m  map[int]int
}

func mk(m map[int]int) *T { return &T{m: m} }
func (t *T) Child() *T    { t.mu.Lock(); defer t.mu.Unlock(); return mk(t.m) }
func New() *T             { return mk(map[int]int{}) }

//atomvet:atomic //= unproved
func (t *T) Inc() { t.mu.Lock(); t.m[0]++; t.mu.Unlock() }
