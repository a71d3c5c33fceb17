package resetaliasedfield

import "sync"

type H struct{ m sync.Mutex }

var h H
var mu = &h.m
var n int

//atomvet:atomic //= unproved
func F()     { mu.Lock(); n++; mu.Unlock() }
func Reset() { h.m = sync.Mutex{} }
