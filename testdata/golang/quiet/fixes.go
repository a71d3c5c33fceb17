package quiet

import (
	"errors"
	"io"
	"sync"
	"sync/atomic"
)

type call struct {
	wg    sync.WaitGroup
	value int
}

type Flights struct {
	mu      sync.Mutex
	calls   map[string]*call
	results map[string]int
	keyed   map[string]*sync.Mutex
	conns   map[string]io.Closer
	pending []func()
	state   int
	refs    int
	current *call
	closed  bool
	size    atomic.Int64
	config  atomic.Pointer[map[string]int]
	last    atomic.Int64
}

func (f *Flights) Do(key string, work func() int) int {
	f.mu.Lock()
	if n, ok := f.results[key]; ok {
		f.mu.Unlock()
		return n
	}
	if c, ok := f.calls[key]; ok {
		f.mu.Unlock()
		c.wg.Wait()
		return c.value
	}
	c := new(call)
	c.wg.Add(1)
	f.calls[key] = c
	f.mu.Unlock()
	c.value = work()
	f.mu.Lock()
	f.results[key] = c.value
	delete(f.calls, key)
	f.mu.Unlock()
	c.wg.Done()
	return c.value
}

func (f *Flights) lockFor(key string) func() {
	f.mu.Lock()
	mu := f.keyed[key]
	if mu == nil {
		mu = new(sync.Mutex)
		f.keyed[key] = mu
	}
	f.mu.Unlock()
	mu.Lock()
	return mu.Unlock
}

func (f *Flights) result(key string) int       { f.mu.Lock(); defer f.mu.Unlock(); return f.results[key] }
func (f *Flights) setResult(key string, n int) { f.mu.Lock(); defer f.mu.Unlock(); f.results[key] = n }

func (f *Flights) Bump(key string) {
	defer f.lockFor(key)()
	f.setResult(key, f.result(key)+1)
}

func (f *Flights) Conn(key string, dial func() io.Closer) io.Closer {
	f.mu.Lock()
	c := f.conns[key]
	f.mu.Unlock()
	if c != nil {
		return c
	}
	c = dial()
	f.mu.Lock()
	defer f.mu.Unlock()
	if winner := f.conns[key]; winner != nil {
		c.Close()
		return winner
	}
	f.conns[key] = c
	return c
}

func (f *Flights) begin() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.state != 0 {
		return errors.New("busy")
	}
	f.state = 1
	return nil
}

func (f *Flights) Rebuild(key string) error {
	if err := f.begin(); err != nil {
		return err
	}
	f.setResult(key, f.result(key)*2)
	f.mu.Lock()
	f.state = 0
	f.mu.Unlock()
	return nil
}

func (f *Flights) Retire(work func(*call)) {
	f.mu.Lock()
	c := f.current
	f.mu.Unlock()
	if c == nil {
		return
	}
	work(c)
	f.mu.Lock()
	if f.current == c {
		f.current = nil
	}
	f.mu.Unlock()
}

func (f *Flights) Use(work func()) bool {
	f.mu.Lock()
	if f.closed {
		f.mu.Unlock()
		return false
	}
	f.refs++
	f.mu.Unlock()
	work()
	f.mu.Lock()
	f.refs--
	f.mu.Unlock()
	return true
}

func (f *Flights) Close() {
	f.mu.Lock()
	was := f.closed
	f.closed = true
	pending := f.pending
	f.pending = nil
	f.mu.Unlock()
	if !was {
		for _, run := range pending {
			run()
		}
	}
}

func (f *Flights) tryLater(run func()) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	if !f.closed {
		f.pending = append(f.pending, run)
	}
	return !f.closed
}

func (f *Flights) isClosed() bool { f.mu.Lock(); defer f.mu.Unlock(); return f.closed }

func (f *Flights) Later(run func()) {
	if f.isClosed() || !f.tryLater(run) {
		run()
	}
}

func (f *Flights) Configure(key string, n int) {
	f.mu.Lock()
	defer f.mu.Unlock()
	next := map[string]int{key: n}
	for k, v := range *f.config.Load() {
		next[k] = v
	}
	f.config.Store(&next)
}

func (f *Flights) Grow(n int64) bool {
	for {
		size := f.size.Load()
		if size+n > 100 {
			return false
		}
		if f.size.CompareAndSwap(size, size+n) {
			return true
		}
	}
}

func (f *Flights) Shrink(n int64) { f.size.Add(-n) }

func (f *Flights) Stamp(now int64) {
	if f.last.Load() != now {
		f.last.Store(now)
	}
}

type Memo struct{ lengths sync.Map }

func (m *Memo) Length(word string, measure func(string) int) int {
	n, ok := m.lengths.Load(word)
	if !ok {
		n = measure(word)
		m.lengths.Store(word, n)
	}
	return n.(int)
}
