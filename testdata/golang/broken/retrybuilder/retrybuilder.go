package retrybuilder

import "sync/atomic"
import "strings"

var n atomic.Int32

//atomvet:atomic //= unproved
func F() string {
	var b strings.Builder
	for n.Load() != 0 {
		b.WriteByte('x')
	}
	return b.String()
}
func G(k int32) { n.Store(k) }
