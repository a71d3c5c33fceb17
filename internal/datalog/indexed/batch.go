package indexed

import (
	"sync"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog/program"
	"github.com/atomvet/atomvet/internal/datalog/table"
)

// A join that starts from at least this many rows runs each step on a batch of
// partial solutions at a time (Boncz, Zukowski and Nes, "MonetDB/X100", 2005).
const batchFrom = 12

// A batch holds partial solutions, and the working memory of the steps that
// filter it or extend it into the next.
type batch struct {
	size    int
	slots   []*table.Vector // by slot; only those that are live have values
	own     []*table.Vector // where the variables are kept
	next    *batch
	columns []*table.Vector
	matches table.Matches
	kept    table.Selection
}

var batches = sync.Pool{New: func() any { return new(batch) }}

// flowAll is solve(0), in batches.
func (j *join) flowAll() {
	b, _ := batches.Get().(*batch)
	defer batches.Put(b)
	j.findLive()
	b.prepare(j.rule, nil)
	for slot, operand := range j.rule.Operands {
		if operand.Constant {
			vector := b.slots[slot]
			for i := range vector {
				vector[i] = j.slots[slot]
			}
		}
	}
	b.size = 1
	j.flow(0, b)
}

// prepare gives each slot a vector. Constants share those of the batch before.
func (b *batch) prepare(rule *program.Rule, before *batch) {
	for len(b.own) < len(rule.Operands) {
		b.own = append(b.own, new(table.Vector))
	}
	b.slots = append(b.slots[:0], b.own[:len(rule.Operands)]...)
	for slot, operand := range rule.Operands {
		if operand.Constant && before != nil {
			b.slots[slot] = before.slots[slot]
		}
	}
}

// findLive lists for each step the variables that are set before it and read after it.
func (j *join) findLive() {
	if j.live != nil {
		return
	}
	j.live = make([][]program.Slot, len(j.steps))
	for i := range j.steps {
		for _, bind := range j.steps[i].binds {
			for later := i + 1; later < j.lastRead[bind.slot]; later++ {
				j.live[later] = append(j.live[later], bind.slot)
			}
		}
	}
}

// flow runs the steps from i on for every partial solution in b.
func (j *join) flow(i int, b *batch) {
	for ; i < len(j.steps) && b.size > 0; i++ {
		s := &j.steps[i]
		switch {
		case s.access > probe || s.once:
			b.keep(j.filter(s, b), j.live[i], s.binds)
		case i >= j.settled:
			// One solution of the rest is enough, and backtracking stops at it.
			j.oneByOne(b, func() { j.solve(i) })
			return
		default:
			j.extend(i, b)
			return
		}
	}
	switch {
	case b.size == 0:
	case j.sink != nil:
		j.oneByOne(b, j.sink)
	default:
		b.columns = b.columns[:0]
		for _, slot := range j.rule.Args {
			b.columns = append(b.columns, b.slots[slot])
		}
		j.added += j.head.InsertAll(table.Patterns{Len: b.size, Columns: b.columns}, &b.matches)
	}
}

// oneByOne calls visit with each partial solution in the join's own slots.
func (j *join) oneByOne(b *batch, visit func()) {
	for place := range b.size {
		for slot, vector := range b.slots {
			j.slots[slot] = vector[uint8(place)]
		}
		visit()
	}
}

// patterns returns what s looks for.
func (b *batch) patterns(s *step) table.Patterns {
	b.columns = append(b.columns[:0], make([]*table.Vector, len(s.Args))...)
	for _, key := range s.keys {
		b.columns[key.column] = b.slots[key.slot]
	}
	return table.Patterns{Len: b.size, Columns: b.columns}
}

// filter returns the partial solutions that pass a step with at most one outcome.
func (j *join) filter(s *step, b *batch) *table.Selection {
	kept := &b.kept
	kept.Len = 0
	switch {
	case s.access == member:
		members := s.relation.Members()
		for place, v := range b.slots[s.Args[0]][:b.size] {
			kept.Put(place, members.Has(v) != s.Negated)
		}
	case s.access == compare:
		right := b.slots[s.Args[1]]
		for place, v := range b.slots[s.Args[0]][:b.size] {
			kept.Put(place, (v == right[uint8(place)]) != s.Negated)
		}
	case s.access == probe && len(s.repeats) == 0:
		_, to := s.bounds()
		found := s.index.Select(b.patterns(s), to, &b.matches)
		if !s.Negated {
			return found
		}
		var isFound [table.BatchSize]bool
		for _, place := range found.At[:found.Len] {
			isFound[place] = true
		}
		for place, is := range isFound[:b.size] {
			kept.Put(place, !is)
		}
	default:
		place := 0
		j.oneByOne(b, func() {
			kept.Put(place, j.passes(s))
			for _, bind := range s.binds {
				b.slots[bind.slot][place] = j.slots[bind.slot]
			}
			place++
		})
	}
	return kept
}

func (b *batch) keep(kept *table.Selection, live []program.Slot, set []link) {
	if kept.Len == b.size {
		return
	}
	b.size = kept.Len
	for _, slot := range live {
		pick(b.slots[slot], b.slots[slot], kept)
	}
	for _, l := range set {
		pick(b.slots[l.slot], b.slots[l.slot], kept)
	}
}

func pick(into, from *table.Vector, places *table.Selection) {
	for i, place := range places.At[:places.Len] {
		into[uint8(i)] = from[place]
	}
}

// extend pairs the partial solutions with the rows that step i matches.
func (j *join) extend(i int, b *batch) {
	if b.next == nil {
		b.next = new(batch)
	}
	s, matches, next := &j.steps[i], &b.matches, b.next
	next.prepare(j.rule, b)
	take := func() bool {
		next.size = matches.Len
		for _, slot := range j.live[i] {
			pick(next.slots[slot], b.slots[slot], &matches.Selection)
		}
		for _, bind := range s.binds {
			if j.lastRead[bind.slot] > i || len(s.repeats) > 0 {
				s.relation.Gather(matches, bind.column, next.slots[bind.slot])
			}
		}
		if len(s.repeats) > 0 {
			next.keep(repeated(s, matches, next), j.live[i], s.binds)
		}
		j.flow(i+1, next)
		return j.spend(matches.Tried)
	}
	if from, to := s.bounds(); s.access == scan {
		s.relation.Scan(b.patterns(s), from, to, matches, take)
	} else {
		s.index.Probe(b.patterns(s), to, matches, take)
	}
}

// repeated returns the matches that agree wherever s names a new variable again.
func repeated(s *step, matches *table.Matches, b *batch) *table.Selection {
	var again table.Vector
	var differences [table.BatchSize]facts.Value
	for _, repeat := range s.repeats {
		s.relation.Gather(matches, repeat.column, &again)
		for place, v := range b.slots[repeat.slot][:b.size] {
			differences[place] |= v ^ again[place]
		}
	}
	b.kept.Len = 0
	for place, difference := range differences[:b.size] {
		b.kept.Put(place, difference == 0)
	}
	return &b.kept
}
