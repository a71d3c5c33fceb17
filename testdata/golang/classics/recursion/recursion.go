// This is core/recursion.cap in Go, with the same verdicts.
package recursion

import "sync"

var m sync.Mutex
var chain [3]sync.Mutex
var steps, visits int

func even(n int) bool { steps++; return n == 0 || odd(n-1) } //= is both-mover
func odd(n int) bool  { return n != 0 && even(n-1) }         //= is both-mover

//atomvet:atomic //= concrete
func Parity(n int) bool { m.Lock(); defer m.Unlock(); return even(n) }

func nest(i int) { //= is atomic
	if i < len(chain) {
		chain[i].Lock()
		nest(i + 1)
		chain[i].Unlock()
	}
}

//atomvet:atomic //= concrete
func LockAll() { nest(0) }

func ping(n int) int { //= is compound
	m.Lock()
	seen := visits
	visits++
	m.Unlock()
	if n > 0 {
		return seen + ping(n-1)
	}
	return seen
}

//atomvet:atomic //= broken
func Volley() int { return ping(1) }

//atomvet:atomic //= finding never-terminates
func Forever() { Forever() } //= is bottom
