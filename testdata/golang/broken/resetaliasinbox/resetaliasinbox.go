package resetaliasinbox

import "sync"

type box[X any] struct{ v X }

var b box[sync.Mutex]
var mu = &b.v
var n int

//atomvet:atomic //= unproved
func F()     { mu.Lock(); n++; mu.Unlock() }
func Reset() { b = box[sync.Mutex]{} }
