package indexed

import (
	"slices"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog/program"
	"github.com/atomvet/atomvet/internal/datalog/table"
)

// MaxMembers is how many solutions of its body the derivation of an aggregate shows.
const MaxMembers = 16

// A Derivation is the last step by which a fact came to be.
type Derivation struct {
	Rule   *program.Rule // nil if the fact is given
	Stated int           // its place among the relation's stated facts, or -1
	// Slots are the values of the rule's slots. In an aggregate those of the
	// body are as in the first solution.
	Slots     []facts.Value
	Solutions []Solution // one, or some members of the group
	Members   int        // the size of the group
}

// A Solution is a way to make a body true.
type Solution struct {
	Slots []facts.Value
	Facts [][]facts.Value // by literal: the fact that a positive one matched
}

// An explainer keeps what makes the next derivation cheap.
type explainer struct {
	joins  map[*program.Rule]*inverse
	costly map[place]*Derivation
}

type place struct {
	relation int
	row      uint32
}

// An inverse is a join that starts from the values of its rule's head.
type inverse struct {
	*join
	given   []link   // columns of the head that set a slot
	checks  []link   // columns of the head that must equal a slot
	bounds  []uint32 // by step: the rows of earlier rounds
	indexed bool     // indexes are built only when a head first fits
}

// A derivation that tried more rows than this is remembered.
const costlyRows = 256

// Derive returns how a fact of an evaluated relation was derived, or nil if it
// does not hold. The premises in its own stratum are all of earlier rounds.
func (m *Model) Derive(declared *program.Relation, tuple []facts.Value) *Derivation {
	m.explaining.Lock()
	defer m.explaining.Unlock()
	r := &m.relations[declared.ID]
	if !r.Has(tuple) {
		return nil
	}
	if len(declared.Rules)+len(declared.Stated) == 0 {
		return &Derivation{Stated: -1}
	}
	row, _ := r.Find(tuple)
	switch {
	case row < r.inputs:
		return &Derivation{Stated: -1}
	case row < r.given():
		return &Derivation{Stated: int(r.stated[row-r.inputs])}
	case m.explainer.joins == nil:
		m.explainer = explainer{map[*program.Rule]*inverse{}, map[place]*Derivation{}}
	}
	if d := m.explainer.costly[place{declared.ID, row}]; d != nil {
		return d
	}
	tried := 0
	for _, rule := range declared.Rules {
		j := m.inverse(rule)
		if j == nil {
			continue
		}
		before := j.tried
		d := j.derive(tuple, r.roundOf(row))
		if tried += j.tried - before; d != nil {
			if tried > costlyRows {
				m.explainer.costly[place{declared.ID, row}] = d
			}
			return d
		}
	}
	return nil
}

// inverse returns nil for a rule that derived nothing.
func (m *Model) inverse(rule *program.Rule) *inverse {
	j, planned := m.explainer.joins[rule]
	// A rule that added no row was beaten to each fact by one of the same round or an earlier.
	if planned || m.costs[rule.ID].Facts == 0 {
		return j
	}
	j = &inverse{join: m.newJoin(rule), bounds: make([]uint32, len(rule.Body))}
	known := rule.Known()
	for column, slot := range rule.Args {
		if known[slot] {
			j.checks = append(j.checks, link{column, slot})
		} else if rule.Aggregate == nil || slices.Contains(rule.Aggregate.Keys, slot) {
			j.given, known[slot] = append(j.given, link{column, slot}), true
		}
	}
	var results []program.Slot
	if rule.Aggregate != nil {
		results = rule.Aggregate.Members
	}
	// Guess that a plan will explain one in a hundred of the rule's facts.
	uses := 1 + float64(m.costs[rule.ID].Facts)/100
	o := orderer{Model: m, rule: rule, values: j.slots}
	j.compile(rule.Body, o.order(known, noDelta, uses), known, results)
	for i := range j.steps {
		if s := &j.steps[i]; s.Kind == program.Match && s.Relation.Stratum == rule.Head.Stratum {
			s.growing, s.to = true, &j.bounds[i]
		}
	}
	m.explainer.joins[rule] = j
	return j
}

func (j *inverse) derive(tuple []facts.Value, round uint32) *Derivation {
	for _, l := range j.given {
		j.slots[l.slot] = tuple[l.column]
	}
	if !agrees(tuple, j.checks, j.slots) {
		return nil
	}
	for i := range j.steps {
		if s := &j.steps[i]; s.growing {
			if j.bounds[i] = s.relation.rowsBefore(round); j.bounds[i] == 0 {
				return nil
			}
		}
	}
	if !j.indexed {
		j.chooseIndexes()
		j.indexed = true
	}
	if j.rule.Aggregate != nil {
		return j.deriveAggregate(tuple)
	}
	var d *Derivation
	j.sink = func() {
		solution := j.solution()
		d = &Derivation{Rule: j.rule, Stated: -1, Slots: solution.Slots, Solutions: []Solution{solution}}
	}
	j.solve(0)
	return d
}

func (j *join) solution() Solution {
	solution := Solution{slices.Clone(j.slots), make([][]facts.Value, len(j.steps))}
	for i := range j.steps {
		switch s := &j.steps[i]; {
		case !s.Positive():
		case s.access == member:
			solution.Facts[s.literal] = []facts.Value{j.slots[s.Args[0]]}
		default:
			solution.Facts[s.literal] = s.relation.Row(s.row)
		}
	}
	return solution
}

// deriveAggregate finds the group that gives tuple, then solves the body again
// for that group's members.
func (j *inverse) deriveAggregate(tuple []facts.Value) *Derivation {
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
		return nil
	}
	d := &Derivation{Rule: j.rule, Stated: -1, Slots: slots}
	j.collectMembers(d)
	for _, slot := range g.Members {
		d.Slots[slot] = d.Solutions[0].Slots[slot]
	}
	return d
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
			d.Solutions = slices.Insert(d.Solutions, witnesses, j.solution())
			witnesses++
		} else if len(d.Solutions) < MaxMembers {
			d.Solutions = append(d.Solutions, j.solution())
		}
	}
	j.solve(0)
	d.Solutions, d.Members = d.Solutions[:min(len(d.Solutions), MaxMembers)], int(seen.Len())
}
