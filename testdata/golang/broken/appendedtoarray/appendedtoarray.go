package appendedtoarray

import "sync"

var mu [2]sync.Mutex
var n int

//atomvet:atomic //= unproved
func F()     { mu[0].Lock(); n++; mu[0].Unlock() }
func Reset() { _ = append(mu[:0], make([]sync.Mutex, 1)...) }
