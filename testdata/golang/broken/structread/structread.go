package structread

type S struct{ a, b int }

var s S

func get[T any](p *T) T { return *p }

//atomvet:atomic //= unproved
func F() S { return get(&s) }
func G()   { s.a = 1; s.b = 1 }
