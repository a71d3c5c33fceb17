package iterlazy

import "sync"
import "slices"
import "maps"

var m = map[int]int{}
var mu sync.Mutex

//atomvet:atomic //= unproved
func F() []int { mu.Lock(); it := maps.Keys(m); mu.Unlock(); return slices.Collect(it) }
func G()       { mu.Lock(); m[1] = 1; m[2] = 2; mu.Unlock() }
