package resetonce

import "sync"

var once sync.Once
var n int

//atomvet:atomic //= unproved
func F() int { once.Do(func() { n++ }); return n }

func reset(p *sync.Once) { *p = sync.Once{} }
func Reset()             { reset(&once) }
