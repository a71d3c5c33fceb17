package resetpublished

import "sync"

type T struct {
	mu sync.Mutex
	n  int
}

var t *T
var n int

//atomvet:atomic //= unproved
func F()    { t.mu.Lock(); n++; t.mu.Unlock() }
func init() { made := &T{}; t = made; go F(); go F(); *made = T{} }
