// Package proved holds claims that must be verified.
package proved

import (
	"container/list"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sort"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

//atomvet:atomic //= concrete
type Account struct {
	mu      sync.RWMutex
	balance int
	history []int
	stats   struct{ deposits, withdrawals int }
	opened  time.Time
}

func NewAccount(n int) (*Account, error) {
	if n < 0 {
		return nil, errors.New("negative")
	}
	a := &Account{opened: time.Now(), history: make([]int, 0, 8)}
	a.record(n)
	return a, nil
}

func (a *Account) record(n int) {
	a.balance += n
	a.history = append(a.history, n)
}

func (a *Account) Deposit(n int) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.stats.deposits++
	a.record(n)
}

func (a *Account) Withdraw(n int) (err error) {
	a.mu.Lock()
	defer func() {
		if err == nil {
			a.stats.withdrawals++
		}
		a.mu.Unlock()
	}()
	if n > a.balance {
		return fmt.Errorf("%d is more than %d", n, a.balance)
	}
	a.record(-n)
	return nil
}

func (a *Account) History() []int {
	a.mu.RLock()
	defer a.mu.RUnlock()
	return slices.Clone(a.history)
}

func (a *Account) Age() time.Duration { return time.Since(a.opened) }

func (a *Account) TryBalance() (int, bool) {
	if !a.mu.TryRLock() {
		return 0, false
	}
	defer a.mu.RUnlock()
	return a.balance, true
}

func (a *Account) locked(f func()) {
	a.mu.Lock()
	defer a.mu.Unlock()
	f()
}

func (a *Account) Double() { a.locked(func() { a.record(a.balance) }) }

func (a *Account) MustWithdraw(n int) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if n > a.balance {
		panic("too little")
	}
	a.balance -= n
}

func (a *Account) Sum(wanted bool) (sum int) {
	if wanted {
		a.mu.RLock()
		defer a.mu.RUnlock()
		for n := range slices.Values(a.history) {
			sum += n
		}
	}
	return sum
}

type set map[string]bool

func (s set) add(key string) { s[key] = true }

//atomvet:atomic //= concrete
type Index[V any] struct {
	sync.Mutex
	values map[string]V
	seen   set
	order  *list.List
	log    strings.Builder
}

func NewIndex[V any]() *Index[V] {
	return &Index[V]{values: map[string]V{}, seen: set{}, order: list.New()}
}

func (x *Index[V]) Put(key string, v V) {
	x.Lock()
	defer x.Unlock()
	if _, known := x.values[key]; !known {
		x.order.PushBack(key)
	}
	x.values[key] = v
	x.seen.add(key)
	x.log.WriteString(key)
}

func (x *Index[V]) Keys() []string {
	x.Lock()
	var keys []string
	for key := range x.values {
		keys = append(keys, key)
	}
	x.Unlock()
	sort.Slice(keys, func(i, j int) bool { return keys[i] < keys[j] })
	return keys
}

func (x *Index[V]) Sorted() []string {
	x.Lock()
	defer x.Unlock()
	return slices.Sorted(maps.Keys(x.values))
}

func (x *Index[V]) Clear() {
	x.Lock()
	defer x.Unlock()
	x.values = make(map[string]V)
}

//atomvet:atomic //= concrete
type Queue struct {
	mu       sync.Mutex
	notEmpty *sync.Cond
	notFull  sync.Cond
	items    []string
}

func NewQueue() *Queue {
	q := &Queue{}
	q.notEmpty = sync.NewCond(&q.mu)
	q.notFull.L = &q.mu
	return q
}

func (q *Queue) Put(item string) {
	q.notFull.L.Lock()
	for len(q.items) >= 8 {
		q.notFull.Wait()
	}
	q.items = append(q.items, item)
	q.notEmpty.Signal()
	q.mu.Unlock()
}

func (q *Queue) empty() bool { return len(q.items) == 0 }

func (q *Queue) Take() string {
	q.mu.Lock()
	defer q.mu.Unlock()
	for q.empty() {
		q.notEmpty.Wait()
	}
	item := q.items[0]
	q.items = q.items[1:]
	q.notFull.Broadcast()
	return item
}

//atomvet:atomic //= concrete
type Gate struct {
	cond *sync.Cond
	free int
}

func NewGate() *Gate { return &Gate{cond: sync.NewCond(new(sync.Mutex))} }

func (g *Gate) Enter() {
	g.cond.L.Lock()
	defer g.cond.L.Unlock()
	for g.free == 0 {
		g.cond.Wait()
	}
	g.free--
}

type node struct {
	next  *node
	value int
}

//atomvet:atomic //= concrete
type Lockless struct {
	peak  atomic.Int64
	count int32
	top   atomic.Pointer[node]
	table sync.Map
}

func (l *Lockless) Observe(n int64) {
	for {
		old := l.peak.Load()
		if l.peak.CompareAndSwap(old, max(old, n)) {
			return
		}
	}
}

func (l *Lockless) Increment() int32 {
	for {
		old := atomic.LoadInt32(&l.count)
		if old == 100 {
			return old
		}
		if atomic.CompareAndSwapInt32(&l.count, old, old+1) {
			return old + 1
		}
	}
}

func (l *Lockless) Push(value int) {
	n := &node{value: value}
	for {
		top := l.top.Load()
		n.next = top
		if l.top.CompareAndSwap(top, n) {
			return
		}
	}
}

func (l *Lockless) Pop() int {
	for {
		top := l.top.Load()
		if top == nil {
			return 0
		}
		if l.top.CompareAndSwap(top, top.next) {
			return top.value
		}
	}
}

func (l *Lockless) Claim(key string) bool {
	_, taken := l.table.LoadOrStore(key, true)
	return !taken
}

type shard struct {
	mu     sync.Mutex
	counts map[string]int
}

//atomvet:atomic //= concrete
type Sharded struct {
	shards [4]shard
	locks  [4]sync.Mutex
	totals [4]int
}

func (s *Sharded) Add(key string) {
	i := len(key) % 4
	s.shards[i].mu.Lock()
	s.shards[i].counts[key]++
	s.shards[i].mu.Unlock()
}

func (s *Sharded) Total(i int) {
	s.locks[i].Lock()
	defer s.locks[i].Unlock()
	s.totals[i]++
}

//atomvet:atomic //= concrete
type Borrowed struct {
	mu     *sync.Mutex
	locker sync.Locker
	a, b   int
}

func NewBorrowed(l sync.Locker) *Borrowed { return &Borrowed{mu: new(sync.Mutex), locker: l} }

func (b *Borrowed) A() { b.mu.Lock(); b.a++; b.mu.Unlock() }
func (b *Borrowed) B() { b.locker.Lock(); b.b++; b.locker.Unlock() }

var (
	mu       sync.Mutex
	names    = map[string]int{}
	counter  int
	registry struct {
		sync.Mutex
		size int
	}
)

func init() { counter = 1 }

//atomvet:atomic //= concrete
func Number(name string) int {
	mu.Lock()
again:
	if names[name] == 0 {
		counter++
		names[name] = counter
		goto again
	}
	n := names[name]
	mu.Unlock()
	return n
}

//atomvet:atomic //= concrete
func Grow() {
	registry.Lock()
	unlock := registry.Unlock
	defer unlock()
	registry.size++
}

type Lazy struct {
	once  sync.Once
	value int
}

//atomvet:atomic //= concrete
func (l *Lazy) Value() int {
	l.once.Do(func() { l.value = 42 })
	return l.value
}
