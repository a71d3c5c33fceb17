package rangelocal

import "sync/atomic"

var a [2]atomic.Int32

//atomvet:atomic //= unproved
func F() bool {
	for k := range map[int]bool{0: true, 1: true} {
		if a[k].Load() == 0 {
			return true
		}
	}
	return false
}
func G(i int, k int32) { a[i].Store(k) }
