// This is core/packet_counter.cap in Go, with the same verdicts.
package packetcounter

import "sync"

var packets, bytes int //atomvet:unstable
var m sync.Mutex
var queued int

func enqueue() { m.Lock(); queued++; m.Unlock() }

//atomvet:atomic //= abstract; reduction: unproved; strict: unproved
func Receive(size int) {
	packets++
	bytes += size
	enqueue()
}
