// Package datalog evaluates rules written in Mangle, and explains the facts
// that they derive. It knows nothing of what the rules are about.
//
//	p, err := datalog.Load(datalog.Source{Name: "reach.mg", Text: text})
//	model, err := p.Eval(ctx, symbols, input, datalog.Options{})
//	for tuple := range model.Rows("reaches") { ... }
//
// The language is Datalog over numbers, names and strings, with stratified
// negation and aggregation and the built-ins that stay within those. Any other
// part of Mangle is an error at its position.
package datalog

import (
	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog/program"
)

// A Source is the text of a rule file. One that is not Trusted may read the
// relations of those that are but never add to them, and need not declare its own.
type Source = program.Source

// A Program is a checked set of rules. It is safe for concurrent use.
type Program struct{ lowered *program.Program }

// Load parses and checks sources as one program. Its faults, like those of an
// evaluation, are errors of package source, with their places.
func Load(sources ...Source) (*Program, error) {
	lowered, err := program.Load(sources)
	if err != nil {
		return nil, err
	}
	return &Program{lowered}, nil
}

// A Relation describes a relation of a program.
type Relation struct {
	Name     string
	Columns  []string
	Doc      string
	Position facts.Position
	Derived  bool // the sources hold rules or facts for it
	Trusted  bool
}

func describe(r *program.Relation) Relation {
	return Relation{r.Name, r.Columns, r.Doc, r.Span.Position(), len(r.Rules)+len(r.Stated) > 0, r.Trusted}
}

// Relations lists the relations in the order of their declarations.
func (p *Program) Relations() []Relation {
	relations := make([]Relation, len(p.lowered.Relations))
	for i, r := range p.lowered.Relations {
		relations[i] = describe(r)
	}
	return relations
}

// Relation finds a relation, or returns an error that suggests the nearest name.
func (p *Program) Relation(name string) (Relation, error) {
	r, err := p.lowered.Find(name)
	if err != nil {
		return Relation{}, err
	}
	return describe(r), nil
}

// A Rule is a clause as it is written. Rules can be compared with ==.
type Rule struct {
	Head string
	Span facts.Span
}

func written(rule *program.Rule) Rule { return Rule{rule.Head.Name, rule.Span} }

// Text returns the source of the rule.
func (r Rule) Text() string { return r.Span.Text() }

// Position returns where the rule starts.
func (r Rule) Position() facts.Position { return r.Span.Position() }

// Rules lists the clauses, other than plain facts, in the order of the sources.
func (p *Program) Rules() []Rule {
	rules := make([]Rule, len(p.lowered.Rules))
	for i, rule := range p.lowered.Rules {
		rules[i] = written(rule)
	}
	return rules
}
