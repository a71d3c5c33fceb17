package appendedlock

import "sync"

var mu = make([]sync.Mutex, 2)
var n int

//atomvet:atomic //= unproved
func F()     { mu[0].Lock(); n++; mu[0].Unlock() }
func Reset() { _ = append(mu[:0], sync.Mutex{}) }
