package resetinbox

import "sync"

type box[X any] struct{ v X }

var mu box[sync.Mutex]
var n int

//atomvet:atomic //= unproved
func F() { mu.v.Lock(); n++; mu.v.Unlock() }

func reset(p *sync.Mutex) { *p = sync.Mutex{} }
func Reset()              { reset(&mu.v) }
