package constructedlocks

import "sync"

type T struct {
	mu *sync.Mutex
	n  int
}
type U struct {
	mu sync.Mutex
	n  int
}

var u = U{n: 1}
var m = sync.Mutex{}

//atomvet:atomic //= verified
func (t *T) F() { t.mu.Lock(); t.n++; t.mu.Unlock() }

//atomvet:atomic //= verified
func (t *U) F() { t.mu.Lock(); t.n++; t.mu.Unlock() }

//atomvet:atomic //= verified
func G()       { m.Lock(); u.mu.Lock(); u.mu.Unlock(); m.Unlock() }
func New() *T  { return &T{mu: &sync.Mutex{}} }
func first() U { return U{n: 1} }
func NewU() *U { x := first(); return &x }
func NewV() *U { x := new(U); *x = U{n: 2}; return x }
