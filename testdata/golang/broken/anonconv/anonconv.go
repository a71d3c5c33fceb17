package anonconv

import "sync"

type A struct{ n int }

var mu sync.Mutex

//atomvet:atomic //= unproved
func (a *A) F()              { mu.Lock(); a.n++; mu.Unlock() }
func set(p *struct{ n int }) { p.n = 0 }
func (a *A) G()              { set((*struct{ n int })(a)) }
