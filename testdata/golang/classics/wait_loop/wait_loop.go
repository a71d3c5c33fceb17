// This is nonblocking/wait_loop.cap in Go, with the same verdicts.
package waitloop

import "sync"

var l sync.Mutex
var changed = sync.NewCond(&l)
var items int
var waiting bool

//atomvet:atomic //= concrete; purity: unproved
func Take() {
	l.Lock()
	for items == 0 {
		changed.Wait()
	}
	items--
	l.Unlock()
}

//atomvet:atomic //= concrete
func Put() { l.Lock(); defer l.Unlock(); items++; changed.Signal() }

//atomvet:atomic //= concrete
func AnyoneWaiting() bool { l.Lock(); defer l.Unlock(); return waiting }

//atomvet:atomic //= broken
func TakeAndTell() {
	l.Lock()
	defer l.Unlock()
	waiting = true
	for items == 0 {
		changed.Wait()
	}
	waiting = false
	items--
}

//atomvet:atomic //= broken
func WaitForMore() int {
	l.Lock()
	defer l.Unlock()
	before := items
	for items == before {
		changed.Wait()
	}
	return items - before
}
