// Package table stores the tuples of one relation, without duplicates and in
// the order of their arrival, and indexes them.
//
// It is built for columns of dense numbers with a few rows for each number.
// Such a column is addressed directly, so neighbouring numbers are neighbours
// in memory and nothing is ever rehashed. Only the rows of crowded keys are
// hashed. Rows are never removed.
//
// One goroutine may fill a table. Once it is full, any number may read it.
package table

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/atomvet/atomvet/facts"
)

// MaxRows is the most rows that a table can hold.
const MaxRows = 1<<rowBits - 1

// Rows are kept in chunks, so that growth neither copies nor leaves garbage.
const (
	chunkBits = 12
	chunkRows = 1 << chunkBits
)

// A Table is a set of tuples. Rows are numbered from 0.
type Table struct {
	arity  int
	count  uint32
	chunks [][]facts.Value

	members Set    // finds duplicates if arity is 1
	primary *Index // finds duplicates otherwise

	lookups atomic.Value // the []*Index that Lookup has chosen, read without a lock

	mu      sync.Mutex // guards what readers build on demand:
	indexes []*Index
	columns []*column
	sample  sample
}

// New returns an empty table.
func New(arity int) *Table { return &Table{arity: arity} }

// Adopt returns a table of tuples laid end to end. It shares their memory up
// to the first duplicate, and never writes to it.
func Adopt(arity int, tuples []facts.Value) *Table {
	t := New(arity)
	if len(tuples) == 0 {
		return t
	}
	t.chunks = slices.Collect(slices.Chunk(tuples, arity*chunkRows))
	for ; len(tuples) > 0 && t.claim(tuples[:arity]); tuples = tuples[arity:] {
		t.count++
	}
	t.chunks = t.chunks[:(t.count+chunkRows-1)>>chunkBits]
	last := &t.chunks[len(t.chunks)-1]
	*last = (*last)[:(int(t.count-1)%chunkRows+1)*arity]
	for ; len(tuples) > 0; tuples = tuples[arity:] {
		t.Insert(tuples[:arity])
	}
	return t
}

// Len counts the rows.
func (t *Table) Len() uint32 { return t.count }

// Row returns a tuple, which the caller must not change.
func (t *Table) Row(row uint32) []facts.Value {
	start := int(row%chunkRows) * t.arity
	return t.chunks[row>>chunkBits][start : start+t.arity : start+t.arity]
}

// At returns one column of a row.
func (t *Table) At(row uint32, column int) facts.Value {
	return t.chunks[row>>chunkBits][int(row%chunkRows)*t.arity+column]
}

// Members returns the values in a table of one column.
func (t *Table) Members() *Set { return &t.members }

// Insert adds a copy of tuple and reports whether it is new.
func (t *Table) Insert(tuple []facts.Value) bool {
	if !t.claim(tuple) {
		return false
	}
	row := t.extend()
	for i, v := range tuple { //nolint:staticcheck // faster than a call of copy, for so few values
		row[i] = v
	}
	return true
}

// extend adds a row for the caller to fill.
func (t *Table) extend() []facts.Value {
	chunk, start := int(t.count>>chunkBits), int(t.count%chunkRows)*t.arity
	if chunk == len(t.chunks) || start == len(t.chunks[chunk]) {
		t.grow(chunk, start)
	}
	t.count++
	return t.chunks[chunk][start : start+t.arity]
}

func (t *Table) grow(chunk, used int) {
	if chunk == len(t.chunks) {
		t.chunks = append(t.chunks, nil)
	}
	size := chunkRows * t.arity
	if chunk == 0 {
		size = min(size, max(8*t.arity, 4*used))
	}
	grown := make([]facts.Value, size)
	copy(grown, t.chunks[chunk])
	t.chunks[chunk] = grown
}

// claim reports whether tuple is new, and if so indexes it as the next row.
func (t *Table) claim(tuple []facts.Value) bool {
	switch t.arity {
	case 0:
		return t.count == 0
	case 1:
		return t.members.Add(tuple[0])
	}
	if t.primary == nil {
		t.primary = t.Index(t.AllColumns(), 0)
	}
	column := t.primary.column
	head := column.heads.slot(tuple[0])
	if *head != 0 && t.primary.seek(t.primary.start(*head, tuple), tuple) != 0 {
		return false
	}
	column.link(head)
	return true
}

// Find returns the row that holds tuple.
func (t *Table) Find(tuple []facts.Value) (row uint32, found bool) {
	if t.arity == 0 || t.count == 0 {
		return 0, t.count > 0
	}
	index := t.primary
	if t.arity == 1 {
		index = t.Index(1, 0)
	}
	if c := index.First(tuple); c != 0 {
		return index.Row(c), true
	}
	return 0, false
}

// Has reports whether the table holds tuple.
func (t *Table) Has(tuple []facts.Value) bool {
	if t.arity == 1 {
		return t.members.Has(tuple[0])
	}
	_, found := t.Find(tuple)
	return found
}

// Columns is a set of column numbers.
type Columns uint32

// AllColumns returns the set of the table's columns.
func (t *Table) AllColumns() Columns { return 1<<t.arity - 1 }

// Has reports whether column is in the set.
func (c Columns) Has(column int) bool { return c>>column&1 != 0 }
