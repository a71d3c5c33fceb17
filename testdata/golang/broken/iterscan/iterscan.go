package iterscan

import "sync/atomic"

var x [256]atomic.Int32

func seq(y func(int) bool) {
	for i := range 4 {
		if !y(i) {
			return
		}
	}
}

//atomvet:atomic //= unproved
func F() bool {
	for i := range seq {
		if x[i].Load() == 1 {
			return true
		}
	}
	return false
}
func G(i int) { x[i].Add(1) }
