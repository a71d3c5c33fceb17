package datalog

import (
	"context"
	"fmt"
	"iter"
	"maps"
	"slices"
	"sync"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog/indexed"
	"github.com/atomvet/atomvet/internal/datalog/program"
	"github.com/atomvet/atomvet/internal/datalog/reference"
	"github.com/atomvet/atomvet/internal/datalog/table"
)

// An Engine is a way to evaluate. Both give the same facts, in different orders.
type Engine string

// The engines.
const (
	Indexed Engine = "indexed" // the default
	Mangle  Engine = "mangle"  // Mangle's own evaluator: the reference, and slow
)

// Progress says how far an evaluation is.
type Progress = program.Progress

// DefaultMaxFacts is a value for [Options.MaxFacts] that stops a runaway rule
// within seconds.
const DefaultMaxFacts = 10_000_000

// ErrTotal is wrapped by the error for passing [Options.MaxTotalFacts].
var ErrTotal = program.ErrTotal

// Options control an evaluation.
type Options struct {
	Engine Engine
	// Goals are evaluated with all that they depend on. Nil means every relation.
	Goals []string
	// MaxFacts, if not 0, bounds the facts that untrusted rules derive.
	MaxFacts int
	// MaxTotalFacts, if not 0, bounds those that all rules derive.
	MaxTotalFacts int
	// Progress is called now and then during a long evaluation, in the caller's goroutine.
	Progress func(Progress)
}

// A Model holds the facts of the relations evaluated so far. Reading any other
// relation panics, since an empty answer would pass for a true one.
//
// Its methods may be called concurrently, except for [Model.Require].
type Model struct {
	program   *program.Program
	constants *program.Constants
	input     [][]facts.Value // by relation
	progress  func(Progress)
	engine    engine
	indexed   *indexed.Model // explains, whatever the engine
	shadowing sync.Mutex     // held while it catches up with the other engine
}

type engine interface {
	Require(ctx context.Context, goals []*program.Relation, report func(Progress)) error
	Table(r *program.Relation) *table.Table
}

// Eval evaluates the program. The input maps the name of a relation to its
// tuples end to end, duplicates allowed. The model keeps the input, which must
// not change, and interns new constants in symbols.
func (p *Program) Eval(ctx context.Context, symbols *facts.Symbols, input map[string][]facts.Value, options Options) (*Model, error) {
	tuples, err := p.arrange(input)
	if err != nil {
		return nil, err
	}
	m := &Model{program: p.lowered, constants: p.lowered.Bind(symbols), progress: options.Progress}
	m.input = tuples
	m.indexed = indexed.New(m.program, m.constants, tuples, &program.Limit{Max: options.MaxFacts, Total: options.MaxTotalFacts})
	switch options.Engine {
	case "", Indexed:
		m.engine = m.indexed
	case Mangle:
		m.engine = reference.New(m.program, m.constants, tuples, &program.Limit{Max: options.MaxFacts, Total: options.MaxTotalFacts})
	default:
		return nil, fmt.Errorf("unknown engine %q", options.Engine)
	}
	if options.Goals == nil {
		err = m.engine.Require(ctx, m.program.Relations, m.progress)
	} else {
		err = m.Require(ctx, options.Goals...)
	}
	if err != nil {
		return nil, err
	}
	return m, nil
}

// arrange checks the input and orders it by relation.
func (p *Program) arrange(input map[string][]facts.Value) ([][]facts.Value, error) {
	tuples := make([][]facts.Value, len(p.lowered.Relations))
	for _, name := range slices.Sorted(maps.Keys(input)) {
		values := input[name]
		if len(values) == 0 {
			continue
		}
		r, err := p.lowered.Find(name)
		if err != nil {
			return nil, fmt.Errorf("input: %w", err)
		}
		arity := len(r.Columns)
		if arity == 0 || len(values)%arity != 0 {
			return nil, fmt.Errorf("input: %d values do not fill the %d columns of %s", len(values), arity, name)
		}
		if len(values)/arity > table.MaxRows/2 {
			return nil, fmt.Errorf("input: %s has more facts than a table can hold", name)
		}
		tuples[r.ID] = values
	}
	return tuples, nil
}

// Require evaluates more relations, reusing those that the model has.
func (m *Model) Require(ctx context.Context, relations ...string) error {
	goals := make([]*program.Relation, len(relations))
	for i, name := range relations {
		var err error
		if goals[i], err = m.program.Find(name); err != nil {
			return err
		}
	}
	return m.engine.Require(ctx, goals, m.progress)
}

const anyArity = -1

// find panics unless the relation is evaluated and has the given arity.
func (m *Model) find(relation string, arity int) (*program.Relation, *table.Table) {
	r, err := m.program.Find(relation)
	if err == nil && arity != anyArity && arity != len(r.Columns) {
		_, err = m.program.Resolve(relation, arity)
	}
	if err != nil {
		panic("datalog: " + err.Error())
	}
	t := m.engine.Table(r)
	if t == nil {
		panic("datalog: " + relation + " is read before it is required")
	}
	return r, t
}

func (m *Model) table(relation string, arity int) *table.Table {
	_, t := m.find(relation, arity)
	return t
}

// Count returns the number of facts in a relation.
func (m *Model) Count(relation string) int { return int(m.table(relation, anyArity).Len()) }

// Has reports whether a fact holds.
func (m *Model) Has(relation string, tuple ...facts.Value) bool {
	return m.table(relation, len(tuple)).Has(tuple)
}

// Rows yields the facts of a relation, in the same order at every run. The
// caller may keep a tuple but not change it.
func (m *Model) Rows(relation string) iter.Seq[[]facts.Value] {
	t := m.table(relation, anyArity)
	return func(yield func([]facts.Value) bool) {
		for row := range t.Len() {
			if !yield(t.Row(row)) {
				return
			}
		}
	}
}

// Any matches every value in a pattern.
const Any = ^facts.Value(0)

// Match yields the facts that fit a pattern, in the reverse of the order of
// [Model.Rows] unless the pattern is all [Any]. The first use of a set of
// columns builds an index.
func (m *Model) Match(relation string, pattern ...facts.Value) iter.Seq[[]facts.Value] {
	t := m.table(relation, len(pattern))
	var columns table.Columns
	for column, v := range pattern {
		if v != Any {
			columns |= 1 << column
		}
	}
	if columns == 0 {
		return m.Rows(relation)
	}
	index := t.Lookup(columns)
	return func(yield func([]facts.Value) bool) {
		for c := index.First(pattern); c != 0 && yield(t.Row(index.Row(c))); {
			c = index.Next(c, pattern)
		}
	}
}
