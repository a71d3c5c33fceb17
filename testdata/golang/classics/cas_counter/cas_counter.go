// This is nonblocking/cas_counter.cap in Go, with the same verdicts.
package cascounter

import "sync/atomic"

var value atomic.Int64

//atomvet:atomic //= concrete; purity: unproved
func FetchAdd(n int64) int64 {
	for {
		old := value.Load()
		if !value.CompareAndSwap(old, old+n) {
			continue
		}
		return old
	}
}

//atomvet:atomic //= concrete
func SpinLock() {
	for !value.CompareAndSwap(0, 1) {
	}
}

//atomvet:atomic //= broken
func ConfirmsWrongRead() {
	for {
		next := value.Load() + 1
		if value.CompareAndSwap(value.Load(), next) {
			return
		}
	}
}

//atomvet:atomic //= broken
func CountsTries() int {
	for tries := 0; ; tries++ {
		if old := value.Load(); value.CompareAndSwap(old, old+1) {
			return tries
		}
	}
}
