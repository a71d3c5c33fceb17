package genericstruct

type S struct{ a, b int }

var s S

func set[T any](p *T, x T) { *p = x }
func G()                   { set(&s, S{1, 1}) }

//atomvet:atomic //= unproved
func F() int { return s.a + s.b }
