package retrymap

import "sync/atomic"

var n atomic.Int32

//atomvet:atomic //= unproved
func F() int {
	m := map[int32]bool{}
	for {
		v := n.Load()
		if v == 0 {
			break
		}
		m[v] = true
	}
	return len(m)
}
func G(k int32) { n.Store(k) }
