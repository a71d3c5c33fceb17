package datalog

import (
	"context"
	"slices"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog/indexed"
	"github.com/atomvet/atomvet/internal/datalog/program"
	"github.com/atomvet/atomvet/internal/datalog/syntax"
)

// A Fact is a tuple of a relation.
type Fact struct {
	Relation string
	Tuple    []facts.Value
}

// Origin says what a step is.
type Origin uint8

// The origins of a fact.
const (
	Input      Origin = iota // given to Eval
	Stated                   // written out in a source
	Derived                  // by a rule
	Aggregated               // by a rule with fn:group_by
)

// A Step is the last step of a derivation. Its tuples must not be changed.
type Step struct {
	Fact   Fact
	Origin Origin
	Rule   Rule // zero for an Input; the fact's own text if Stated
	// Instance is the rule as it was applied. For an aggregate that is to the
	// first of Members, and its Bindings include the results.
	Instance
	// Members are up to [MaxMembers] of an aggregate's GroupSize solutions.
	// Those that reach a minimum or a maximum come first.
	Members   []Instance
	GroupSize int
}

// MaxMembers bounds [Step.Members].
const MaxMembers = indexed.MaxMembers

// An Instance is the body of a rule with values for its variables. Each list
// is in the written order.
type Instance struct {
	Bindings   []Binding
	Premises   []Fact
	Absent     []Fact // negated premises, with [Any] for `_`
	Conditions []Condition
}

// A Binding is the value of a variable.
type Binding struct {
	Variable string
	Value    facts.Value
}

// Value returns the value of one of the rule's variables.
func (in Instance) Value(variable string) (facts.Value, bool) {
	i := slices.IndexFunc(in.Bindings, func(b Binding) bool { return b.Variable == variable })
	if i < 0 {
		return 0, false
	}
	return in.Bindings[i].Value, true
}

// A Condition is a built-in premise that held. A function's result is Args[0].
type Condition struct {
	Args    []facts.Value
	literal *program.Literal
}

// Format writes the condition, as in `3 = fn:plus(1, 2)`, with show's text for each of Args.
func (c Condition) Format(show func(facts.Value) string) string {
	args := make([]string, len(c.Args))
	for i, v := range c.Args {
		args[i] = show(v)
	}
	return c.literal.Format(args)
}

// Derive returns the last step of a derivation of a fact, or false if the
// fact does not hold. Following premises always ends, and through a recursion
// it takes the fewest steps. Both engines give the same step.
func (m *Model) Derive(relation string, tuple ...facts.Value) (Step, bool) {
	r, _ := m.find(relation, len(tuple))
	if !m.canExplain(r) {
		return Step{}, false
	}
	d, holds := m.indexed.Derive(r, tuple)
	if !holds {
		return Step{}, false
	}
	step := Step{Fact: Fact{relation, d.Tuple}}
	switch {
	case d.Rule != nil:
		step.Origin, step.Rule = Derived, written(d.Rule)
		step.Instance = instantiate(d.Rule, d.Solution, nil)
		if a := d.Rule.Aggregate; a != nil {
			step.Origin, step.GroupSize = Aggregated, d.GroupSize
			for _, solution := range d.Members {
				step.Members = append(step.Members, instantiate(d.Rule, solution, a.Members))
			}
		}
	case d.Stated >= 0:
		step.Origin, step.Rule = Stated, Rule{relation, statedSpan(r, d.Stated)}
	}
	return step, true
}

// canExplain brings the indexed engine as far as r, if the other one got there.
func (m *Model) canExplain(r *program.Relation) bool {
	if m.engine == m.indexed {
		return true
	}
	m.shadowing.Lock()
	defer m.shadowing.Unlock()
	return m.indexed.Require(context.Background(), []*program.Relation{r}, nil) == nil
}

func statedSpan(r *program.Relation, number int) facts.Span {
	for _, stated := range r.Stated {
		if number < len(stated.Offsets) {
			return syntax.ClauseAt(stated.File, stated.Offsets[number])
		}
		number -= len(stated.Offsets)
	}
	return facts.Span{}
}

// instantiate binds only the given slots, or all if nil.
func instantiate(rule *program.Rule, solution indexed.Solution, only []program.Slot) Instance {
	in := Instance{Bindings: make([]Binding, 0, len(rule.Operands)), Premises: make([]Fact, 0, len(rule.Body))}
	for slot, operand := range rule.Operands {
		if operand.Name != "" && (only == nil || slices.Contains(only, program.Slot(slot))) {
			in.Bindings = append(in.Bindings, Binding{operand.Name, solution.Slots[slot]})
		}
	}
	for i := range rule.Body {
		l := &rule.Body[i]
		if l.Positive() {
			in.Premises = append(in.Premises, Fact{l.Relation.Name, solution.Facts[i]})
			continue
		}
		args := make([]facts.Value, len(l.Args))
		for column, slot := range l.Args {
			if args[column] = Any; slot != program.Wildcard {
				args[column] = solution.Slots[slot]
			}
		}
		if l.Kind == program.Match {
			in.Absent = append(in.Absent, Fact{l.Relation.Name, args})
		} else {
			in.Conditions = append(in.Conditions, Condition{args, l})
		}
	}
	return in
}
