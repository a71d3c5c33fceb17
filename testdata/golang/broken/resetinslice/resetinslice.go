package resetinslice

import "sync"

var mu [2]sync.Mutex
var n int

//atomvet:atomic //= unproved
func F()                   { mu[0].Lock(); n++; mu[0].Unlock() }
func reset(p []sync.Mutex) { p[0] = sync.Mutex{} }
func Reset()               { reset(mu[:]) }
