// This is core/higher_order.cap in Go, with the same verdicts.
package higherorder

import "sync"

var m sync.Mutex
var total int

func withLock(work func() int) int { m.Lock(); defer m.Unlock(); return work() }
func twice(work func() int) int    { return work() - work() }
func next() int                    { total++; return total }
func lockedNext() int              { return withLock(next) }

//atomvet:atomic //= concrete
func Add(n int) int { return withLock(func() int { total += n; return total }) }

//atomvet:atomic //= concrete
func Take() int { return lockedNext() }

//atomvet:atomic //= broken
func Gap() int { return twice(lockedNext) }

//atomvet:atomic //= unproved
func Visit(callback func()) { callback() }
