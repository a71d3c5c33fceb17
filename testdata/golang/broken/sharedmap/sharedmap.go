package sharedmap

import "sync"

type T struct {
	mu sync.Mutex
	m  map[int]int
}

func New(m map[int]int) *T { return &T{m: m} }
func Two() (*T, *T)        { m := map[int]int{}; return &T{m: m}, &T{m: m} }

//atomvet:atomic //= unproved
func (t *T) Inc() { t.mu.Lock(); t.m[0]++; t.mu.Unlock() }
