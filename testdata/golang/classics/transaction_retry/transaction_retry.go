// This is core/transaction_retry.cap in Go, with the same verdicts.
package transactionretry

import "sync"

var m sync.Mutex
var z int //atomvet:guarded_by m

func f(v int) int { return v*2 + 1 }

//atomvet:atomic //= verified; purity: verified; reduction: unproved
func Apply() {
	for {
		var x int
		//atomvet:pure //= verified
		{
			m.Lock()
			x = z
			m.Unlock()
		}
		fx := f(x)
		//atomvet:pure //= verified
		{
			m.Lock()
			if x == z {
				z = fx
				m.Unlock()
				break
			}
			m.Unlock()
		}
	}
}
