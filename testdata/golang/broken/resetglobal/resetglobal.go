package resetglobal

import "sync"

var mu sync.Mutex
var n int

//atomvet:atomic //= unproved
func F() { mu.Lock(); n++; mu.Unlock() }

func reset(p *sync.Mutex) { *p = sync.Mutex{} }
func Reset()              { reset(&mu) }
