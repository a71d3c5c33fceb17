package genericptr

var n int

func set[T any](v any, x T) { *v.(*T) = x }
func G()                    { set(&n, 1) }

//atomvet:atomic //= unproved
func F() int { return n + n }
