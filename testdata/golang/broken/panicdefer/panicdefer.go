package panicdefer

import "sync"

var mu sync.Mutex
var x int

func boom() { panic("x") }

//atomvet:atomic //= unproved
func F(b bool) {
	done := false
	defer func() {
		if !done {
			mu.Lock()
			x--
			mu.Unlock()
		}
	}()
	mu.Lock()
	x++
	mu.Unlock()
	if b {
		boom()
	}
	done = true
}
