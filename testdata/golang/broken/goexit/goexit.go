package goexit

import "runtime"

var x int

func G() {
	done := false
	defer func() {
		if !done {
			x = 1
		}
	}()
	runtime.Goexit()
	done = true
}

//atomvet:atomic //= unproved
func F() int { return x + x }
