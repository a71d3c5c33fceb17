package table

import (
	"math/bits"
	"slices"

	"github.com/atomvet/atomvet/facts"
)

const (
	sampleRows = 512
	// Fewer rows than this cannot make a join slow, so they are not looked at.
	fewRows = 4
)

// A sample is some rows of a table, from which a planner's estimates are
// made. It depends on nothing but the rows, so plans are the same at every run.
type sample struct {
	of      uint32 // the table's length when it was taken
	rows    []uint32
	fanOuts []fanOut
}

type fanOut struct {
	columns Columns
	rows    float64
}

// resample takes one row from each of equal stretches, at a scrambled offset,
// because programs repeat themselves at regular strides.
func (t *Table) resample() *sample {
	s := &t.sample
	if t.count <= s.of+s.of/2 {
		return s
	}
	*s = sample{of: t.count, rows: make([]uint32, min(t.count, sampleRows))}
	for i := range s.rows {
		from, to := uint64(i)*uint64(t.count)/uint64(len(s.rows)), uint64(i+1)*uint64(t.count)/uint64(len(s.rows))
		s.rows[i] = uint32(from + mix(uint64(i))%(to-from))
	}
	return s
}

func mix(x uint64) uint64 {
	high, low := bits.Mul64(x^0xA0761D6478BD642F, 0xE7037ED1A0B428DB)
	return high ^ low
}

// FanOut estimates how many rows agree in columns with a row picked at random.
// Unlike an average over keys, this is large if a single key is hot.
func (t *Table) FanOut(columns Columns) float64 {
	switch {
	case columns == 0:
		return float64(t.count)
	case columns == t.AllColumns() || t.count < fewRows:
		return 1
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	s := t.resample()
	for _, known := range s.fanOuts {
		if known.columns == columns {
			return known.rows
		}
	}
	n := float64(len(s.rows))
	estimate := 1 + t.agreeingPairs(s.rows, columns)/(n*(n-1)/2)*float64(s.of-1)
	if len(s.rows) < int(s.of) {
		estimate = max(estimate, t.runLength(s.rows, columns))
	}
	s.fanOuts = append(s.fanOuts, fanOut{columns, estimate})
	return estimate
}

func (t *Table) keyOf(row uint32, columns Columns) (hash uint64) {
	for position, v := range t.Row(row) {
		if columns.Has(position) {
			hash = mix(hash + uint64(v))
		}
	}
	return hash
}

func (t *Table) agreeingPairs(rows []uint32, columns Columns) float64 {
	var buffer [sampleRows]uint64
	keys := buffer[:len(rows)]
	for i, row := range rows {
		keys[i] = t.keyOf(row, columns)
	}
	slices.Sort(keys)
	pairs, run := 0, 0
	for i := 1; i < len(keys); i++ {
		if run++; keys[i] != keys[i-1] {
			run = 0
		}
		pairs += run
	}
	return float64(pairs)
}

// runLength sees the rows of a key that arrived together, which a sample of
// distant rows misses.
func (t *Table) runLength(rows []uint32, columns Columns) float64 {
	ends := 1
	for _, row := range rows {
		if row == 0 || t.keyOf(row, columns) != t.keyOf(row-1, columns) {
			ends++
		}
	}
	return float64(len(rows)+1) / float64(ends)
}

// Share estimates what part of the rows has v in a column.
func (t *Table) Share(column int, v facts.Value) float64 {
	if t.count < fewRows {
		return 1
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	s := t.resample()
	hits := 0.0
	for _, row := range s.rows {
		if t.At(row, column) == v {
			hits++
		}
	}
	return max(hits, 0.5) / float64(len(s.rows))
}

// Lead picks the best of columns to lead an index on them.
func (t *Table) Lead(columns Columns) int {
	best := bits.TrailingZeros32(uint32(columns))
	if columns == 1<<best || columns == t.AllColumns() || t.count < crowd || best == 0 && t.FanOut(1) < crowd {
		return best
	}
	for position := best + 1; position < t.arity; position++ {
		if columns.Has(position) && 2*t.FanOut(1<<position) < t.FanOut(1<<best) {
			best = position
		}
	}
	return best
}
