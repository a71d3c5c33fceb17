package datalogtest

import (
	"fmt"
	"iter"
	"maps"
	"slices"

	"github.com/google/mangle/ast"
	"github.com/google/mangle/builtin"
	"github.com/google/mangle/factstore"
	"github.com/google/mangle/functional"
	"github.com/google/mangle/unionfind"
)

// A Lookup yields at least the facts that fit an atom of constants and variables.
type Lookup func(pattern ast.Atom) iter.Seq[[]ast.Constant]

type assignment map[ast.Variable]ast.Constant

// Get implements [ast.Subst].
func (a assignment) Get(variable ast.Variable) ast.BaseTerm {
	if value, ok := a[variable]; ok {
		return value
	}
	return nil
}

// Consequences returns the facts that a clause gives in one step, by the plain
// meaning of its text. It panics if the clause is unsafe or a built-in fails.
func Consequences(clause ast.Clause, lookup Lookup) [][]ast.Constant {
	var results [][]ast.Constant
	for _, group := range groups(clause, lookup, assignment{}) {
		results = append(results, conclude(clause, group))
	}
	return results
}

func aggregates(clause ast.Clause) bool {
	return clause.Transform != nil && !clause.Transform.IsLetTransform()
}

// groups returns the solutions of a body that extend known. Each is a group of
// its own unless the clause aggregates.
func groups(clause ast.Clause, lookup Lookup, known assignment) [][]assignment {
	if aggregates(clause) && len(clause.Premises) == 1 {
		if _, isAtom := clause.Premises[0].(ast.Atom); isAtom {
			clause = clause.ReplaceWildcards() // every fact counts
		}
	}
	var all [][]assignment
	seen, places := map[string]bool{}, map[string]int{}
	solve(clause.Premises, known, lookup, func(solution assignment) {
		key := fmt.Sprint(solution)
		if seen[key] {
			return
		}
		if seen[key] = true; aggregates(clause) {
			key = fmt.Sprint(values(clause.Transform.Statements[0].Fn.Args, solution))
		}
		if _, exists := places[key]; !exists {
			places[key], all = len(all), append(all, nil)
		}
		all[places[key]] = append(all[places[key]], solution)
	})
	return all
}

// conclude returns the head's arguments for a group.
func conclude(clause ast.Clause, group []assignment) []ast.Constant {
	bound := maps.Clone(group[0])
	if clause.Transform == nil {
		return values(clause.Head.Args, bound)
	}
	rows := make([]ast.ConstSubstList, len(group))
	for i, solution := range group {
		for variable, value := range solution {
			rows[i] = rows[i].Extend(variable, value)
		}
	}
	for _, let := range clause.Transform.Statements {
		switch {
		case let.Var == nil:
		case builtin.IsReducerFunction(let.Fn.Function):
			bound[*let.Var] = must(functional.EvalReduceFn(let.Fn, rows))
		default:
			bound[*let.Var] = must(functional.EvalApplyFn(let.Fn, bound))
		}
	}
	return values(clause.Head.Args, bound)
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func values(terms []ast.BaseTerm, bound assignment) []ast.Constant {
	return must(functional.EvalExprs(terms, bound))
}

var wildcard = ast.Variable{Symbol: "_"}

func ground(term ast.Term, bound assignment) bool {
	variables := map[ast.Variable]bool{}
	ast.AddVars(term, variables)
	for variable := range variables {
		if bound.Get(variable) == nil && variable != wildcard {
			return false
		}
	}
	return true
}

func ready(premise ast.Term, bound assignment) bool {
	settable := func(t ast.BaseTerm) bool {
		_, isVariable := t.(ast.Variable)
		return isVariable || ground(t, bound)
	}
	switch p := premise.(type) {
	case ast.Atom:
		if !p.Predicate.IsBuiltin() {
			return !slices.ContainsFunc(p.Args, func(t ast.BaseTerm) bool { return !settable(t) })
		}
	case ast.Eq:
		return ground(p.Left, bound) && settable(p.Right) || ground(p.Right, bound) && settable(p.Left)
	}
	return ground(premise, bound)
}

// solve takes the first premise that can be run, again and again.
func solve(premises []ast.Term, bound assignment, lookup Lookup, found func(assignment)) {
	if len(premises) == 0 {
		found(bound)
		return
	}
	i := slices.IndexFunc(premises, func(p ast.Term) bool { return ready(p, bound) })
	if i < 0 {
		panic(fmt.Sprintf("none of %v can be run", premises))
	}
	rest := slices.Delete(slices.Clone(premises), i, i+1)
	for _, extended := range extensions(premises[i], bound, lookup) {
		solve(rest, extended, lookup, found)
	}
}

// extensions returns the ways to make one premise true.
func extensions(premise ast.Term, bound assignment, lookup Lookup) []assignment {
	holds := false
	switch p := premise.(type) {
	case ast.Atom:
		if p = must(functional.EvalAtom(p, bound)); !p.Predicate.IsBuiltin() {
			return matches(p.Args, lookup(p), bound)
		}
		var err error
		if holds, _, err = builtin.Decide(p, new(unionfind.New())); err != nil {
			panic(err)
		}
	case ast.NegAtom:
		holds = len(extensions(p.Atom, bound, lookup)) == 0
	case ast.Ineq:
		holds = len(extensions(ast.Eq(p), bound, lookup)) == 0
	case ast.Eq:
		if !ground(p.Right, bound) {
			p.Left, p.Right = p.Right, p.Left
		}
		left, right := must(functional.EvalExpr(p.Left, bound)), values([]ast.BaseTerm{p.Right}, bound)
		return matches([]ast.BaseTerm{left}, slices.Values([][]ast.Constant{right}), bound)
	}
	if holds {
		return []assignment{bound}
	}
	return nil
}

func matches(pattern []ast.BaseTerm, tuples iter.Seq[[]ast.Constant], bound assignment) []assignment {
	var all []assignment
	for tuple := range tuples {
		if !factstore.Matches(pattern, baseTerms(tuple)) {
			continue
		}
		extended, fits := maps.Clone(bound), true
		for i, term := range pattern {
			if variable, ok := term.(ast.Variable); ok && variable != wildcard {
				earlier, isBound := extended[variable]
				extended[variable], fits = tuple[i], fits && (!isBound || earlier.Equals(tuple[i]))
			}
		}
		if fits {
			all = append(all, extended)
		}
	}
	return all
}

func baseTerms(tuple []ast.Constant) []ast.BaseTerm {
	terms := make([]ast.BaseTerm, len(tuple))
	for i, c := range tuple {
		terms[i] = c
	}
	return terms
}
