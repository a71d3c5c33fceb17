package copyptrs

import "sync"

type T struct {
	mu sync.Mutex
	s  []*int
}

func New() *T          { return &T{s: make([]*int, 2)} }
func (t *T) Clone() *T { u := New(); t.mu.Lock(); defer t.mu.Unlock(); copy(u.s, t.s); return u }
func (t *T) Set()      { t.mu.Lock(); t.s[0] = new(int); t.mu.Unlock() }

//atomvet:atomic //= unproved
func (t *T) Inc() { t.mu.Lock(); *t.s[0]++; t.mu.Unlock() }
