package reader

import "sync"
import "bytes"

var data = make([]byte, 2)
var r = bytes.NewReader(data)
var mu sync.Mutex

//atomvet:atomic //= unproved
func F() (byte, byte) {
	mu.Lock()
	defer mu.Unlock()
	a, _ := r.ReadByte()
	b, _ := r.ReadByte()
	return a, b
}
func G() { data[0] = 1; data[1] = 1 }
