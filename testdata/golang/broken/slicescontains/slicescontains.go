package slicescontains

import "sync/atomic"
import "slices"

var x [256]atomic.Int32

//atomvet:atomic //= unproved
func F(s []int) bool { return slices.ContainsFunc(s, func(i int) bool { return x[i].Load() == 1 }) }
func G(i int)        { x[i].Add(1) }
