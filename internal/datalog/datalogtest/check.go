// Package datalogtest checks models and derivations against the text of their
// rules. It reads that text with Mangle's parser and solves it in the plainest
// way, so it shares no logic with the loader or the engines.
package datalogtest

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/google/mangle/ast"
	"github.com/google/mangle/functional"
	"github.com/google/mangle/parse"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog"
	"github.com/atomvet/atomvet/internal/datalog/program"
	"github.com/atomvet/atomvet/internal/datalog/syntax"
)

// A Checker replays the derivations of one model.
type Checker struct {
	model   *datalog.Model
	symbols *facts.Symbols
	clauses map[datalog.Rule]ast.Clause
	proved  map[string]bool // false while the fact's premises are being checked
}

// NewChecker returns a checker for a model and the symbols that it was given.
func NewChecker(model *datalog.Model, symbols *facts.Symbols) *Checker {
	return &Checker{model, symbols, map[datalog.Rule]ast.Clause{}, map[string]bool{}}
}

// Proof checks every step of a fact's derivation, down to the given facts, and
// that none rests on itself. It remembers the facts that have passed.
func (c *Checker) Proof(fact datalog.Fact) error {
	name := c.atom(fact).String()
	if proved, seen := c.proved[name]; proved {
		return nil
	} else if seen {
		return fmt.Errorf("the derivation of %s rests on itself", name)
	}
	c.proved[name] = false
	step, ok := c.model.Derive(fact.Relation, fact.Tuple...)
	if !ok || !c.atom(step.Fact).Equals(c.atom(fact)) {
		return fmt.Errorf("%s has no derivation", name)
	}
	if err := c.Step(step); err != nil {
		return err
	}
	for _, premise := range step.Premises {
		if err := c.Proof(premise); err != nil {
			return err
		}
	}
	c.proved[name] = true
	return nil
}

// Step checks that a step is a true instance of its rule: under its bindings the
// body holds in the model, is what the step lists, and gives the step's fact.
func (c *Checker) Step(step datalog.Step) error {
	if err := c.step(step); err != nil {
		return fmt.Errorf("%v by `%s`: %w", c.atom(step.Fact), step.Rule.Text(), err)
	}
	return nil
}

func (c *Checker) step(step datalog.Step) error {
	if !c.model.Has(step.Fact.Relation, step.Fact.Tuple...) {
		return errors.New("the fact does not hold")
	}
	if step.Origin == datalog.Input {
		return nil
	}
	clause, err := c.clause(step.Rule)
	if err != nil {
		return err
	}
	if err := c.instance(clause, step.Instance); err != nil {
		return err
	}
	group := []assignment{c.bindings(step.Instance)}
	if aggregates(clause) {
		if group, err = c.group(clause, step); err != nil {
			return err
		}
	}
	if head := ast.NewAtom(clause.Head.Predicate.Symbol, baseTerms(conclude(clause, group))...); !head.Equals(c.atom(step.Fact)) {
		return fmt.Errorf("the rule gives %v", head)
	}
	return nil
}

// Closed checks that the model holds all that a rule gives.
func (c *Checker) Closed(rule datalog.Rule) error {
	clause, err := c.clause(rule)
	if err != nil {
		return err
	}
	for _, tuple := range Consequences(clause, c.lookup) {
		fact := ast.NewAtom(rule.Head, baseTerms(tuple)...)
		if len(slices.Collect(c.lookup(fact))) == 0 {
			return fmt.Errorf("`%s` gives %v, which the model lacks", rule.Text(), fact)
		}
	}
	return nil
}

func (c *Checker) clause(rule datalog.Rule) (ast.Clause, error) {
	if _, parsed := c.clauses[rule]; !parsed {
		unit, err := parse.Unit(strings.NewReader(syntax.PlainBlanks(rule.Text())))
		if err != nil || len(unit.Clauses) != 1 {
			return ast.Clause{}, errors.Join(errors.New("the text is not one clause"), err)
		}
		c.clauses[rule] = unit.Clauses[0]
	}
	return c.clauses[rule], nil
}

// group solves an aggregate's body again, for the keys of the step.
func (c *Checker) group(clause ast.Clause, step datalog.Step) ([]assignment, error) {
	keys := assignment{}
	for variable, value := range c.bindings(step.Instance) {
		if slices.ContainsFunc(clause.Transform.Statements[0].Fn.Args, func(key ast.BaseTerm) bool { return variable.Equals(key) }) {
			keys[variable] = value
		}
	}
	all := groups(clause, c.lookup, keys)
	if len(all) != 1 || len(all[0]) != step.GroupSize || len(step.Members) != min(step.GroupSize, datalog.MaxMembers) {
		return nil, fmt.Errorf("the step shows %d of %d members, but the groups are %v", len(step.Members), step.GroupSize, all)
	}
	for _, member := range step.Members {
		if err := c.instance(clause, member); err != nil {
			return nil, err
		}
		for variable, value := range keys {
			if !value.Equals(c.bindings(member)[variable]) {
				return nil, fmt.Errorf("a member has another %v", variable)
			}
		}
	}
	return all[0], nil
}

func (c *Checker) instance(clause ast.Clause, in datalog.Instance) error {
	bound := c.bindings(in)
	var present, absent []ast.Atom
	for _, premise := range clause.Premises {
		if !ground(premise, bound) || len(extensions(premise, bound, c.lookup)) == 0 {
			return fmt.Errorf("%v does not hold for %v", premise, bound)
		}
		if atom, ok := premise.(ast.Atom); ok && !atom.Predicate.IsBuiltin() {
			present = append(present, must(functional.EvalAtom(atom, bound)))
		} else if not, ok := premise.(ast.NegAtom); ok && !not.Atom.Predicate.IsBuiltin() {
			absent = append(absent, must(functional.EvalAtom(not.Atom, bound)))
		}
	}
	holdsAndFits := func(pattern ast.Atom, fact datalog.Fact) bool {
		return pattern.Predicate.Symbol == fact.Relation && c.model.Has(fact.Relation, fact.Tuple...) &&
			len(matches(pattern.Args, slices.Values([][]ast.Constant{c.constants(fact.Tuple)}), bound)) == 1
	}
	if !sameBag(present, in.Premises, holdsAndFits) {
		return fmt.Errorf("the premises are %v, not %v", present, in.Premises)
	}
	if !sameBag(absent, in.Absent, func(a ast.Atom, f datalog.Fact) bool { return a.Equals(c.atom(f)) }) {
		return fmt.Errorf("the negated premises are %v, not %v", absent, in.Absent)
	}
	return nil
}

// sameBag ignores order, since a premise may have waited for its inputs.
func sameBag(atoms []ast.Atom, listed []datalog.Fact, fits func(ast.Atom, datalog.Fact) bool) bool {
	if len(atoms) == 0 {
		return len(listed) == 0
	}
	for i, fact := range listed {
		if fits(atoms[0], fact) && sameBag(atoms[1:], slices.Delete(slices.Clone(listed), i, i+1), fits) {
			return true
		}
	}
	return false
}

func (c *Checker) bindings(in datalog.Instance) assignment {
	bound := assignment{}
	for _, b := range in.Bindings {
		bound[ast.Variable{Symbol: b.Variable}] = program.ToMangle(c.symbols.Constant(b.Value))
	}
	return bound
}

func (c *Checker) constants(tuple []facts.Value) []ast.Constant {
	constants := make([]ast.Constant, len(tuple))
	for i, v := range tuple {
		constants[i] = program.ToMangle(c.symbols.Constant(v))
	}
	return constants
}

func (c *Checker) atom(fact datalog.Fact) ast.Atom {
	args := make([]ast.BaseTerm, len(fact.Tuple))
	for i, v := range fact.Tuple {
		if args[i] = wildcard; v != datalog.Any {
			args[i] = program.ToMangle(c.symbols.Constant(v))
		}
	}
	return ast.NewAtom(fact.Relation, args...)
}

func (c *Checker) lookup(atom ast.Atom) iter.Seq[[]ast.Constant] {
	pattern := make([]facts.Value, len(atom.Args))
	for i, arg := range atom.Args {
		pattern[i] = datalog.Any
		if constant, ok := arg.(ast.Constant); ok {
			pattern[i] = c.symbols.Intern(must(program.FromMangle(constant)))
		}
	}
	return func(yield func([]ast.Constant) bool) {
		for tuple := range c.model.Match(atom.Predicate.Symbol, pattern...) {
			if !yield(c.constants(tuple)) {
				return
			}
		}
	}
}

// Facts returns the facts of a relation as Mangle writes them, sorted, so that
// models can be compared.
func Facts(model *datalog.Model, symbols *facts.Symbols, relation string) []string {
	c := NewChecker(model, symbols)
	var lines []string
	for tuple := range model.Rows(relation) {
		lines = append(lines, c.atom(datalog.Fact{Relation: relation, Tuple: tuple}).String())
	}
	slices.Sort(lines)
	return lines
}
