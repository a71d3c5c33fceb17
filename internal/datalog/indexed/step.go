package indexed

import (
	"slices"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog/program"
	"github.com/atomvet/atomvet/internal/datalog/table"
)

// An access is the way a step is carried out.
type access uint8

const (
	scan    access = iota // every row in a range
	probe                 // the rows that an index finds
	member                // a finished relation of one column holds the value
	assign                // one side of = gets the value of the other
	compare               // = or != of two values
	test                  // a built-in predicate
	compute               // a function, whose value is assigned or compared
)

// A step runs one literal, given the slots that earlier steps have set.
type step struct {
	*program.Literal
	access  access
	literal int // index in the body

	relation *relation
	index    *table.Index
	from, to *uint32 // the rows that it sees; nil for no bound
	growing  bool    // the relation is in the stratum under way
	planned  uint32  // its length when the plan was made

	keys    []link // columns that must equal a slot already set
	binds   []link // columns that set a slot
	repeats []link // columns that must equal a slot set by this step
	once    bool   // nothing later reads what it sets, so one match is enough

	pattern []facts.Value
	row     uint32 // the current match
}

type link struct {
	column int
	slot   program.Slot
}

// compile turns ordered literals into steps. Known slots are set beforehand,
// and results are read afterwards.
func (j *join) compile(literals []program.Literal, order []int, known []bool, results []program.Slot) {
	j.steps, j.results = make([]step, len(order)), results
	j.lastRead = make([]int, len(known))
	for i, literal := range order {
		for _, slot := range literals[literal].Args {
			if slot != program.Wildcard {
				j.lastRead[slot] = i
			}
		}
	}
	for _, slot := range results {
		j.lastRead[slot] = len(order)
	}
	for i, literal := range order {
		if slices.ContainsFunc(results, func(slot program.Slot) bool { return !known[slot] }) {
			j.settled = i + 1
		}
		s := &j.steps[i]
		s.Literal, s.literal = &literals[literal], literal
		if s.Kind == program.Match {
			s.relation = &j.relations[s.Relation.ID]
			s.linkColumns(known)
			s.once = !slices.ContainsFunc(s.binds, func(l link) bool { return j.lastRead[l.slot] > i })
		} else {
			s.linkOperands(known)
		}
		s.Bind(known)
	}
}

func (s *step) linkColumns(known []bool) {
	for column, slot := range s.Args {
		switch l := (link{column, slot}); {
		case slot == program.Wildcard:
		case known[slot]:
			s.keys = append(s.keys, l)
		case slices.Contains(s.Args[:column], slot):
			s.repeats = append(s.repeats, l)
		default:
			s.binds = append(s.binds, l)
		}
	}
}

func (s *step) linkOperands(known []bool) {
	if i := slices.IndexFunc(s.Args, func(slot program.Slot) bool { return !known[slot] }); i >= 0 {
		s.binds = []link{{i, s.Args[i]}}
	}
	switch {
	case s.Kind == program.Test:
		s.access = test
	case s.Kind == program.Apply:
		s.access = compute
	case s.binds != nil:
		s.access = assign
	default:
		s.access = compare
	}
}

// chooseAccess picks how to find a relation's rows. If the step runs only once,
// scanning is cheaper than building an index.
func (s *step) chooseAccess(runsOnce bool) {
	switch {
	case len(s.keys) == 1 && len(s.Args) == 1 && !s.growing:
		s.access = member
	case len(s.keys) == 0 || runsOnce:
		s.access = scan
	default:
		var columns table.Columns
		for _, key := range s.keys {
			columns |= 1 << key.column
		}
		s.access, s.pattern = probe, make([]facts.Value, len(s.Args))
		s.index = s.relation.Index(columns, s.relation.Lead(columns))
	}
}

func (j *join) chooseIndexes() {
	for i := range j.steps {
		if j.steps[i].Kind == program.Match {
			j.steps[i].chooseAccess(false)
		}
	}
}
