package indexed

import (
	"slices"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog/program"
	"github.com/atomvet/atomvet/internal/datalog/table"
)

// deriveAggregate finds the group that gives tuple, then solves the body again
// for that group's members.
func (j *inverse) deriveAggregate(tuple []facts.Value) (Derivation, bool) {
	g := newGroups(j.join)
	j.sink = g.add
	j.solve(0)
	var slots []facts.Value
	then := j.newJoin(j.rule)
	then.sink = func() {
		if slots == nil && slices.EqualFunc(tuple, j.rule.Args, func(v facts.Value, slot program.Slot) bool { return v == then.slots[slot] }) {
			slots = slices.Clone(then.slots)
		}
	}
	if g.finish(then); slots == nil {
		return Derivation{}, false
	}
	d := Derivation{Tuple: tuple, Rule: j.rule, Stated: -1, Solution: Solution{Slots: slots}}
	j.collectMembers(&d)
	d.Facts = d.Members[0].Facts
	for _, slot := range g.Members {
		d.Slots[slot] = d.Members[0].Slots[slot]
	}
	return d, true
}

// collectMembers lists members of the group in d.Slots. Those at which a
// minimum or a maximum is reached come first.
func (j *inverse) collectMembers(d *Derivation) {
	a := j.rule.Aggregate
	seen, member := table.New(len(a.Members)), make([]facts.Value, len(a.Members))
	unwitnessed := slices.DeleteFunc(slices.Clone(a.Reductions), countsRepeats)
	witnesses := 0
	j.sink = func() {
		for i, slot := range a.Members {
			member[i] = j.slots[slot]
		}
		if slices.ContainsFunc(a.Keys, func(key program.Slot) bool { return j.slots[key] != d.Slots[key] }) || !seen.Insert(member) {
			return
		}
		before := len(unwitnessed)
		unwitnessed = slices.DeleteFunc(unwitnessed, func(r program.Reduction) bool { return j.slots[r.Arg] == d.Slots[r.Result] })
		if len(unwitnessed) < before {
			d.Members = slices.Insert(d.Members, witnesses, j.solution())
			witnesses++
		} else if len(d.Members) < MaxMembers {
			d.Members = append(d.Members, j.solution())
		}
	}
	j.solve(0)
	d.Members, d.GroupSize = d.Members[:min(len(d.Members), MaxMembers)], int(seen.Len())
}
