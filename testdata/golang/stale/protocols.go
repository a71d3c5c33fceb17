package stale

import (
	"container/heap"
	"sort"
	"sync"
	"sync/atomic"
)

type Ring struct {
	mu    sync.Mutex
	hosts []string
	turn  atomic.Int64
}

func (r *Ring) Set(hosts []string) { r.mu.Lock(); r.hosts = hosts; r.mu.Unlock() }
func (r *Ring) size() int          { r.mu.Lock(); defer r.mu.Unlock(); return len(r.hosts) }
func (r *Ring) host(i int) string  { r.mu.Lock(); defer r.mu.Unlock(); return r.hosts[i] }

// Drawing a number claims nothing.
func (r *Ring) Next() string {
	if n := r.size(); n > 0 {
		return r.host(int(r.turn.Add(1)) % n) //= finding stale-read
	}
	return ""
}

type Permits struct {
	mu    sync.Mutex
	freed *sync.Cond
	left  int
}

func NewPermits() *Permits { p := &Permits{left: 3}; p.freed = sync.NewCond(&p.mu); return p }

func (p *Permits) Give() { p.mu.Lock(); p.left++; p.mu.Unlock(); p.freed.Signal() }

func (p *Permits) await() {
	p.mu.Lock()
	for p.left == 0 {
		p.freed.Wait()
	}
	p.mu.Unlock()
}

func (p *Permits) Take() {
	p.await()
	p.mu.Lock()
	p.left-- //= finding stale-read
	p.mu.Unlock()
}

type Record struct {
	mu   sync.RWMutex
	best int
}

func (r *Record) Try(play func() int) {
	score := play()
	r.mu.RLock()
	higher := score > r.best
	r.mu.RUnlock()
	if higher {
		r.mu.Lock()
		r.best = score //= finding stale-read
		r.mu.Unlock()
	}
}

type Strikes struct{ byUser sync.Map }

func (s *Strikes) Add(user string) {
	old, _ := s.byUser.LoadOrStore(user, 0)
	s.byUser.Store(user, old.(int)+1) //= finding stale-read
}

type times struct{ sort.IntSlice }

func (t *times) Push(x any) { t.IntSlice = append(t.IntSlice, x.(int)) }
func (t *times) Pop() any   { t.IntSlice = t.IntSlice[:t.Len()-1]; return nil }

type Agenda struct {
	mu  sync.Mutex
	due times
}

func (a *Agenda) Plan(at int) { a.mu.Lock(); heap.Push(&a.due, at); a.mu.Unlock() }
func (a *Agenda) empty() bool { a.mu.Lock(); defer a.mu.Unlock(); return len(a.due.IntSlice) == 0 }

func (a *Agenda) Skip() {
	if !a.empty() {
		a.mu.Lock()
		heap.Pop(&a.due) //= finding stale-read
		a.mu.Unlock()
	}
}

type Purse struct {
	mu           sync.Mutex
	spare, saved int
}

func (p *Purse) addSpare(n int) { p.mu.Lock(); p.spare += n; p.mu.Unlock() }
func (p *Purse) addSaved(n int) { p.mu.Lock(); p.saved += n; p.mu.Unlock() }
func (p *Purse) Total() int     { p.mu.Lock(); defer p.mu.Unlock(); return p.spare + p.saved }

func (p *Purse) Save(n int) {
	p.addSpare(-n)
	p.addSaved(n) //= finding stale-read
}

// Values from two parameters are not taken to belong together.
func (p *Purse) Receive(spare, saved int) {
	p.addSpare(spare)
	p.addSaved(saved)
}

func (p *Purse) Earn(n int, save bool) {
	if save {
		p.addSaved(n)
	} else {
		p.addSpare(n)
	}
}
