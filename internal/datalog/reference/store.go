package reference

import (
	"cmp"
	"context"
	"slices"

	"github.com/google/mangle/ast"
	"github.com/google/mangle/factstore"

	"github.com/atomvet/atomvet/internal/datalog/program"
)

// A guardedStore ends an evaluation that Mangle has no way to stop. Once it is
// stopped it matches nothing and takes every fact for a known one.
type guardedStore struct {
	factstore.FactStore
	ctx   context.Context
	limit *program.Limit
	rule  *program.Rule // blamed at the limit
	err   error
}

func (s *guardedStore) stopped() bool {
	if s.err == nil && s.ctx.Err() != nil {
		s.err = context.Cause(s.ctx)
	}
	return s.err != nil
}

func (s *guardedStore) GetFacts(pattern ast.Atom, yield func(ast.Atom) error) error {
	if s.stopped() {
		return nil
	}
	return s.FactStore.GetFacts(pattern, yield)
}

func (s *guardedStore) Contains(fact ast.Atom) bool { return s.stopped() || s.FactStore.Contains(fact) }

// Add drops what was derived after the stop, when negations held falsely.
func (s *guardedStore) Add(fact ast.Atom) bool {
	if s.stopped() || !s.FactStore.Add(fact) {
		return false
	}
	s.err = s.limit.Spend(s.rule, 1)
	return true
}

// sorted returns the facts of a relation in ascending order.
func (m *Model) sorted(relation ast.PredicateSym) [][]ast.Constant {
	var rows [][]ast.Constant
	// The only error is the callback's.
	_ = m.store.GetFacts(ast.NewQuery(relation), func(fact ast.Atom) error {
		row := make([]ast.Constant, len(fact.Args))
		for i, arg := range fact.Args {
			row[i], _ = arg.(ast.Constant)
		}
		rows = append(rows, row)
		return nil
	})
	slices.SortFunc(rows, compareRows)
	return rows
}

func compareRows(a, b []ast.Constant) int {
	return slices.CompareFunc(a, b, func(x, y ast.Constant) int {
		return cmp.Or(cmp.Compare(x.Type, y.Type), cmp.Compare(x.Symbol, y.Symbol), cmp.Compare(x.NumValue, y.NumValue))
	})
}
