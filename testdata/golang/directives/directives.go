// Package directives has each directive, kept and broken.
package directives

import (
	"sync"
	"sync/atomic"
)

type Ledger struct {
	mu sync.RWMutex
	//atomvet:guarded_by mu
	total int
	// +checklocks:mu
	entries map[string]int
	latest  int //atomvet:write_guarded_by mu
	hits    int //atomvet:unstable
}

func NewLedger() *Ledger { return &Ledger{total: 1, entries: map[string]int{}} }

//atomvet:requires l.mu
func (l *Ledger) add(n int) { l.total += n }

// +checklocks:l.mu
func (l *Ledger) EnterLocked(name string) { l.entries[name]++ }

func (l *Ledger) Add(n int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.add(n)
	l.EnterLocked("add")
	l.latest = n
}

func (l *Ledger) Latest() int { return l.latest }

type Careless struct {
	mu sync.RWMutex
	n  int         //atomvet:guarded_by mu
	m  map[int]int // +checklocks:mu
}

//atomvet:requires c.mu
func (c *Careless) bump() { c.n++ }

func (c *Careless) Bump()     { c.bump() }   //= finding missing-lock
func (c *Careless) Peek() int { return c.n } //= finding unguarded-access

func (c *Careless) Enter() {
	c.mu.RLock()
	defer c.mu.RUnlock()
	c.m[0] = 1 //= finding unguarded-access
}

func (c *Careless) Twice() {
	c.mu.Lock()
	c.mu.Lock() //= finding lock-misuse
	c.mu.Unlock()
}

type Mismatched struct{ mu sync.RWMutex }

func (m *Mismatched) Unheld() { m.mu.Unlock() } //= finding lock-misuse

func (m *Mismatched) OtherMode() {
	m.mu.RLock()
	m.mu.Unlock() //= finding lock-misuse
}

var (
	namesMu sync.Mutex
	names   []string //atomvet:guarded_by namesMu
	_       = len(names)
)

func Names() int { return len(names) } //= finding unguarded-access

type Meter struct {
	mu    sync.Mutex
	total int
	calls int //atomvet:unstable
	spin  atomic.Bool
	ready atomic.Bool
}

//atomvet:atomic //= abstract
func (m *Meter) Counted() {
	m.calls++
	m.mu.Lock()
	m.total++
	m.mu.Unlock()
}

//atomvet:pure //= verified
func (m *Meter) Total() int {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.total
}

//atomvet:pure //= unproved
func (m *Meter) Reset() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.total = 0
}

//atomvet:atomic //= abstract
func (m *Meter) Prepare() {
	//atomvet:pure //= verified
	if m.ready.Load() {
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.total == 0 {
		m.total = 1
		m.ready.Store(true)
	}
}

//atomvet:atomic //= verified
func (m *Meter) Spin() {
	//atomvet:pure //= verified
	for {
		switch {
		case m.spin.CompareAndSwap(false, true):
			return
		default:
			continue
		}
	}
}

func (m *Meter) Blocks(rounds []int) {
	run := func() {
		//atomvet:atomic //= unproved
		for range rounds {
			//atomvet:atomic //= verified
			{
				m.mu.Lock()
				m.total++
				m.mu.Unlock()
			}
		}
	}
	run()
	//atomvet:pure //= unproved
	for !m.ready.Load() {
		if m.spin.Swap(true) {
			continue
		}
		break
	}
}

var hits atomic.Int32

func ReturnIsInTheBlock() int32 {
	//atomvet:atomic //= unproved
	{
		hits.Add(1)
		return hits.Load() //= finding stale-read
	}
}

func AfterALabel() {
again:
	//atomvet:atomic //= unproved
	if hits.Add(1) > 0 {
		goto again
	}
}

func (m *Meter) Accepted() {
	if !m.ready.Load() {
		m.ready.Store(true) //atomvet:ignore callers take turns
		m.Reset()
	}
}

// AcceptedWhole is ignored from top to bottom.
//
//atomvet:ignore callers take turns
func (m *Meter) AcceptedWhole() {
	if !m.ready.Load() {
		m.ready.Store(true)
		m.Reset()
	}
}

//atomvet:ignore there is nothing here //= finding bad-ignore
func Nothing() {}
