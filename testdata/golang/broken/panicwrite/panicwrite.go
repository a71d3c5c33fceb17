package panicwrite

var x int

func boom() { panic("x") }
func G(b bool) {
	done := false
	defer func() {
		if !done {
			x = 1
		}
	}()
	if b {
		boom()
	}
	done = true
}

//atomvet:atomic //= unproved
func F() int { return x + x }
