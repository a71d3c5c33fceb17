package datalog_test

import (
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/mangle/ast"
	"github.com/google/mangle/parse"
	"pgregory.net/rapid"

	"github.com/atomvet/atomvet/internal/datalog"
	"github.com/atomvet/atomvet/internal/datalog/datalogtest"
)

// levels gives each relation the least level that is above all that it negates
// or aggregates, and not below anything else that it uses.
func levels(clauses []ast.Clause) map[string]int {
	level := map[string]int{}
	for range clauses {
		for _, clause := range clauses {
			for _, premise := range clause.Premises {
				step := 0
				if clause.Transform != nil && !clause.Transform.IsLetTransform() {
					step = 1
				}
				if not, ok := premise.(ast.NegAtom); ok {
					premise, step = not.Atom, 1
				}
				if atom, ok := premise.(ast.Atom); ok {
					head := clause.Head.Predicate.Symbol
					level[head] = max(level[head], level[atom.Predicate.Symbol]+step)
				}
			}
		}
	}
	return level
}

// naive applies every rule of a level to every fact until nothing is new. It
// returns the facts of each relation by their text.
func naive(clauses []ast.Clause) map[string]map[string][]ast.Constant {
	model, level := map[string]map[string][]ast.Constant{}, levels(clauses)
	lookup := func(pattern ast.Atom) iter.Seq[[]ast.Constant] { return maps.Values(model[pattern.Predicate.Symbol]) }
	for current := range slices.Max(append(slices.Collect(maps.Values(level)), 0)) + 1 {
		for grew := true; grew; {
			grew = false
			for _, clause := range clauses {
				name := clause.Head.Predicate.Symbol
				if level[name] != current {
					continue
				}
				if model[name] == nil {
					model[name] = map[string][]ast.Constant{}
				}
				for _, tuple := range datalogtest.Consequences(clause, lookup) {
					text := name + "(" + strings.ReplaceAll(strings.Trim(fmt.Sprint(tuple), "[]"), " ", ",") + ")"
					grew = grew || model[name][text] == nil
					model[name][text] = append([]ast.Constant{}, tuple...)
				}
			}
		}
	}
	return model
}

func TestEnginesEqualNaiveEvaluation(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := randomProgram(t, 4, 2)
		unit, err := parse.Unit(strings.NewReader(text))
		if err != nil {
			t.Fatalf("%v in\n%s", err, text)
		}
		want := naive(unit.Clauses)
		for _, engine := range engines {
			e := evaluate(t, engine, text)
			for _, r := range e.program.Relations() {
				if diff := cmp.Diff(slices.Sorted(maps.Keys(want[r.Name])), e.facts(r.Name)); diff != "" {
					t.Fatalf("%s engine, %s (-naive +got):\n%s\n%s", engine, r.Name, diff, text)
				}
			}
		}
	})
}

// Larger tables have crowded keys, samples and replanned joins. They are too
// slow for the naive evaluator, but a model is right if every fact has a proof
// and no rule adds to it.
func TestModelsAreProvedAndClosed(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := randomProgram(t, rapid.SampledFrom([]int{4, 14}).Draw(t, "largest"), 3)
		e := evaluate(t, datalog.Indexed, text)
		checker := datalogtest.NewChecker(e.model, e.symbols)
		for _, r := range e.program.Relations() {
			for tuple := range e.model.Rows(r.Name) {
				if err := checker.Proof(datalog.Fact{Relation: r.Name, Tuple: tuple}); err != nil {
					t.Fatalf("%v in\n%s", err, text)
				}
			}
		}
		for _, rule := range e.program.Rules() {
			if err := checker.Closed(rule); err != nil {
				t.Fatalf("%v in\n%s", err, text)
			}
		}
	})
}

func TestPortableRulesMeanTheSame(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := randomProgram(t, 4, 2)
		sources := datalog.Portable([]datalog.Source{{Text: text}})
		original, portable := evaluate(t, datalog.Indexed, text), evaluate(t, datalog.Indexed, sources[0].Text+sources[1].Text)
		for _, r := range original.program.Relations() {
			if diff := cmp.Diff(original.facts(r.Name), portable.facts(r.Name)); diff != "" {
				t.Fatalf("%s (-original +portable):\n%s\n%s", r.Name, diff, text)
			}
		}
	})
}
