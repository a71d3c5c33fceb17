package recoveredcallee

import "sync"

var mu sync.Mutex
var n int

func boom() { mu.Lock(); defer mu.Unlock(); n++; panic(1) }
func try()  { defer func() { recover() }(); boom() }

//atomvet:atomic //= unproved
func F() { try(); try() }
