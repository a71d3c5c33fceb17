package clearedstructs

import "sync"

type T struct {
	mu sync.Mutex
	n  int
}

var ts = make([]T, 2)
var n int

//atomvet:atomic //= unproved
func F()     { ts[0].mu.Lock(); n++; ts[0].mu.Unlock() }
func Reset() { clear(ts) }
