// This is core/cache.cap in Go, with the same verdicts.
package cache

import "sync"

var entries sync.Map

func compute(key string) any { return len(key) }

//atomvet:atomic //= abstract; reduction: unproved
func Lookup(key string) any {
	//atomvet:pure //= verified
	if hit, ok := entries.Load(key); ok {
		return hit
	}
	fresh := compute(key)
	entries.Store(key, fresh)
	return fresh
}

//atomvet:atomic //= unproved
func Refresh(key string) {
	//atomvet:pure //= finding not-pure
	entries.Delete(key)
	entries.Store(key, compute(key))
}
