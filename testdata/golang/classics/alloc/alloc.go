// This is core/alloc.cap in Go, with the same verdicts.
package alloc

import "sync"

const blocks = 2

var l [blocks]sync.Mutex
var free [blocks]bool

//atomvet:atomic //= abstract; reduction: unproved; strict: unproved
func Alloc() int {
	//atomvet:pure //= verified
	for i := range blocks {
		l[i].Lock()
		if free[i] {
			free[i] = false
			l[i].Unlock()
			return i
		}
		l[i].Unlock()
	}
	return -1
}

//atomvet:atomic //= concrete
func GiveBack(i int) { l[i].Lock(); free[i] = true; l[i].Unlock() }
