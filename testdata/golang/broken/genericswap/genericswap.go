package genericswap

type S struct{ a, b int }

var s = make([]S, 2)

func swap[T any](p []T) { p[0], p[1] = p[1], p[0] }
func G()                { swap(s) }

//atomvet:atomic //= unproved
func F() int { return s[0].a + s[0].b }
