package stale

import (
	"container/list"
	"context"
	"errors"
	"sync"
	"sync/atomic"
)

type Box[T any] struct {
	mu    sync.Mutex
	value T
}

func (b *Box[T]) Load() T   { b.mu.Lock(); defer b.mu.Unlock(); return b.value }
func (b *Box[T]) Store(v T) { b.mu.Lock(); defer b.mu.Unlock(); b.value = v }

type Meter struct {
	hits Box[int]
	name Box[string]
}

func (m *Meter) Hit() { m.hits.Store(m.hits.Load() + 1) } //= finding stale-read

type table interface {
	get(key string) (int, bool)
	put(key string, n int)
}

type memory struct {
	mu sync.RWMutex
	m  map[string]int
}

func (t *memory) lock()   { t.mu.Lock() }
func (t *memory) unlock() { t.mu.Unlock() }

func (t *memory) get(key string) (n int, ok bool) {
	t.mu.RLock()
	defer t.mu.RUnlock()
	n, ok = t.m[key]
	return
}

func (t *memory) put(key string, n int) { t.lock(); defer t.unlock(); t.m[key] = n }

type Counts struct{ table table }

func NewCounts() *Counts { return &Counts{&memory{m: map[string]int{}}} }

func (c *Counts) Add(key string) {
	n, _ := c.table.get(key)
	c.table.put(key, n+1) //= finding stale-read
}

type Seat struct {
	owner string
	taken bool
}

type Hall struct {
	mu     sync.RWMutex
	seats  map[int]*Seat
	rows   []Seat
	recent *list.List
	limit  int
	epoch  uint64
	users  map[string]*Seat
	owner  string
}

func (h *Hall) Book(n int, who string) error {
	h.mu.RLock()
	seat := h.seats[n]
	free := seat != nil && !seat.taken
	h.mu.RUnlock()
	if !free {
		return errors.New("taken")
	}
	h.mu.Lock()
	seat.taken = true //= finding stale-read
	seat.owner = who
	h.mu.Unlock()
	return nil
}

func (h *Hall) firstFree() int {
	h.mu.RLock()
	defer h.mu.RUnlock()
	for i := range h.rows {
		if !h.rows[i].taken {
			return i
		}
	}
	return -1
}

func (h *Hall) BookAny() int {
	i := h.firstFree()
	if i >= 0 {
		h.mu.Lock()
		h.rows[i].taken = true //= finding stale-read
		h.mu.Unlock()
	}
	return i
}

func (h *Hall) Note(s string) bool {
	h.mu.RLock()
	n := h.recent.Len()
	h.mu.RUnlock()
	if n >= h.limit {
		return false
	}
	h.mu.Lock()
	h.recent.PushBack(s) //= finding stale-read
	h.mu.Unlock()
	return true
}

func (h *Hall) Advance(to uint64) {
	h.mu.RLock()
	stale := to <= h.epoch
	h.mu.RUnlock()
	if !stale {
		h.mu.Lock()
		h.epoch = to //= finding stale-read
		h.mu.Unlock()
	}
}

func (h *Hall) validate(name string) error {
	h.mu.RLock()
	defer h.mu.RUnlock()
	if _, exists := h.users[name]; exists {
		return errors.New("exists")
	}
	return nil
}

func (h *Hall) SignUp(ctx context.Context, name string) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	default:
	}
	if err := h.validate(name); err != nil {
		return err
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	h.users[name] = &Seat{owner: name} //= finding stale-read
	return nil
}

func (h *Hall) Own(who string) bool {
	owner := func() string { h.mu.RLock(); defer h.mu.RUnlock(); return h.owner }()
	if owner != "" {
		return false
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	h.owner = who //= finding stale-read
	return true
}

type Lease struct {
	mu     sync.Mutex
	once   sync.Once
	tokens map[string]*Box[int]
	state  atomic.Int32
	slots  atomic.Int32
	stop   chan struct{}
	buffer []byte
	size   int
}

func (l *Lease) Token(name string) *Box[int] {
	l.once.Do(func() { l.tokens = map[string]*Box[int]{} })
	l.mu.Lock()
	token := l.tokens[name]
	l.mu.Unlock()
	if token == nil {
		token = &Box[int]{}
		l.mu.Lock()
		l.tokens[name] = token //= finding stale-read
		l.mu.Unlock()
	}
	return token
}

func (l *Lease) Stop() {
	switch l.state.Load() {
	case 1:
		l.state.Store(2) //= finding stale-read
		close(l.stop)
	case 2:
		println("stopped")
	}
}

func (l *Lease) hasSlot() bool { return l.slots.Load() > 0 }

func (l *Lease) Take() bool {
	if l.hasSlot() {
		l.slots.Add(-1) //= finding stale-read
		return true
	}
	return false
}

func (l *Lease) Halt() {
	l.mu.Lock()
	stop := l.stop
	l.mu.Unlock()
	if stop != nil {
		close(stop)
		l.mu.Lock()
		l.stop = nil //= finding stale-read
		l.mu.Unlock()
	}
}

func (l *Lease) growLocked(fill func() []byte) {
	if l.buffer != nil {
		return
	}
	l.mu.Unlock()
	filled := fill()
	l.mu.Lock()
	l.buffer = append(l.buffer, filled...) //= finding stale-read
}

func (l *Lease) slowly(work func()) {
	l.mu.Unlock()
	defer l.mu.Lock()
	work()
}

func (l *Lease) Resize(fill func() []byte, work func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.growLocked(fill)
}

func (l *Lease) Double(work func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	size := l.size
	l.slowly(work)
	l.size = 2 * size //= finding stale-read
}

type Future struct {
	mu      sync.Mutex
	result  *int
	waiters []chan int
}

func (f *Future) Resolve(n int) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.result = &n
	for _, w := range f.waiters {
		w <- n
	}
	f.waiters = f.waiters[:0]
}

func (f *Future) Await() int {
	f.mu.Lock()
	result := f.result
	f.mu.Unlock()
	if result != nil {
		return *result
	}
	w := make(chan int, 1)
	f.mu.Lock()
	f.waiters = append(f.waiters, w) //= finding stale-read
	f.mu.Unlock()
	return <-w
}

type Latch struct {
	mu      sync.Mutex
	changed *sync.Cond
	open    bool
	pending int
	value   *Seat
}

func NewLatch() *Latch { l := &Latch{}; l.changed = sync.NewCond(&l.mu); return l }

func (l *Latch) Set(s *Seat) { l.mu.Lock(); l.value = s; l.mu.Unlock(); l.changed.Broadcast() }
func (l *Latch) Clear()      { l.mu.Lock(); l.value = nil; l.mu.Unlock() }
func (l *Latch) Open()       { l.mu.Lock(); l.open = true; l.mu.Unlock(); l.changed.Broadcast() }

func (l *Latch) Owner() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.value == nil {
		l.changed.Wait()
	}
	return l.value.owner //= finding stale-read
}

func (l *Latch) isOpen() bool { l.mu.Lock(); defer l.mu.Unlock(); return l.open }

func (l *Latch) Pass() {
	if !l.isOpen() {
		l.mu.Lock()
		l.changed.Wait() //= finding stale-read
		l.mu.Unlock()
	}
}
