// Package reference evaluates a program with Mangle's own analysis and
// evaluator, to hold the indexed engine to.
//
// It steers round four faults of Mangle v0.4.0, each of which would silently
// give wrong facts:
//
//   - Two facts derived in one round never meet. So each stratum is run again
//     until nothing is new.
//   - A negation that has `_` is dropped. So it is given a relation of its own.
//   - A comparison before the premises that bind it fails. The loader has
//     already moved it.
//   - Groups whose keys have the same 32-bit hash are merged. So Mangle gets one
//     group at a time.
package reference

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/google/mangle/analysis"
	"github.com/google/mangle/ast"
	"github.com/google/mangle/engine"
	"github.com/google/mangle/factstore"
	"github.com/google/mangle/parse"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog/program"
	"github.com/atomvet/atomvet/internal/datalog/table"
)

// A Model holds the relations evaluated so far.
type Model struct {
	program   *program.Program
	constants *program.Constants
	input     [][]facts.Value // by relation
	limit     *program.Limit
	store     factstore.FactStore
	tables    []*table.Table // by relation; nil until it is evaluated
}

// New returns a model in which nothing is evaluated yet.
func New(p *program.Program, constants *program.Constants, input [][]facts.Value, limit *program.Limit) *Model {
	// Mangle's other stores take two facts with one hash for the same fact.
	store := factstore.NewMultiIndexedArrayInMemoryStore()
	return &Model{p, constants, input, limit, store, make([]*table.Table, len(p.Relations))}
}

// Table returns the facts of r in ascending order, or nil if r is not evaluated.
func (m *Model) Table(r *program.Relation) *table.Table { return m.tables[r.ID] }

// Require evaluates what goals depend on and the model still lacks. It calls
// report, if not nil, after each stratum.
func (m *Model) Require(ctx context.Context, goals []*program.Relation, report func(program.Progress)) error {
	strata := m.program.Needed(goals, func(s *program.Stratum) bool { return m.tables[s.Relations[0].ID] != nil })
	for i, s := range strata {
		if err := m.evaluate(ctx, s); err != nil {
			return err
		}
		if report != nil {
			report(program.Progress{Done: i + 1, Total: len(strata), Facts: m.store.EstimateFactCount()})
		}
	}
	return context.Cause(ctx)
}

func (m *Model) evaluate(ctx context.Context, s *program.Stratum) error {
	var rules []*program.Rule
	var clauses []ast.Clause
	for _, r := range s.Relations {
		m.load(r)
	}
	for _, r := range s.Relations {
		for _, rule := range r.Rules {
			t := translate(m.constants, rule)
			if err := m.saturate(ctx, t.projections(), rule); err != nil {
				return err
			}
			if rule.Aggregate == nil {
				rules, clauses = append(rules, rule), append(clauses, t.clause())
			} else if err := m.aggregate(ctx, t); err != nil {
				return err
			}
		}
	}
	if err := m.saturate(ctx, clauses, rules...); err != nil {
		return err
	}
	return m.export(s)
}

func (m *Model) load(r *program.Relation) {
	add := func(tuple []facts.Value) {
		args := make([]ast.BaseTerm, len(tuple))
		for i, v := range tuple {
			args[i] = program.ToMangle(m.constants.Constant(v))
		}
		m.store.Add(ast.NewAtom(r.Name, args...))
	}
	for tuple := range slices.Chunk(m.input[r.ID], max(1, len(r.Columns))) {
		add(tuple)
	}
	for tuple := range m.constants.Stated(r) {
		add(tuple)
	}
}

// saturate checks clauses, which stand for rules, and runs them until nothing is new.
func (m *Model) saturate(ctx context.Context, clauses []ast.Clause, rules ...*program.Rule) error {
	if len(clauses) == 0 {
		return nil
	}
	info, err := analysis.AnalyzeOneUnit(parse.SourceUnit{Clauses: clauses}, premisesOnly(clauses))
	if err != nil {
		return rules[0].Errorf("Mangle refuses the rules of %s: %v", rules[0].Head.Name, err)
	}
	store := &guardedStore{FactStore: m.store, ctx: ctx, limit: m.limit, rule: rules[0]}
	var options []engine.EvalOption
	if !rules[0].Head.Trusted {
		options = append(options, engine.WithCreatedFactLimit(m.limit.Max))
	}
	for before := -1; before != m.store.EstimateFactCount(); {
		before = m.store.EstimateFactCount()
		err := engine.EvalProgram(info, store, options...)
		switch {
		case store.stopped():
			return store.err
		case err != nil:
			return rules[0].Errorf("Mangle failed on the rules of %s: %v", rules[0].Head.Name, err)
		case !recursive(info):
			return nil
		}
	}
	return nil
}

// relations yields the relation of each premise.
func relations(clauses []ast.Clause) iter.Seq[ast.PredicateSym] {
	return func(yield func(ast.PredicateSym) bool) {
		for _, clause := range clauses {
			for _, premise := range clause.Premises {
				if negation, ok := premise.(ast.NegAtom); ok {
					premise = negation.Atom
				}
				if atom, ok := premise.(ast.Atom); ok && !atom.Predicate.IsBuiltin() && !yield(atom.Predicate) {
					return
				}
			}
		}
	}
}

// premisesOnly declares the relations that clauses read and do not derive.
func premisesOnly(clauses []ast.Clause) map[ast.PredicateSym]ast.Decl {
	declared := map[ast.PredicateSym]ast.Decl{}
	for relation := range relations(clauses) {
		declared[relation] = ast.NewSyntheticDeclFromSym(relation)
	}
	for _, clause := range clauses {
		delete(declared, clause.Head.Predicate)
	}
	return declared
}

func recursive(info *analysis.ProgramInfo) bool {
	for relation := range relations(info.Rules) {
		if _, derived := info.IdbPredicates[relation]; derived {
			return true
		}
	}
	return false
}

// export fills the tables of a stratum. Mangle's order differs from run to run,
// so facts are sorted before their new constants are interned.
func (m *Model) export(s *program.Stratum) error {
	tables := make([]*table.Table, len(s.Relations))
	for i, r := range s.Relations {
		tables[i] = table.New(len(r.Columns))
		tuple := make([]facts.Value, len(r.Columns))
		for _, fact := range m.sorted(ast.PredicateSym{Symbol: r.Name, Arity: len(r.Columns)}) {
			for column, c := range fact {
				constant, err := program.FromMangle(c)
				if err != nil {
					return fmt.Errorf("%s: %w", r.Name, err)
				}
				tuple[column] = m.constants.Value(constant)
			}
			tables[i].Insert(tuple)
		}
		tables[i].Seal()
	}
	for i, r := range s.Relations {
		m.tables[r.ID] = tables[i]
	}
	return nil
}
