package mergedaddresses

import "sync/atomic"

type T struct{ a, b int64 }

//atomvet:atomic //= unproved
func (t *T) F(c bool) {
	p, q := &t.a, &t.b
	if c {
		p, q = q, p
	}
	for {
		v := atomic.LoadInt64(p)
		if atomic.CompareAndSwapInt64(q, v, v+1) {
			return
		}
	}
}
