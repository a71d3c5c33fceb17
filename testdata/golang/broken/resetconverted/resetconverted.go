package resetconverted

import "sync"

type twin sync.Mutex

var mu sync.Mutex
var n int

//atomvet:atomic //= unproved
func F() { mu.Lock(); n++; mu.Unlock() }

func Reset() { *(*twin)(&mu) = twin{} }
