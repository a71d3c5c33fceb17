// This is nonblocking/aba.cap in Go, with the same verdicts.
package aba

import "sync/atomic"

type Node struct{ next *Node }

var top atomic.Pointer[Node]

//atomvet:atomic //= unproved
func Push(n *Node) {
	for {
		seen := top.Load()
		n.next = seen
		if top.CompareAndSwap(seen, n) {
			return
		}
	}
}

//atomvet:atomic //= broken
func Pop() *Node {
	for {
		seen := top.Load()
		if seen == nil || top.CompareAndSwap(seen, seen.next) {
			return seen
		}
	}
}
