// This is core/rwlock.cap in Go, with the same verdicts.
package rwlock

import "sync"

var rw sync.RWMutex
var low, high, hits int

//atomvet:atomic //= concrete
func Shift() { rw.Lock(); low++; high++; rw.Unlock() }

//atomvet:atomic //= concrete
func Span() int { rw.RLock(); defer rw.RUnlock(); return high - low }

//atomvet:atomic //= broken
func CountHit() { rw.RLock(); hits++; rw.RUnlock() }

//atomvet:atomic //= concrete
func TryShift() bool {
	if !rw.TryLock() {
		return false
	}
	low++
	high++
	rw.Unlock()
	return true
}
