// Package broken holds claims that some run breaks, each by a way that an extractor could overlook.
package broken

import (
	"encoding/json"
	"iter"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
)

type Leaky struct {
	mu     sync.Mutex
	counts map[string]int
}

func (l *Leaky) all() map[string]int { l.mu.Lock(); defer l.mu.Unlock(); return l.counts }
func (l *Leaky) Reset()              { l.all()["x"] = 0 }

//atomvet:atomic //= broken
func (l *Leaky) Add() { l.mu.Lock(); l.counts["x"]++; l.mu.Unlock() }

type Pointed struct {
	mu   sync.Mutex
	a, b int
}

func zero(p *int)         { *p = 0 }
func (p *Pointed) Reset() { zero(&p.a) }
func (p *Pointed) Load(text []byte) {
	json.Unmarshal(text, &p.b)
}

//atomvet:atomic //= broken
func (p *Pointed) AddA() { p.mu.Lock(); p.a++; p.mu.Unlock() }

//atomvet:atomic //= broken
func (p *Pointed) AddB() { p.mu.Lock(); p.b++; p.mu.Unlock() }

type half struct {
	mu sync.Mutex
	n  int
}

type Twins struct{ left, right half }

func (t *Twins) Right() { t.right.mu.Lock(); t.right.n++; t.right.mu.Unlock() }

//atomvet:atomic //= broken
func (t *Twins) WrongLock() { t.left.mu.Lock(); t.right.n++; t.left.mu.Unlock() }

type Pair struct {
	mu sync.Mutex
	n  int
}

//atomvet:atomic //= broken
func (p *Pair) OtherObject(q *Pair) { p.mu.Lock(); q.n++; p.mu.Unlock() }

type Reader struct {
	mu sync.RWMutex
	n  int
	m  int
}

//atomvet:atomic //= broken
func (r *Reader) WritesUnderReadLock() { r.mu.RLock(); r.n++; r.mu.RUnlock() }

//atomvet:atomic //= broken
func (r *Reader) WritesUnderReadLocker() {
	l := r.mu.RLocker()
	l.Lock()
	r.m++
	l.Unlock()
}

type ByValue struct {
	mu sync.Mutex
	m  map[int]int
}

//atomvet:atomic //= broken
func (v ByValue) CopiesItsLock() { v.mu.Lock(); v.m[0]++; v.mu.Unlock() }

type Sharing struct {
	mu sync.Mutex
	m  map[int]int
}

func (s *Sharing) Twin() *Sharing { return &Sharing{m: s.m} }

//atomvet:atomic //= broken
func (s *Sharing) Add() { s.mu.Lock(); s.m[0]++; s.mu.Unlock() }

type totals struct{ n int }

type Whole struct {
	mu sync.Mutex
	t  totals
}

func (w *Whole) Reset() { w.t = totals{} }

//atomvet:atomic //= broken
func (w *Whole) Add() { w.mu.Lock(); w.t.n++; w.mu.Unlock() }

type Late struct {
	mu         sync.Mutex
	a, b, c, d int
	hooks      []func()
}

func (l *Late) Spawn() { l.mu.Lock(); go func() { l.a = 0 }(); l.mu.Unlock() }
func (l *Late) Defer() { l.mu.Lock(); defer func() { l.b = 0 }(); defer l.mu.Unlock() }
func (l *Late) Hook()  { l.mu.Lock(); l.clear(); l.hooks = append(l.hooks, l.clear); l.mu.Unlock() }
func (l *Late) clear() { l.c = 0 }

type resetter interface{ reset() }

func (l *Late) reset()  { l.d = 0 }
func (l *Late) Locked() { l.mu.Lock(); l.reset(); l.mu.Unlock() }
func Reset(r resetter)  { r.reset() }

//atomvet:atomic //= broken
func (l *Late) A() { l.mu.Lock(); l.a++; l.mu.Unlock() }

//atomvet:atomic //= broken
func (l *Late) B() { l.mu.Lock(); l.b++; l.mu.Unlock() }

//atomvet:atomic //= broken
func (l *Late) C() { l.mu.Lock(); l.c++; l.mu.Unlock() }

//atomvet:atomic //= broken
func (l *Late) D() { l.mu.Lock(); l.d++; l.mu.Unlock() }

type Steps struct {
	n, m  atomic.Int64
	ch    chan int
	table sync.Map
	items []int
	keys  map[int]int
}

//atomvet:atomic //= broken
func (s *Steps) TwoAtomics() { s.n.Add(1); s.m.Add(1) }

//atomvet:atomic //= broken
func (s *Steps) TwoSends() { s.ch <- 1; s.ch <- 2 }

//atomvet:atomic //= broken
func (s *Steps) Select() {
	select {
	case v := <-s.ch:
		s.n.Store(int64(v))
	default:
	}
}

//atomvet:atomic //= broken
func (s *Steps) Callback(f func()) { f() }

//atomvet:atomic //= broken
func (s *Steps) DeferInLoop() {
	for range 2 {
		defer s.n.Add(1)
	}
}

//atomvet:atomic //= broken
func (s *Steps) BoxedZero() {
	var zero any = 0
	if zero != nil {
		s.n.Add(1)
		s.n.Add(1)
	}
}

//atomvet:atomic //= broken
func (s *Steps) Wraps() {
	n := uint8(255)
	if n++; n == 0 {
		s.n.Add(1)
		s.n.Add(1)
	}
}

func (s *Steps) fail() { s.n.Add(1); s.n.Add(1); panic("late") }

//atomvet:atomic //= broken
func (s *Steps) Recovers() {
	defer func() { recover() }()
	s.fail()
}

func (s *Steps) twice() iter.Seq[int] { return func(yield func(int) bool) { _ = yield(1) && yield(2) } }

//atomvet:atomic //= broken
func (s *Steps) RangesOverFunction() {
	for range s.twice() {
		s.n.Add(1)
	}
}

//atomvet:atomic //= broken
func (s *Steps) RangesOverMap() (n int) {
	s.table.Range(func(_, _ any) bool { n++; return true })
	return n
}

//atomvet:atomic //= broken
func (s *Steps) OtherKey(a, b string) {
	for {
		old, _ := s.table.Load(a)
		if s.table.CompareAndSwap(b, old, 1) {
			return
		}
	}
}

func (s *Steps) Scribble() { s.items[0], s.keys[0] = 1, 1 }

//atomvet:atomic //= broken
func (s *Steps) Clones() []int { return slices.Clone(s.items) }

//atomvet:atomic //= broken
func (s *Steps) Keys() []int { return slices.Collect(maps.Keys(s.keys)) }

type Striped struct {
	locks [2]sync.Mutex
	m     map[int]int
	cells [2]int
}

//atomvet:atomic //= broken
func (s *Striped) LockForEachKey(k int) { s.locks[k].Lock(); s.m[k]++; s.locks[k].Unlock() }

//atomvet:atomic //= broken
func (s *Striped) Shifted(k int) { s.locks[k].Lock(); s.cells[1:][k]++; s.locks[k].Unlock() }
func (s *Striped) Plain(k int)   { s.locks[k].Lock(); s.cells[k]++; s.locks[k].Unlock() }

type Swapped struct {
	mu *sync.Mutex
	n  int
}

func (s *Swapped) Renew() { s.mu = new(sync.Mutex) }

//atomvet:atomic //= broken
func (s *Swapped) Add() { mu := s.mu; mu.Lock(); s.n++; mu.Unlock() }

var shared int

//atomvet:atomic //= broken
func LocalLock() {
	var mu sync.Mutex
	mu.Lock()
	shared++
	mu.Unlock()
}

//atomvet:atomic //= broken
func Parameter(m map[string]int) { m["x"]++ }

//atomvet:atomic //= broken
func Captured() (n int) {
	go func() { n = 1 }()
	return n + n
}

//atomvet:atomic //= broken
func neverCalled(p *Pair) { p.n++ }

type plain struct {
	mu sync.Mutex
	n  int
}

type Converted struct {
	mu sync.Mutex
	n  int
}

func (c *Converted) Reset() { (*plain)(c).n = 0 }

//atomvet:atomic //= broken
func (c *Converted) Add() { c.mu.Lock(); c.n++; c.mu.Unlock() }

type item struct{ n int }

type Elements struct {
	mu    sync.Mutex
	items []item
	once  sync.Once
	value int
	early int
}

func (e *Elements) Wipe() { clear(e.items) }

//atomvet:atomic //= broken
func (e *Elements) Add() { e.mu.Lock(); e.items[0].n++; e.mu.Unlock() }

//atomvet:atomic //= broken
func (e *Elements) WritesAfterOnce() {
	e.once.Do(func() { e.value = 1 })
	e.value++
}

//atomvet:atomic //= broken
func (e *Elements) ReadsBeforeOnce() int {
	before := e.early
	e.once.Do(func() { e.early = 1 })
	return e.early - before
}

type box struct{ m map[int]int }

func (b *box) keep() {}

//atomvet:atomic //= broken
func Adopts(m map[int]int) {
	b := &box{m}
	b.keep()
	b.m[0]++
}

type Sometimes struct {
	once, other sync.Once
	a, b        int
}

//atomvet:atomic //= broken
func (s *Sometimes) SkipsOnce(first bool) int {
	if first {
		s.once.Do(func() { s.a = 1 })
	}
	return s.a - s.a
}

func (s *Sometimes) Prepare() { s.once.Do(func() { s.b = 1 }) }

//atomvet:atomic //= broken
func (s *Sometimes) OtherOnce() int {
	s.other.Do(func() {})
	return s.b - s.b
}
