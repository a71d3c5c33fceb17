package mapscopy

import "sync"
import "maps"

type T struct {
	mu sync.Mutex
	m  map[int][]int
}

func New() *T          { return &T{m: map[int][]int{}} }
func (t *T) Clone() *T { t.mu.Lock(); defer t.mu.Unlock(); return &T{m: maps.Clone(t.m)} }

//atomvet:atomic //= unproved
func (t *T) Inc() { t.mu.Lock(); t.m[0][0]++; t.mu.Unlock() }
