package mergedfields

import "sync/atomic"

type T struct{ a, b int64 }

func add(p *int64) { atomic.AddInt64(p, 1) }
func (t *T) G()    { add(&t.a); add(&t.b) }

//atomvet:atomic //= unproved
func (t *T) F() {
	for {
		v := atomic.LoadInt64(&t.a)
		if atomic.CompareAndSwapInt64(&t.b, v, v+1) {
			return
		}
	}
}

// From a=0, b=1: F reads a, H runs, the CAS succeeds. Serially a never equals b.
func (t *T) H() { atomic.StoreInt64(&t.a, 5); atomic.StoreInt64(&t.b, 0) }
