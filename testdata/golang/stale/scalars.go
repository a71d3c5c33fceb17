package stale

import (
	"errors"
	"io"
	"sync"
	"sync/atomic"
)

type Account struct {
	mu      sync.Mutex
	balance int
	frozen  bool
	reads   int
}

func (a *Account) Balance() int {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.reads++
	return a.balance
}

func (a *Account) take(n int) error {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.frozen {
		return errors.New("frozen")
	}
	a.balance -= n
	return nil
}

func (a *Account) Withdraw(n int) error {
	if a.Balance() < n {
		return errors.New("too little")
	}
	return a.take(n) //= finding stale-read
}

func (a *Account) locked(f func()) {
	a.mu.Lock()
	defer a.mu.Unlock()
	f()
}

func (a *Account) Double() {
	var old int
	a.locked(func() { old = a.balance })
	a.locked(func() { a.balance = 2 * old }) //= finding stale-read
}

func (a *Account) Update(change func(int) int) {
	next := change(a.Balance())
	a.mu.Lock()
	a.balance = next //= finding stale-read
	a.mu.Unlock()
}

type Settings struct{ Retries, Depth int }

type Service struct {
	mu       sync.RWMutex
	settings Settings
	state    int
	closed   bool
	events   chan string
	writer   io.WriteCloser
	clients  map[string]io.Closer
	cancel   func()
}

func (s *Service) Settings() Settings {
	s.mu.RLock()
	defer s.mu.RUnlock()
	return s.settings
}

func (s *Service) SetSettings(all Settings) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.settings = all
}

func (s *Service) SetDepth(depth int) {
	all := s.Settings()
	all.Depth = depth
	s.SetSettings(all) //= finding stale-read
}

const (
	idle = iota
	running
)

func (s *Service) getState() int  { s.mu.RLock(); defer s.mu.RUnlock(); return s.state }
func (s *Service) setState(n int) { s.mu.Lock(); s.state = n; s.mu.Unlock() }

func (s *Service) Start(run func()) {
	if s.getState() != idle {
		return
	}
	s.setState(running) //= finding stale-read
	go run()
}

func (s *Service) isClosed() bool {
	s.mu.RLock()
	defer s.mu.RUnlock()
	return s.closed
}

func (s *Service) Close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.closed = true
	s.writer, s.cancel = nil, nil
	close(s.events)
	for _, c := range s.clients {
		c.Close()
	}
}

func (s *Service) Emit(event string) {
	if !s.isClosed() {
		s.events <- event //= finding stale-read
	}
}

func (s *Service) Track(name string, c io.Closer) error {
	if s.isClosed() {
		return io.ErrClosedPipe
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.clients[name] = c //= finding stale-read
	return nil
}

func (s *Service) connected() bool {
	s.mu.RLock()
	defer s.mu.RUnlock()
	return s.writer != nil
}

func (s *Service) Write(p []byte) {
	if s.connected() {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.writer.Write(p) //= finding stale-read
	}
}

func (s *Service) Cancel() {
	if s.isClosed() {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.cancel() //= finding stale-read
}

type Gauges struct {
	peak, pending atomic.Int64
	active        int32
	busy          atomic.Bool
	hooks         atomic.Value
	table         atomic.Pointer[map[string]int]
	session       atomic.Pointer[Account]
}

func (g *Gauges) Observe(n int64) {
	g.pending.Add(n)
	if n > g.peak.Load() {
		g.peak.Store(n) //= finding stale-read
	}
}

func (g *Gauges) Collect() int64 {
	n := g.pending.Load()
	g.pending.Store(0) //= finding stale-read
	return n
}

func (g *Gauges) Leave(last func()) {
	atomic.AddInt32(&g.active, -1)
	if atomic.LoadInt32(&g.active) == 0 { //= finding stale-read
		last()
	}
}

func (g *Gauges) Spin(work func()) {
	for g.busy.Load() {
	}
	g.busy.Store(true) //= finding stale-read
	work()
	g.busy.Store(false)
}

func (g *Gauges) Hook(f func()) {
	old, _ := g.hooks.Load().([]func())
	g.hooks.Store(append(old[:len(old):len(old)], f)) //= finding stale-read
}

func (g *Gauges) Put(key string, n int) {
	next := map[string]int{key: n}
	for k, v := range *g.table.Load() {
		next[k] = v
	}
	g.table.Store(&next) //= finding stale-read
}

func (g *Gauges) Session() *Account {
	if g.session.Load() == nil {
		g.session.Store(new(Account)) //= finding stale-read
	}
	return g.session.Load()
}

var (
	registryMu sync.Mutex
	instance   *Service
)

func current() *Service {
	registryMu.Lock()
	defer registryMu.Unlock()
	return instance
}

func Instance() *Service {
	if s := current(); s != nil {
		return s
	}
	s := &Service{}
	registryMu.Lock()
	instance = s //= finding stale-read
	registryMu.Unlock()
	return s
}

type Semaphore struct {
	cond *sync.Cond
	free int
}

func NewSemaphore(n int) *Semaphore { return &Semaphore{sync.NewCond(&sync.Mutex{}), n} }

func (s *Semaphore) waitForSlot() {
	s.cond.Wait()
}

func (s *Semaphore) Take() {
	s.cond.L.Lock()
	if s.free == 0 {
		s.waitForSlot()
	}
	s.free-- //= finding stale-read
	s.cond.L.Unlock()
}

func (s *Semaphore) Give() {
	s.cond.L.Lock()
	s.free++
	s.cond.L.Unlock()
	s.cond.Signal()
}

type handle struct{ refs int }

type Handles struct {
	mu   sync.Mutex
	open map[string]*handle
}

func (h *Handles) find(name string) *handle {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.open[name]
}

func (h *Handles) Retain(name string) *handle {
	found := h.find(name)
	if found != nil {
		h.mu.Lock()
		found.refs++ //= finding stale-read
		h.mu.Unlock()
	}
	return found
}

func (h *Handles) Release(name string, found *handle) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if found.refs--; found.refs == 0 {
		delete(h.open, name)
	}
}

func Count(workers int) int {
	var mu sync.Mutex
	var wg sync.WaitGroup
	total := 0
	for range workers {
		wg.Go(func() {
			mu.Lock()
			seen := total
			mu.Unlock()
			mu.Lock()
			total = seen + 1 //= finding stale-read
			mu.Unlock()
		})
	}
	wg.Wait()
	return total
}
