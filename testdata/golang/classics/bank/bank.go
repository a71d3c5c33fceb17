// This is core/bank.cap in Go, with the same verdicts.
package bank

import "sync"

var m sync.Mutex
var balance = 1

//atomvet:atomic //= concrete
func Deposit(amount int) { m.Lock(); defer m.Unlock(); balance += amount }

//atomvet:atomic //= concrete
func Balance() int { m.Lock(); defer m.Unlock(); return balance }

//atomvet:atomic //= broken
func Withdraw(amount int) int {
	seen := Balance()
	m.Lock()
	defer m.Unlock()
	if seen <= amount {
		balance = 0
		return seen
	}
	balance -= amount
	return amount
}

//atomvet:atomic //= concrete
func WithdrawLocked(amount int) int {
	m.Lock()
	defer m.Unlock()
	taken := min(balance, amount)
	balance -= taken
	return taken
}
