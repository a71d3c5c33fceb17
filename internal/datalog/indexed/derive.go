package indexed

import (
	"slices"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog/program"
)

// MaxMembers is how many solutions of its body the derivation of an aggregate shows.
const MaxMembers = 16

// A Derivation is the last step by which a fact came to be.
type Derivation struct {
	Tuple  []facts.Value
	Rule   *program.Rule // nil if the fact is given
	Stated int           // its place among the relation's stated facts, or -1
	// Solution is the rule as it was applied. In an aggregate that is to the first
	// of Members, and its slots include the results.
	Solution
	Members   []Solution // some of the group
	GroupSize int
}

// A Solution is a way to make a body true.
type Solution struct {
	Slots []facts.Value
	Facts [][]facts.Value // by literal: the fact that a positive one matched
}

// An explainer keeps what makes the next derivation cheap.
type explainer struct {
	joins  []*inverse // by rule
	costly map[place]Derivation
}

type place struct {
	relation int
	row      uint32
}

// An inverse is a join that starts from the values of its rule's head.
type inverse struct {
	*join
	given    []link   // columns of the head that set a slot
	checks   []link   // columns of the head that must equal a slot
	bounds   []uint32 // by step: the rows of earlier rounds
	indexed  bool     // indexes are built only when a head first fits
	uses     int
	overruns int
	found    Solution
}

// A derivation that tried more rows than this is remembered.
const costlyRows = 256

// Derive returns how a fact of an evaluated relation was derived, or false if it
// does not hold. The premises in its own stratum are all of earlier rounds.
func (m *Model) Derive(declared *program.Relation, tuple []facts.Value) (Derivation, bool) {
	m.explaining.Lock()
	defer m.explaining.Unlock()
	r := &m.relations[declared.ID]
	if len(declared.Rules)+len(declared.Stated) == 0 {
		return Derivation{Tuple: slices.Clone(tuple), Stated: -1}, r.Has(tuple)
	}
	switch row, holds := r.Find(tuple); {
	case !holds:
		return Derivation{}, false
	case row < r.inputs:
		return Derivation{Tuple: r.Row(row), Stated: -1}, true
	case row < r.given():
		return Derivation{Tuple: r.Row(row), Stated: int(r.stated[row-r.inputs])}, true
	default:
		return m.deriveRow(declared, row)
	}
}

func (m *Model) deriveRow(declared *program.Relation, row uint32) (Derivation, bool) {
	if m.explainer.joins == nil {
		m.explainer = explainer{make([]*inverse, len(m.program.Rules)), map[place]Derivation{}}
	}
	if d, known := m.explainer.costly[place{declared.ID, row}]; known {
		return d, true
	}
	r, tried := &m.relations[declared.ID], 0
	round := r.roundOf(row)
	for _, rule := range declared.Rules {
		// A rule that added no row was beaten to each fact by one of the same round or an earlier.
		if m.costs[rule.ID].Facts == 0 {
			continue
		}
		j := m.inverse(rule)
		before := j.tried
		d, found := j.derive(r.Row(row), round)
		if tried += j.tried - before; found {
			if tried > costlyRows {
				m.explainer.costly[place{declared.ID, row}] = d
			}
			return d, true
		}
	}
	return Derivation{}, false
}

// inverse plans a rule's join, and does so again if it overruns as in [evaluation.plan].
func (m *Model) inverse(rule *program.Rule) *inverse {
	j := m.explainer.joins[rule.ID]
	switch {
	case j == nil:
		j = m.planInverse(rule, 0)
	case j.tried > costlyRows*j.uses && j.tried > j.size()<<(patienceBits+j.overruns/2):
		j = m.planInverse(rule, j.overruns+1)
	}
	m.explainer.joins[rule.ID] = j
	j.uses++
	return j
}

func (m *Model) planInverse(rule *program.Rule, overruns int) *inverse {
	j := &inverse{join: m.newJoin(rule), bounds: make([]uint32, len(rule.Body)), overruns: overruns}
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
	o := orderer{Model: m, rule: rule, values: j.slots}
	if overruns%2 == 0 {
		// Guess that a plan will explain one in a hundred of the rule's facts.
		j.compile(rule.Body, o.order(known, noDelta, 1+float64(m.costs[rule.ID].Facts)/100), known, results)
	} else {
		j.compile(rule.Body, o.nearlyAsWritten(known, noDelta), known, results)
	}
	for i := range j.steps {
		if s := &j.steps[i]; s.Kind == program.Match && s.Relation.Stratum == rule.Head.Stratum {
			s.growing, s.to = true, &j.bounds[i]
		}
	}
	j.sink = func() { j.found = j.solution() }
	return j
}

func (j *inverse) derive(tuple []facts.Value, round uint32) (Derivation, bool) {
	for _, l := range j.given {
		j.slots[l.slot] = tuple[l.column]
	}
	if !agrees(tuple, j.checks, j.slots) {
		return Derivation{}, false
	}
	for i := range j.steps {
		if s := &j.steps[i]; s.growing {
			if j.bounds[i] = s.relation.rowsBefore(round); j.bounds[i] == 0 {
				return Derivation{}, false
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
	found := j.solve(0)
	return Derivation{Tuple: tuple, Rule: j.rule, Stated: -1, Solution: j.found}, found
}

func (j *join) solution() Solution {
	solution := Solution{slices.Clone(j.slots), make([][]facts.Value, len(j.steps))}
	for i := range j.steps {
		switch s := &j.steps[i]; {
		case !s.Positive():
		case s.access == member:
			solution.Facts[s.literal] = solution.Slots[s.Args[0]:][:1:1]
		default:
			solution.Facts[s.literal] = s.relation.Row(s.row)
		}
	}
	return solution
}
