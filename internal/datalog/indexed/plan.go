package indexed

import (
	"context"
	"errors"
	"slices"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog/program"
)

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
