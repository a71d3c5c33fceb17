package recoverwrite

var x int

func G(p *int) {
	done := false
	defer func() {
		if !done {
			recover()
			x = 1
		}
	}()
	_ = *p
	done = true
}

//atomvet:atomic //= unproved
func F() int { return x + x }
