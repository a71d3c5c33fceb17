package noplocker

import "sync"

type nop struct{}

func (nop) Lock()   {}
func (nop) Unlock() {}

var l sync.Locker = nop{}
var n int

//atomvet:atomic //= unproved
func Inc() { l.Lock(); n++; l.Unlock() }
