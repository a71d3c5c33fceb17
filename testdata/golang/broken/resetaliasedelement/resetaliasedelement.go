package resetaliasedelement

import "sync"

var m [2]sync.Mutex
var mu = &m[0]
var n int

//atomvet:atomic //= unproved
func F()     { mu.Lock(); n++; mu.Unlock() }
func Reset() { m[0] = sync.Mutex{} }
