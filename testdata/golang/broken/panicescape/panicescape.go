package panicescape

import "sync/atomic"

type B struct{ n int }

var p atomic.Pointer[B]

func try(b *B) { defer func() { p.Store(recover().(*B)) }(); panic(b) }
func F() (r int) {
	b := &B{}
	try(b)

	//atomvet:atomic //= unproved
	r = b.n + b.n
	return
}
func G() { p.Load().n = 1 }
