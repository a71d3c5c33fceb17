package slicesclip

import "sync"
import "slices"

var mu sync.Mutex
var s = []int{2, 1}

//atomvet:atomic //= unproved
func F() { mu.Lock(); s[0]++; mu.Unlock() }
func G() {
	for c := range slices.Chunk(s, 1) {
		c[0] = 0
	}
}
