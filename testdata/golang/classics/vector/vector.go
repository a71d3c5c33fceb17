// This is core/vector.cap in Go, with the same verdicts.
package vector

import "sync"

var m sync.Mutex
var count, capacity = 1, 1

//atomvet:atomic //= concrete
func Size() int { return count } //= is atomic

//atomvet:atomic //= concrete
func Room() int { return capacity }

//atomvet:atomic //= concrete
func RemoveLast() {
	m.Lock()
	defer m.Unlock()
	if count > 0 {
		count--
	}
}

//atomvet:atomic //= broken
func Add() {
	m.Lock()
	defer m.Unlock()
	if count == capacity {
		capacity *= 2
	}
	count++
}

func slackAbove(n int) int { m.Lock(); defer m.Unlock(); return count - n }

//atomvet:atomic //= broken
func Slack() int { return slackAbove(count) }
