// This is core/objects.cap in Go, with the same verdicts.
package objects

import "sync"

type Account struct {
	mu      sync.Mutex
	balance int
}

type Meter struct {
	mu    sync.Mutex
	value int
}

type point struct{ x, y int }

var origin = new(point)

//atomvet:atomic //= concrete
func Transfer(from, to *Account) {
	from.mu.Lock()
	defer from.mu.Unlock()
	to.mu.Lock()
	defer to.mu.Unlock()
	from.balance--
	to.balance++
}

//atomvet:atomic //= broken
func BumpOther(held, other *Meter) { held.mu.Lock(); other.value++; held.mu.Unlock() }

//atomvet:atomic //= concrete
func MoveOrigin(to int) { origin = &point{to, to} }

//atomvet:atomic //= concrete
func OriginSum() int { p := origin; return p.x + p.y }
