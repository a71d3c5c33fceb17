package resetelement

import "sync"

var mu = make([]sync.Mutex, 2)
var n int

//atomvet:atomic //= unproved
func F() { mu[0].Lock(); n++; mu[0].Unlock() }

func reset(p *sync.Mutex) { *p = sync.Mutex{} }
func Reset()              { reset(&mu[0]) }
