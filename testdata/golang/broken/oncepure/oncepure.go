package oncepure

import "sync"

var once sync.Once

//atomvet:pure //= unproved
func F() { once.Do(func() {}) }
