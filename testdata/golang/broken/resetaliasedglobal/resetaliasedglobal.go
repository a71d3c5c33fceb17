package resetaliasedglobal

import "sync"

var m sync.Mutex
var mu = &m
var n int

//atomvet:atomic //= unproved
func F()     { mu.Lock(); n++; mu.Unlock() }
func Reset() { m = sync.Mutex{} }
