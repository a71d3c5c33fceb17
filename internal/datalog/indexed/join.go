package indexed

import (
	"slices"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog/program"
)

// pollEvery is how many rows a join tries between looks at its limits.
const pollEvery = 1 << 14

// A join solves the body of a rule by backtracking over its steps.
type join struct {
	*Model
	rule     *program.Rule
	steps    []step
	results  []program.Slot
	lastRead []int            // by slot: the last step that reads it
	live     [][]program.Slot // by step: the variables that a batch carries past it
	// From this step on the results are all set, so one solution is enough.
	settled int
	delta   *relation

	slots []facts.Value
	head  *relation
	tuple []facts.Value
	added int    // rows of head, not yet booked
	sink  func() // takes each solution; if nil, the head does

	tried, booked, nextPoll int // counts of rows
	poll                    func()
	doubt                   error // the first failure of a built-in
	err                     error // why it has stopped
}

func (j *join) stop(err error) {
	if j.err == nil {
		j.err = err
	}
}

func (j *join) run() {
	for i := range j.steps {
		if s := &j.steps[i]; s.growing && s.index != nil {
			s.index.CatchUp()
		}
	}
	if j.isLarge() {
		j.flowAll()
	} else {
		j.solve(0)
	}
}

func (j *join) isLarge() bool {
	if j.delta != nil {
		return j.deltaRows() >= batchFrom
	}
	return slices.ContainsFunc(j.steps, func(s step) bool { return s.Positive() && s.relation.Len() >= batchFrom })
}

// spend counts rows that are tried and reports whether to go on.
func (j *join) spend(rows int) bool {
	if j.tried += rows; j.tried >= j.nextPoll {
		j.nextPoll = j.tried + pollEvery
		j.poll()
	}
	return j.err == nil
}

// solve runs the steps from i on, and reports whether they have a solution.
func (j *join) solve(i int) bool {
	for ; i < len(j.steps); i++ {
		if s := &j.steps[i]; s.access <= probe && !s.once {
			return j.each(s, i+1)
		} else if !j.passes(s) {
			return false
		}
	}
	if j.sink != nil {
		j.sink()
	} else {
		j.emit()
	}
	return true
}

func (j *join) emit() {
	for i, slot := range j.rule.Args {
		j.tuple[i] = j.slots[slot]
	}
	if j.head.Insert(j.tuple) {
		j.added++
	}
}

const stopAtMatch = -1

// bounds returns the range of rows that s sees.
func (s *step) bounds() (from, to uint32) {
	if s.from != nil {
		from = *s.from
	}
	if s.to != nil {
		return from, *s.to
	}
	return from, s.relation.Len()
}

// each goes on with step next for every row that matches s.
func (j *join) each(s *step, next int) (solved bool) {
	from, to := s.bounds()
	enough := next == stopAtMatch || next > j.settled
	if s.access == scan {
		for row := from; row < to && j.spend(1); row++ {
			if agrees(s.relation.Row(row), s.keys, j.slots) && j.try(s, row, next) {
				if solved = true; enough {
					break
				}
			}
		}
		return solved
	}
	for _, key := range s.keys {
		s.pattern[key.column] = j.slots[key.slot]
	}
	for c := s.index.First(s.pattern); c != 0 && j.spend(1); c = s.index.Next(c, s.pattern) {
		if row := s.index.Row(c); row < to && j.try(s, row, next) {
			if solved = true; enough {
				break
			}
		}
	}
	return solved
}

func (j *join) try(s *step, row uint32, next int) bool {
	s.row = row
	if len(s.binds) > 0 {
		tuple := s.relation.Row(row)
		for _, bind := range s.binds {
			j.slots[bind.slot] = tuple[bind.column]
		}
		if !agrees(tuple, s.repeats, j.slots) {
			return false
		}
	}
	return next == stopAtMatch || j.solve(next)
}

func agrees(tuple []facts.Value, links []link, slots []facts.Value) bool {
	for _, l := range links {
		if tuple[l.column] != slots[l.slot] {
			return false
		}
	}
	return true
}

// passes runs a step that has at most one outcome.
func (j *join) passes(s *step) bool {
	switch s.access {
	case scan, probe:
		return j.each(s, stopAtMatch) != s.Negated
	case member:
		return s.relation.Members().Has(j.slots[s.Args[0]]) != s.Negated
	case assign:
		j.slots[s.binds[0].slot] = j.slots[s.Args[1-s.binds[0].column]]
		return true
	case compare:
		return (j.slots[s.Args[0]] == j.slots[s.Args[1]]) != s.Negated
	case test:
		return j.test(s)
	default:
		value, ok := j.compute(s)
		if s.binds != nil {
			j.slots[s.Args[0]] = value
		}
		return ok && j.slots[s.Args[0]] == value
	}
}
