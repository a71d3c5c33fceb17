package resetarray

import "sync"

var mu [2]sync.Mutex
var n int

//atomvet:atomic //= unproved
func F() { mu[0].Lock(); n++; mu[0].Unlock() }

func reset(p *[2]sync.Mutex) { *p = [2]sync.Mutex{} }
func Reset()                 { reset(&mu) }
