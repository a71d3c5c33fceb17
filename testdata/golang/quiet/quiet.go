// Package quiet holds correct idioms that lock twice. Nothing in it is reported.
package quiet

import (
	"errors"
	"regexp"
	"sync"
	"sync/atomic"
	"syscall"
	"time"
)

type Store struct {
	mu, writer sync.RWMutex
	values     map[string]int
	patterns   map[string]*regexp.Regexp
	queue      []string
	version    int
	total      int
	flushing   bool
	dirty      bool
	level      int
	err        error
	turn       chan struct{}
}

func (s *Store) Get(key string) int    { s.mu.RLock(); defer s.mu.RUnlock(); return s.values[key] }
func (s *Store) set(key string, n int) { s.mu.Lock(); defer s.mu.Unlock(); s.values[key] = n }

func (s *Store) AddUnderOuterLock(key string) {
	s.writer.Lock()
	defer s.writer.Unlock()
	s.add(key)
	s.set(key, s.Get(key)+1)
}

func (s *Store) add(key string) { s.set(key, s.Get(key)+1) }

func (s *Store) AddInTurn(key string) {
	s.turn <- struct{}{}
	s.set(key, s.Get(key)+1)
	<-s.turn
}

func (s *Store) Optimistic(change func(int) int) {
	for {
		s.mu.RLock()
		version, total := s.version, s.total
		s.mu.RUnlock()
		next := change(total)
		s.mu.Lock()
		if s.version == version {
			s.total, s.version = next, version+1
			s.mu.Unlock()
			return
		}
		s.mu.Unlock()
	}
}

func (s *Store) replace(key string, old, next int) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.values[key] != old {
		return false
	}
	s.values[key] = next
	return true
}

func (s *Store) Retry(key string) {
	for {
		if old := s.Get(key); s.replace(key, old, old+1) {
			return
		}
	}
}

func (s *Store) Pattern(text string) (*regexp.Regexp, error) {
	s.mu.RLock()
	compiled, ok := s.patterns[text]
	s.mu.RUnlock()
	if ok {
		return compiled, nil
	}
	compiled, err := regexp.Compile(text)
	if err != nil {
		return nil, err
	}
	s.mu.Lock()
	s.patterns[text] = compiled
	s.mu.Unlock()
	return compiled, nil
}

func (s *Store) Forget(text string) {
	s.mu.RLock()
	_, ok := s.patterns[text]
	s.mu.RUnlock()
	if ok {
		s.mu.Lock()
		delete(s.patterns, text)
		s.mu.Unlock()
	}
}

func (s *Store) Push(item string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.queue = append(s.queue, item)
}

func (s *Store) Flush(send func([]string) error) {
	s.mu.Lock()
	if s.flushing {
		s.mu.Unlock()
		return
	}
	s.flushing = true
	batch := s.queue
	s.mu.Unlock()
	err := send(batch)
	s.mu.Lock()
	if err == nil {
		s.queue = s.queue[len(batch):]
	}
	s.flushing = false
	s.mu.Unlock()
}

func (s *Store) TakeAll(send func([]string) error) {
	s.mu.Lock()
	batch := s.queue
	s.queue = nil
	s.mu.Unlock()
	if send(batch) != nil {
		s.mu.Lock()
		s.queue = append(batch, s.queue...)
		s.mu.Unlock()
	}
}

func (s *Store) Each(visit func(string)) {
	s.mu.RLock()
	snapshot := s.queue
	s.mu.RUnlock()
	for _, item := range snapshot {
		visit(item)
	}
}

func (s *Store) empty() bool { s.mu.RLock(); defer s.mu.RUnlock(); return len(s.queue) == 0 }

func (s *Store) tryPop() (string, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.queue) == 0 {
		return "", false
	}
	first := s.queue[0]
	s.queue = s.queue[1:]
	return first, true
}

func (s *Store) Drain(use func(string)) {
	for !s.empty() {
		if item, ok := s.tryPop(); ok {
			use(item)
		}
	}
}

func (s *Store) Touch() {
	s.mu.RLock()
	dirty := s.dirty
	s.mu.RUnlock()
	if !dirty {
		s.mu.Lock()
		s.dirty = true
		s.mu.Unlock()
	}
}

func (s *Store) Level() int     { s.mu.RLock(); defer s.mu.RUnlock(); return s.level }
func (s *Store) SetLevel(n int) { s.mu.Lock(); defer s.mu.Unlock(); s.level = n }

func (s *Store) Quietly(f func()) {
	old := s.Level()
	s.SetLevel(0)
	defer s.SetLevel(old)
	f()
}

func Copy(to, from *Store) { to.SetLevel(from.Level() + 1) }

func NewStore() *Store {
	s := &Store{}
	s.SetLevel(s.Level() + 1)
	return s
}

type Pipe struct{ in, out Store }

func (p *Pipe) Forward() { p.out.SetLevel(p.in.Level() + 1) }

func (s *Store) Try(work func() error) error {
	s.mu.Lock()
	failed := s.err
	s.mu.Unlock()
	if failed != nil {
		return failed
	}
	err := work()
	if err != nil {
		s.mu.Lock()
		s.err = err
		s.mu.Unlock()
	}
	return err
}

var unsupported atomic.Bool

func Fast(call func() syscall.Errno) error {
	if unsupported.Load() {
		return errors.ErrUnsupported
	}
	if errno := call(); errno == syscall.ENOSYS {
		unsupported.Store(true)
		return errors.ErrUnsupported
	}
	return nil
}

// A Ticker's one goroutine is the only writer of beats, and the only consumer of jobs.
type Ticker struct {
	beats atomic.Int64
	mu    sync.Mutex
	jobs  int
}

func NewTicker() *Ticker {
	t := &Ticker{}
	go t.run()
	return t
}

func (t *Ticker) Beats() int64 { return t.beats.Load() }
func (t *Ticker) Submit()      { t.mu.Lock(); t.jobs++; t.mu.Unlock() }

func (t *Ticker) run() {
	for range time.Tick(time.Second) {
		t.beats.Store(t.beats.Load() + 1)
		t.mu.Lock()
		waiting := t.jobs > 0
		t.mu.Unlock()
		if waiting {
			t.mu.Lock()
			t.jobs--
			t.mu.Unlock()
		}
	}
}

type Limiter struct {
	mu     sync.Mutex
	used   atomic.Int32
	closed atomic.Bool
	once   sync.Once
	done   chan struct{}
	waits  []func()
}

func (l *Limiter) Enter() bool {
	if l.used.Load() >= 8 {
		return false
	}
	if l.used.Add(1) > 8 {
		l.used.Add(-1)
		return false
	}
	return true
}

func (l *Limiter) Close() {
	if l.closed.Load() || l.closed.Swap(true) {
		return
	}
	close(l.done)
}

func (l *Limiter) CloseOnce() {
	if !l.closed.Load() {
		l.once.Do(func() {
			l.closed.Store(true)
			close(l.done)
		})
	}
}

func (l *Limiter) Shut() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.closed.Store(true)
	l.waits = nil
}

func (l *Limiter) Await(f func()) bool {
	if l.closed.Load() {
		return false
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.closed.Load() {
		return false
	}
	l.waits = append(l.waits, f)
	return true
}

func (l *Limiter) Leave(last func()) {
	if l.used.Add(-1) == 0 {
		last()
	}
}

type Barrier struct {
	mu             sync.Mutex
	cond           *sync.Cond
	waiting, round int
}

func NewBarrier() *Barrier {
	b := &Barrier{}
	b.cond = sync.NewCond(&b.mu)
	return b
}

func (b *Barrier) Await(parties int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	round := b.round
	if b.waiting++; b.waiting == parties {
		b.waiting, b.round = 0, round+1
		b.cond.Broadcast()
		return
	}
	for round == b.round {
		b.cond.Wait()
	}
}

// Handing a lock over is no misuse.
func (b *Barrier) Hold() (release func()) {
	b.mu.Lock()
	return b.mu.Unlock
}

// Backlog has one consumer, which takes off what it has dealt with.
type Backlog struct{ bytes atomic.Int64 }

func (b *Backlog) Grow(n int64) { b.bytes.Add(n) }

func NewBacklog(tick <-chan time.Time, flush func(int64)) *Backlog {
	b := &Backlog{}
	go func() {
		for range tick {
			n := b.bytes.Load()
			flush(n)
			b.bytes.Add(-n)
		}
	}()
	return b
}
