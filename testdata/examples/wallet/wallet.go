// Package wallet has no data race, and can still be overdrawn.
package wallet

import "sync"

type Wallet struct {
	mu      sync.Mutex
	balance int
}

func (w *Wallet) Balance() int {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.balance
}

func (w *Wallet) Spend(amount int) bool {
	if w.Balance() < amount {
		return false
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	w.balance -= amount
	return true
}
