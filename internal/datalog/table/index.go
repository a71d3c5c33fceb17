package table

import (
	"math/bits"
	"slices"

	"github.com/atomvet/atomvet/facts"
)

// An Index finds the rows that agree with a pattern in some columns, newest
// first. It walks the chain of one of them, the lead, and compares the rest;
// if the chain is a crowd it walks a hash bucket instead.
//
// A pattern is a whole tuple; its other columns are ignored.
type Index struct {
	table   *Table
	columns Columns
	column  *column
	rest    []int

	buckets []uint32 // the newest entry of column.crowded in each, plus one
	links   []uint32 // by entry: the one before it in its bucket, plus one
}

// A Cursor is a place in an index. The zero Cursor is the end.
type Cursor uint32

// hashed marks a cursor that counts entries of column.crowded, and not rows.
const hashed Cursor = 1 << 31

// Index returns the index on columns that is led by one of them, up to date.
// One led by column 0 of a wider table costs nearly nothing.
func (t *Table) Index(columns Columns, lead int) *Index {
	ix := t.findIndex(columns, lead)
	ix.column.mu.Lock()
	defer ix.column.mu.Unlock()
	ix.CatchUp()
	return ix
}

// Lookup returns a good index on some columns of a full table.
func (t *Table) Lookup(columns Columns) *Index {
	known, _ := t.lookups.Load().([]*Index)
	for _, ix := range known {
		if ix.columns == columns {
			return ix
		}
	}
	ix := t.Index(columns, t.Lead(columns))
	t.lookups.Store(append(slices.Clip(known), ix))
	return ix
}

func (t *Table) findIndex(columns Columns, lead int) *Index {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, ix := range t.indexes {
		if ix.columns == columns && ix.column.position == lead {
			return ix
		}
	}
	if t.columns == nil {
		t.columns = make([]*column, t.arity)
	}
	if t.columns[lead] == nil {
		t.columns[lead] = &column{position: lead}
	}
	ix := &Index{table: t, columns: columns, column: t.columns[lead]}
	for position := range t.arity {
		if columns.Has(position) && position != lead {
			ix.rest = append(ix.rest, position)
		}
	}
	t.indexes = append(t.indexes, ix)
	return ix
}

// DropIndexes frees every index that is not needed to find duplicates.
func (t *Table) DropIndexes() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.lookups.Store([]*Index(nil))
	t.indexes = slices.DeleteFunc(t.indexes, func(ix *Index) bool { return ix != t.primary })
	for position := range t.columns {
		if position > 0 || t.primary == nil {
			t.columns[position] = nil
		}
	}
}

// CatchUp indexes the rows that have arrived since it was last called. Only
// the goroutine that fills the table needs it.
func (ix *Index) CatchUp() {
	ix.column.catchUp(ix.table)
	if len(ix.rest) > 0 && len(ix.links) < len(ix.column.crowded) {
		ix.hashCrowded()
	}
}

// hashCrowded keeps each bucket newest first, so a cursor at a matching row
// stays good when the buckets are doubled under it.
func (ix *Index) hashCrowded() {
	crowded := ix.column.crowded
	if len(crowded) > len(ix.buckets) {
		size := 1 << bits.Len(uint(len(crowded)))
		ix.buckets, ix.links = make([]uint32, size), make([]uint32, 0, size)
	}
	for _, row := range crowded[len(ix.links):] {
		bucket := ix.bucket(ix.table.Row(row))
		ix.links = append(ix.links, *bucket)
		*bucket = uint32(len(ix.links))
	}
}

// bucket adds the low bits of one column after mixing, so that a run of
// neighbouring values there touches neighbouring buckets.
func (ix *Index) bucket(pattern []facts.Value) *uint32 {
	const golden, localBits = 0x9E3779B97F4A7C15, 6
	local := pattern[ix.rest[0]]
	hash := (uint64(pattern[ix.column.position])<<32 | uint64(local>>localBits)) * golden
	for _, position := range ix.rest[1:] {
		hash = (hash ^ hash>>32 + uint64(pattern[position])) * golden
	}
	hash = (hash ^ hash>>32) * golden
	return &ix.buckets[(hash>>32+uint64(local%(1<<localBits)))&uint64(len(ix.buckets)-1)]
}

// First returns the place of the newest row that matches pattern.
func (ix *Index) First(pattern []facts.Value) Cursor {
	return ix.firstFrom(ix.column.heads.get(pattern[ix.column.position]), pattern)
}

func (ix *Index) firstFrom(head uint32, pattern []facts.Value) Cursor {
	if head == 0 || len(ix.rest) == 0 {
		return Cursor(head & rowMask)
	}
	return ix.seek(ix.start(head, pattern), pattern)
}

// Next returns the place of the next match after c.
func (ix *Index) Next(c Cursor, pattern []facts.Value) Cursor {
	if len(ix.rest) == 0 {
		return Cursor(ix.column.before(uint32(c)))
	}
	if c&hashed != 0 {
		return ix.seek(hashed|Cursor(ix.links[c&^hashed-1]), pattern)
	}
	return ix.seek(Cursor(ix.column.before(uint32(c))), pattern)
}

// Row returns the row at c.
func (ix *Index) Row(c Cursor) uint32 {
	if c&hashed != 0 {
		return ix.column.crowded[c&^hashed-1]
	}
	return uint32(c - 1)
}

// start returns where the search for pattern begins, given its lead's head.
func (ix *Index) start(head uint32, pattern []facts.Value) Cursor {
	if head>>rowBits < crowd {
		return Cursor(head & rowMask)
	}
	return ix.startInBucket(pattern)
}

func (ix *Index) startInBucket(pattern []facts.Value) Cursor {
	if len(ix.links) < len(ix.column.crowded) {
		ix.hashCrowded()
	}
	return hashed | Cursor(*ix.bucket(pattern))
}

// seek returns the first match at or after c.
func (ix *Index) seek(c Cursor, pattern []facts.Value) Cursor {
	if c&hashed == 0 {
		for c != 0 && !ix.restMatches(ix.table.Row(uint32(c-1)), pattern) {
			c = Cursor(ix.column.before(uint32(c)))
		}
		return c
	}
	lead := ix.column.position
	for entry := uint32(c &^ hashed); entry != 0; entry = ix.links[entry-1] {
		if tuple := ix.table.Row(ix.column.crowded[entry-1]); tuple[lead] == pattern[lead] && ix.restMatches(tuple, pattern) {
			return hashed | Cursor(entry)
		}
	}
	return 0
}

func (ix *Index) restMatches(tuple, pattern []facts.Value) bool {
	for _, position := range ix.rest {
		if tuple[position] != pattern[position] {
			return false
		}
	}
	return true
}

// Seal ends the filling of the table. After it, reading changes nothing.
func (t *Table) Seal() {
	for _, ix := range t.indexes {
		ix.CatchUp()
	}
}
