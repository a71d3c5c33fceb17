package table

import "github.com/atomvet/atomvet/facts"

// This file does for many tuples at once what the others do for one. Each stage
// of a lookup is a loop of its own whose loads do not wait for each other, so
// the processor has many cache misses under way at a time (Chen, Ailamaki,
// Gibbons and Mowry, "Improving hash join performance through prefetching", 2004).

// BatchSize is the most tuples in a batch. A uint8 indexes one without a check.
const BatchSize = 256

// A Vector is one column of a batch.
type Vector [BatchSize]facts.Value

// Patterns are a batch of tuples to look for or to insert.
type Patterns struct {
	Len     int
	Columns []*Vector // nil for a column that may hold anything
}

// A Selection is some places in a batch, in ascending order.
type Selection struct {
	Len int
	At  [BatchSize]uint8
}

// Put adds a place if wanted, without a branch.
func (s *Selection) Put(place int, wanted bool) {
	s.At[uint8(s.Len)] = uint8(place)
	s.Len += count(wanted)
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

// Matches pair the places of patterns with rows. They also hold the working
// memory of a search.
type Matches struct {
	Selection
	Tried int // pairs, before those that do not fit were dropped
	rows  [BatchSize]uint32

	known   Selection // the patterns whose lead occurs
	heads   [BatchSize]uint32
	pattern [32]facts.Value
	touched facts.Value // keeps loads that only warm the cache
}

func (m *Matches) add(place uint8, row uint32) (full bool) {
	m.At[uint8(m.Len)], m.rows[uint8(m.Len)] = place, row
	m.Len++
	return m.Len == BatchSize
}

func (m *Matches) load(p Patterns, place uint8) []facts.Value {
	for i, column := range p.Columns {
		if column != nil {
			m.pattern[i] = column[place]
		}
	}
	return m.pattern[:len(p.Columns)]
}

// findLeads sets known.
func (m *Matches) findLeads(c *column, p Patterns) {
	m.known.Len = 0
	for place, key := range p.Columns[c.position][:p.Len] {
		m.known.Put(place, c.heads.has(key))
	}
}

// findHeads sets known, and heads for each of them.
func (m *Matches) findHeads(c *column, p Patterns) {
	m.findLeads(c, p)
	keys := p.Columns[c.position]
	for i, place := range m.known.At[:m.known.Len] {
		m.heads[uint8(i)] = c.heads.get(keys[place])
	}
}

// touchRows brings the newest row of each head into the cache.
func (m *Matches) touchRows(t *Table) {
	var sum facts.Value
	for _, head := range m.heads[:m.known.Len] {
		sum += t.At(head&rowMask-1, 0)
	}
	m.touched = sum
}

// deliver drops the pairs that differ in a column other than skipped, and hands
// over the rest.
func (m *Matches) deliver(t *Table, p Patterns, skipped int, take func() bool) bool {
	m.Tried = m.Len
	for position, wanted := range p.Columns {
		if wanted == nil || position == skipped {
			continue
		}
		kept := 0
		for i, place := range m.At[:m.Len] {
			row := m.rows[uint8(i)]
			m.At[uint8(kept)], m.rows[uint8(kept)] = place, row
			kept += count(t.At(row, position) == wanted[place])
		}
		m.Len = kept
	}
	more := take()
	m.Len = 0
	return more
}

// Scan pairs each pattern with the rows in a range that fit it. It calls take
// for each batch of pairs, which may be empty, until that returns false.
func (t *Table) Scan(p Patterns, from, to uint32, m *Matches, take func() bool) {
	m.Len = 0
	for place := range p.Len {
		for row := from; row < to; {
			n := min(int(to-row), BatchSize-m.Len)
			for i := m.Len; i < m.Len+n; i++ {
				m.At[uint8(i)], m.rows[uint8(i)] = uint8(place), row
				row++
			}
			if m.Len += n; m.Len == BatchSize && !m.deliver(t, p, -1, take) {
				return
			}
		}
	}
	m.deliver(t, p, -1, take)
}

// Probe is [Table.Scan] from row 0, through the index.
func (ix *Index) Probe(p Patterns, to uint32, m *Matches, take func() bool) {
	c := ix.column
	m.findHeads(c, p)
	m.Len = 0
	for i, place := range m.known.At[:m.known.Len] {
		head := m.heads[uint8(i)]
		rows := head >> rowBits
		if rows == crowd {
			pattern := m.load(p, place)
			for at := ix.First(pattern); at != 0; at = ix.Next(at, pattern) {
				if row := ix.Row(at); row < to && m.add(place, row) && !m.deliver(ix.table, p, c.position, take) {
					return
				}
			}
			continue
		}
		for link := head & rowMask; ; link = c.before(link) {
			if link <= to && m.add(place, link-1) && !m.deliver(ix.table, p, c.position, take) {
				return
			}
			if rows--; rows == 0 {
				break
			}
		}
	}
	m.deliver(ix.table, p, c.position, take)
}

// Select returns the patterns that some row before to fits.
func (ix *Index) Select(p Patterns, to uint32, m *Matches) *Selection {
	if len(ix.rest) == 0 && to == ix.table.count {
		m.findLeads(ix.column, p)
		return &m.known
	}
	m.findHeads(ix.column, p)
	m.touchRows(ix.table)
	m.Len = 0
	for i, place := range m.known.At[:m.known.Len] {
		pattern := m.load(p, place)
		at := ix.firstFrom(m.heads[uint8(i)], pattern)
		for at != 0 && ix.Row(at) >= to {
			at = ix.Next(at, pattern)
		}
		m.Put(int(place), at != 0)
	}
	return &m.Selection
}

// Gather copies one column of the matched rows.
func (t *Table) Gather(m *Matches, column int, into *Vector) {
	for i, row := range m.rows[:m.Len] {
		into[uint8(i)] = t.At(row, column)
	}
}

// InsertAll inserts a batch in order, and returns how many tuples were new.
func (t *Table) InsertAll(p Patterns, m *Matches) int {
	before := t.count
	if t.arity == 1 {
		for _, v := range p.Columns[0][:p.Len] {
			if t.members.Add(v) {
				t.extend()[0] = v
			}
		}
		return int(t.count - before)
	}
	if t.primary != nil && t.count > cachedRows {
		m.findHeads(t.primary.column, p)
		m.touchRows(t)
	}
	for place := range p.Len {
		t.Insert(m.load(p, uint8(place)))
	}
	return int(t.count - before)
}

// A table of no more rows than this is likely to be in the cache.
const cachedRows = 1 << 14
