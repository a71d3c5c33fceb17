package syncmaprange

import "sync"

var m sync.Map

//atomvet:atomic //= unproved
func F() (found bool) {
	m.Range(func(k, v any) bool {
		if v == 1 {
			found = true
			return false
		}
		return true
	})
	return
}
func G() { m.Store(1, 1); m.Store(2, 0); m.Store(2, 1); m.Store(1, 0) }
