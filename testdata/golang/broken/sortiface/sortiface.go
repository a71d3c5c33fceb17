package sortiface

import "sync"
import "sort"

var mu sync.Mutex
var s = []int{2, 1}

//atomvet:atomic //= unproved
func F() { mu.Lock(); s[0]++; mu.Unlock() }
func G() { sort.Sort(sort.IntSlice(s)) }
