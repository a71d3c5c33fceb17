// Package stale has one stale read in each marked function.
package stale

import (
	"errors"
	"maps"
	"net"
	"slices"
	"sync"
	"time"
)

type Pool struct {
	mu    sync.RWMutex
	conns map[string]net.Conn
}

func (p *Pool) lookup(addr string) net.Conn {
	p.mu.RLock()
	defer p.mu.RUnlock()
	return p.conns[addr]
}

func (p *Pool) Conn(addr string) (net.Conn, error) {
	if c := p.lookup(addr); c != nil {
		return c, nil
	}
	c, err := net.Dial("tcp", addr)
	if err != nil {
		return nil, err
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.conns == nil {
		p.conns = map[string]net.Conn{}
	}
	p.conns[addr] = c //= finding stale-read
	return c, nil
}

var ErrTaken = errors.New("taken")

type Names struct {
	sync.Mutex
	taken map[string]struct{}
	list  []string
	ids   map[string]int
	next  int
}

func (n *Names) has(name string) bool {
	n.Lock()
	defer n.Unlock()
	if _, ok := n.taken[name]; ok {
		return true
	}
	return false
}

func (n *Names) Register(name string) error {
	if n.has(name) {
		return ErrTaken
	}
	n.Lock()
	n.taken[name] = struct{}{} //= finding stale-read
	n.Unlock()
	return nil
}

func (n *Names) AppendOnce(name string) {
	n.Lock()
	for _, old := range n.list {
		if old == name {
			n.Unlock()
			return
		}
	}
	n.Unlock()
	n.Lock()
	n.list = append(n.list, name) //= finding stale-read
	n.Unlock()
}

func (n *Names) AppendNew(name string) {
	n.Lock()
	known := slices.Contains(n.list, name)
	n.Unlock()
	if !known {
		n.Lock()
		n.list = append(n.list, name) //= finding stale-read
		n.Unlock()
	}
}

func (n *Names) Remove(name string) {
	n.Lock()
	i := slices.Index(n.list, name)
	n.Unlock()
	if i < 0 {
		return
	}
	n.Lock()
	n.list = slices.Delete(n.list, i, i+1) //= finding stale-read
	n.Unlock()
}

func (n *Names) Len() int {
	n.Lock()
	defer n.Unlock()
	return len(n.list)
}

func (n *Names) at(i int) string {
	n.Lock()
	defer n.Unlock()
	return n.list[i]
}

func (n *Names) First() string {
	if n.Len() == 0 {
		return ""
	}
	return n.at(0) //= finding stale-read
}

func (n *Names) Last() string {
	last := n.Len() - 1
	n.Lock()
	defer n.Unlock()
	return n.list[last] //= finding stale-read
}

func (n *Names) pop() string {
	n.Lock()
	defer n.Unlock()
	first := n.list[0]
	n.list = n.list[1:]
	return first
}

func (n *Names) Drain(use func(string)) {
	for n.Len() > 0 {
		use(n.pop()) //= finding stale-read
	}
}

func (n *Names) Flush(send func([]string)) {
	n.Lock()
	batch := slices.Clone(n.list)
	n.Unlock()
	send(batch)
	n.Lock()
	n.list = nil //= finding stale-read
	n.Unlock()
}

func (n *Names) Intern(name string) int {
	n.Lock()
	id, ok := n.ids[name]
	n.Unlock()
	if ok {
		return id
	}
	n.Lock()
	defer n.Unlock()
	n.next++
	n.ids[name] = n.next //= finding stale-read
	return n.next
}

func (n *Names) Rename(from, to string) {
	n.Lock()
	copied := maps.Clone(n.ids)
	n.Unlock()
	copied[to] = copied[from]
	n.Lock()
	n.ids = copied //= finding stale-read
	n.Unlock()
}

type entry struct {
	value   string
	expires time.Time
}

func (e entry) expired() bool { return time.Now().After(e.expires) }

type Cache struct {
	mu      sync.RWMutex
	entries map[string]entry
	limit   int
}

func (c *Cache) Put(key string, e entry) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.entries[key] = e
}

func (c *Cache) Get(key string) (string, bool) {
	c.mu.RLock()
	e, ok := c.entries[key]
	c.mu.RUnlock()
	if ok && e.expired() {
		c.mu.Lock()
		delete(c.entries, key) //= finding stale-read
		c.mu.Unlock()
		return "", false
	}
	return e.value, ok
}

func (c *Cache) Sweep() {
	var old []string
	c.mu.RLock()
	for key, e := range c.entries {
		if e.expired() {
			old = append(old, key)
		}
	}
	c.mu.RUnlock()
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, key := range old {
		delete(c.entries, key) //= finding stale-read
	}
}

func (c *Cache) PutIfRoom(key, value string) bool {
	c.mu.RLock()
	full := len(c.entries) >= c.limit
	c.mu.RUnlock()
	if full {
		return false
	}
	c.Put(key, entry{value: value}) //= finding stale-read
	return true
}

type shard struct {
	mu     sync.Mutex
	counts map[string]int
}

type Sharded struct{ shards [8]shard }

func (s *Sharded) shard(key string) *shard { return &s.shards[len(key)%len(s.shards)] }

func (s *Sharded) Get(key string) int {
	sh := s.shard(key)
	sh.mu.Lock()
	defer sh.mu.Unlock()
	return sh.counts[key]
}

func (s *Sharded) Set(key string, n int) {
	sh := s.shard(key)
	sh.mu.Lock()
	defer sh.mu.Unlock()
	if _, known := sh.counts[key]; !known {
		println("new key")
	}
	sh.counts[key] = n
}

func (s *Sharded) Add(key string) { s.Set(key, s.Get(key)+1) } //= finding stale-read

type Tally struct{ counts, locks sync.Map }

func (t *Tally) Add(key string) {
	n := 0
	if old, ok := t.counts.Load(key); ok {
		n = old.(int)
	}
	t.counts.Store(key, n+1) //= finding stale-read
}

func (t *Tally) LockFor(key string) *sync.Mutex {
	mu, ok := t.locks.Load(key)
	if !ok {
		mu = &sync.Mutex{}
		t.locks.Store(key, mu) //= finding stale-read
	}
	return mu.(*sync.Mutex)
}

func (t *Tally) Finish(key string) {
	if done, ok := t.locks.Load(key); ok {
		t.locks.Delete(key) //= finding stale-read
		close(done.(chan struct{}))
	}
}

type Group struct {
	mu      sync.Mutex
	members map[string][]string
}

func (g *Group) Join(name, member string) {
	g.mu.Lock()
	members := g.members[name]
	g.mu.Unlock()
	members = append(members, member)
	g.mu.Lock()
	g.members[name] = members //= finding stale-read
	g.mu.Unlock()
}
