package bytescut

import "sync"
import "bytes"

var mu sync.Mutex
var s = []byte("a b")

//atomvet:atomic //= unproved
func F() { mu.Lock(); s[0]++; mu.Unlock() }
func G() { a, _, _ := bytes.Cut(s, []byte(" ")); a[0] = 0 }
