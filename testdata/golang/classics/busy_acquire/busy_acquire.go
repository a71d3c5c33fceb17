// This is core/busy_acquire.cap in Go, with the same verdicts.
package busyacquire

import "sync/atomic"

var m atomic.Int32

//atomvet:atomic //= verified; purity: verified; reduction: unproved
func Acquire() {
	//atomvet:pure //= verified
	for {
		if m.CompareAndSwap(0, 1) {
			break
		}
	}
}

//atomvet:atomic //= concrete
func Release() { m.Store(0) }
