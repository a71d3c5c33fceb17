// This is core/increment.cap in Go, with the same verdicts.
package increment

import "sync"

var m sync.Mutex
var x int //atomvet:guarded_by m

//atomvet:atomic //= concrete; reduction: verified
func Increment() { m.Lock(); x = x + 1; m.Unlock() } //= is atomic

//atomvet:atomic //= broken; finding not-atomic
func SplitIncrement() { //= is compound
	m.Lock()
	t := x
	m.Unlock()
	m.Lock()
	x = t + 1
	m.Unlock()
}
