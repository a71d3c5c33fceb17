package indexed

import (
	"context"
	"errors"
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

// plan makes the join for a variant, from the sizes of the tables now.
func (e *evaluation) plan(v *variant) *join {
	rule := v.rule
	j := e.newJoin(rule)
	o := orderer{Model: e.Model, rule: rule, values: j.slots, scans: true}
	var order []int
	if v.overruns%2 == 0 {
		order = o.order(rule.Known(), v.delta, 1)
	} else {
		order = o.nearlyAsWritten(rule.Known(), v.delta)
	}
	j.compile(rule.Body, order, rule.Known(), resultSlots(rule))
	scans := true
	for i := range j.steps {
		s := &j.steps[i]
		if s.Kind != program.Match {
			continue
		}
		if s.growing = s.Relation.Stratum == e.stratum; s.growing {
			s.to, s.planned = &s.relation.visible, s.relation.Len()
			if s.literal < v.delta {
				s.to = &s.relation.old
			} else if s.literal == v.delta {
				s.from, j.delta = &s.relation.old, s.relation
			}
		}
		s.chooseAccess(s.from != nil || scans && v.delta == noDelta)
		scans = scans && len(s.binds) == 0
	}
	j.poll = func() {
		e.account(j)
		j.stop(context.Cause(e.ctx))
		if j.tried > j.size()<<(patienceBits+v.overruns/2) &&
			(v.overruns%2 == 1 || !slices.Equal(order, o.nearlyAsWritten(rule.Known(), v.delta))) {
			j.stop(errOverrun)
		}
	}
	return j
}

// Estimates can be wrong enough to make a linear join quadratic. So a join that
// has tried several times more rows than its relations hold is given up for one
// in the written order, and that for a planned one with twice the patience. No
// rule then costs more than a small multiple of what its author intended.
const patienceBits = 3

var errOverrun = errors.New("the join has overrun")

// size counts the rows of the relations that the join reads and writes.
func (j *join) size() int {
	rows := int(j.head.Len())
	for i := range j.steps {
		if s := &j.steps[i]; s.Positive() {
			rows += int(s.relation.Len())
		}
	}
	return rows
}

// planAsWritten makes a join that tries the literals in Mangle's order.
func (m *Model) planAsWritten(rule *program.Rule) *join {
	j := m.newJoin(rule)
	j.compile(rule.Body, inOrder(len(rule.Body)), rule.Known(), allSlots(rule))
	j.chooseIndexes()
	return j
}

func inOrder(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return order
}

func allSlots(rule *program.Rule) []program.Slot {
	slots := make([]program.Slot, len(rule.Operands))
	for i := range slots {
		slots[i] = program.Slot(i)
	}
	return slots
}

// resultSlots returns the slots that are read from each solution of the body.
func resultSlots(rule *program.Rule) []program.Slot {
	a := rule.Aggregate
	if a == nil {
		return rule.Args
	}
	if slices.ContainsFunc(a.Reductions, countsRepeats) {
		return a.Members
	}
	slots := slices.Clone(a.Keys)
	for _, reduction := range a.Reductions {
		slots = append(slots, reduction.Arg)
	}
	return slots
}

func (m *Model) newJoin(rule *program.Rule) *join {
	return &join{
		Model: m, rule: rule, head: &m.relations[rule.Head.ID], nextPoll: pollEvery, poll: func() {},
		slots: m.constants.Slots(rule), tuple: make([]facts.Value, len(rule.Args)),
	}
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

// outgrown reports whether a table has grown so much that another plan may be better.
func (j *join) outgrown() bool {
	for i := range j.steps {
		if s := &j.steps[i]; s.growing && s.relation.visible/4 > s.planned+16 {
			return true
		}
	}
	return false
}

func (j *join) deltaRows() uint32 { return j.delta.visible - j.delta.old }
