package sliceexternal

import "sync"
import "io"

type T struct {
	mu sync.Mutex
	b  []byte
}

//atomvet:atomic //= unproved
func (t *T) F()            { t.mu.Lock(); t.b[0]++; t.mu.Unlock() }
func (t *T) G(r io.Reader) { r.Read(t.b) }
