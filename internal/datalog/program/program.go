// Package program checks parsed rules and lowers them to the flat form that
// both engines read: relations, rules over numbered slots, and strata.
//
// In that form nothing is nested and nothing depends on the written order:
//
//	r(fn:plus(X, 1)) :- X != 0, a(X).
//
// becomes `r(T) :- a(X), X != 0, T = fn:plus(X, 1)`.
package program

import (
	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog/syntax"
	"github.com/atomvet/atomvet/internal/source"
)

// MaxArity is the most columns that a relation may have.
const MaxArity = 16

// A Program is a checked set of rules. It never changes once loaded.
type Program struct {
	Relations []*Relation // by Relation.ID
	ByName    map[string]*Relation
	Rules     []*Rule    // by Rule.ID
	Strata    []*Stratum // by Stratum.ID; each comes after all that it reads
	Shadows   []*Shadow
	// Symbols holds the constants of the sources. A model has a table of its own.
	Symbols *facts.Symbols
}

// A Relation is a named set of tuples.
type Relation struct {
	ID      int
	Name    string
	Columns []string
	Doc     string
	Span    facts.Span
	Trusted bool
	Rules   []*Rule
	Stated  []Stated
	Stratum *Stratum
}

// Stated are the facts of a relation that one source writes out.
type Stated struct {
	*syntax.Facts
	File *facts.File
}

// A Stratum is a set of relations that depend on each other.
type Stratum struct {
	ID        int
	Relations []*Relation
	Reads     []*Stratum // other strata, each once
	Recursive bool
}

// A Slot is the number of a variable or a constant within its rule.
type Slot int32

// Wildcard is the slot of `_`.
const Wildcard Slot = -1

// An Operand is what a slot stands for.
type Operand struct {
	Name     string // of a variable; "" for one that the loader made
	Value    facts.Value
	Constant bool
}

// A Rule derives Head(Args) from every solution of Body.
type Rule struct {
	ID       int
	Span     facts.Span
	Head     *Relation
	Args     []Slot
	Operands []Operand // by Slot
	// Body is in the written order, but for literals that wait for their inputs.
	Body      []Literal
	Aggregate *Aggregate
}

// Errorf returns an error at the rule's place.
func (r *Rule) Errorf(format string, args ...any) error {
	return source.Errorf(r.Span, format, args...)
}

// Known returns, by slot, what has a value before the body is run.
func (r *Rule) Known() []bool {
	known := make([]bool, len(r.Operands))
	for slot, operand := range r.Operands {
		known[slot] = operand.Constant
	}
	return known
}

// An Aggregate folds the solutions of a body, group by group. As in Mangle, a
// solution is a binding of the named variables; but if the body is one atom,
// every matching fact is a solution, whatever columns are `_`.
type Aggregate struct {
	Keys       []Slot
	Members    []Slot // the variables that tell solutions apart, Keys first
	Reductions []Reduction
	Then       []Literal // functions of the keys and the reductions
}

// A Reduction is `let Result = fn:sum(Arg)` or the like.
type Reduction struct {
	Reducer     Reducer
	Arg, Result Slot
}

// Kind tells literals apart.
type Kind uint8

// The kinds of literal.
const (
	Match Kind = iota // Relation(Args)
	Equal             // Args[0] = Args[1]
	Test              // Builtin(Args)
	Apply             // Args[0] = Builtin(Args[1:])
)

// A Literal is one premise.
type Literal struct {
	Kind     Kind
	Negated  bool
	Relation *Relation
	Builtin  *Builtin
	Args     []Slot
	offset   int32
}

// Positive reports whether l ranges over the facts of a relation.
func (l *Literal) Positive() bool { return l.Kind == Match && !l.Negated }

// Ready reports whether l can be run when the given slots have values.
func (l *Literal) Ready(known []bool) bool {
	if l.Kind == Equal && !l.Negated {
		return known[l.Args[0]] || known[l.Args[1]]
	}
	return l.missing(known) == Wildcard
}

// missing returns an input of l that has no value, or Wildcard.
func (l *Literal) missing(known []bool) Slot {
	inputs := l.Args
	if l.Positive() {
		inputs = nil
	} else if l.Kind == Apply {
		inputs = l.Args[1:]
	}
	for _, slot := range inputs {
		if slot != Wildcard && !known[slot] {
			return slot
		}
	}
	return Wildcard
}

// Bind marks the slots that have values once l has been run.
func (l *Literal) Bind(known []bool) {
	for _, slot := range l.Args {
		if slot != Wildcard {
			known[slot] = true
		}
	}
}
