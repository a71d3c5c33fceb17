// This is core/double_checked.cap in Go, with the same verdicts.
package doublechecked

import (
	"sync"
	"sync/atomic"
)

var l sync.Mutex
var instance atomic.Pointer[int]

//atomvet:atomic //= verified; purity: verified; reduction: unproved
func Init() {
	//atomvet:pure //= verified
	if instance.Load() != nil {
		return
	}
	l.Lock()
	if instance.Load() == nil {
		instance.Store(new(int))
	}
	l.Unlock()
}

//atomvet:atomic //= purity: unproved
func InitUnmarked() {
	if instance.Load() != nil {
		return
	}
	l.Lock()
	if instance.Load() == nil {
		instance.Store(new(int))
	}
	l.Unlock()
}
