package reference

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/google/mangle/ast"
	"github.com/google/mangle/engine"

	"github.com/atomvet/atomvet/internal/datalog/program"
)

// A translation writes one rule in Mangle's syntax tree.
type translation struct {
	constants *program.Constants
	*program.Rule
	same map[program.Slot]program.Slot
}

// translate writes X for Y wherever `Y = X` gives Y its value, because Mangle's
// analysis does not see that it has one.
func translate(constants *program.Constants, rule *program.Rule) translation {
	t, known := translation{constants, rule, map[program.Slot]program.Slot{}}, rule.Known()
	for _, l := range rule.Body {
		for side, slot := range l.Args {
			if l.Kind == program.Equal && !known[slot] {
				t.same[slot] = t.original(l.Args[1-side])
			}
		}
		l.Bind(known)
	}
	return t
}

func (t translation) original(slot program.Slot) program.Slot {
	if original, isCopy := t.same[slot]; isCopy {
		return original
	}
	return slot
}

func variable(slot program.Slot) ast.Variable {
	if slot == program.Wildcard {
		return ast.Variable{Symbol: "_"}
	}
	return ast.Variable{Symbol: "V" + strconv.Itoa(int(slot))}
}

func (t translation) terms(slots []program.Slot) []ast.BaseTerm {
	terms := make([]ast.BaseTerm, len(slots))
	for i, slot := range slots {
		slot = t.original(slot)
		if terms[i] = variable(slot); slot != program.Wildcard && t.Operands[slot].Constant {
			terms[i] = program.ToMangle(t.constants.Constant(t.constants.Translate(t.Operands[slot].Value)))
		}
	}
	return terms
}

func (t translation) atom(name string, slots []program.Slot) ast.Atom {
	return ast.NewAtom(name, t.terms(slots)...)
}

func (t translation) call(name string, slots []program.Slot) ast.ApplyFn {
	return ast.ApplyFn{Function: ast.FunctionSym{Symbol: name, Arity: len(slots)}, Args: t.terms(slots)}
}

// helper names a relation that stands for a part of the rule.
func (t translation) helper(part int) string {
	return fmt.Sprintf("%s%s%d_%d", t.Head.Name, program.Generated, t.ID, part)
}

// projection returns the atom that replaces a negated premise that has `_`.
func (t translation) projection(literal int) (_ ast.Atom, needed bool) {
	l := &t.Body[literal]
	if l.Kind != program.Match || !l.Negated || !slices.Contains(l.Args, program.Wildcard) {
		return ast.Atom{}, false
	}
	named := slices.DeleteFunc(slices.Clone(l.Args), func(slot program.Slot) bool { return slot == program.Wildcard })
	return t.atom(t.helper(literal), named), true
}

func (t translation) projections() []ast.Clause {
	var clauses []ast.Clause
	for i, l := range t.Body {
		if head, needed := t.projection(i); needed {
			clauses = append(clauses, ast.NewClause(head, []ast.Term{t.atom(l.Relation.Name, l.Args)}))
		}
	}
	return clauses
}

func (t translation) clause() ast.Clause { return ast.NewClause(t.atom(t.Head.Name, t.Args), t.body()) }

func (t translation) body() []ast.Term {
	premises := make([]ast.Term, len(t.Body))
	for i := range t.Body {
		premises[i] = t.premise(i)
	}
	return premises
}

func (t translation) premise(literal int) ast.Term {
	if atom, needed := t.projection(literal); needed {
		return ast.NegAtom{Atom: atom}
	}
	l := &t.Body[literal]
	var atom ast.Atom
	switch args := t.terms(l.Args); l.Kind {
	case program.Equal:
		if l.Negated {
			return ast.Ineq{Left: args[0], Right: args[1]}
		}
		return ast.Eq{Left: args[0], Right: args[1]}
	case program.Apply:
		return ast.Eq{Left: args[0], Right: t.call(l.Builtin.Name, l.Args[1:])}
	case program.Test:
		atom = ast.NewAtom(l.Builtin.Name, args...)
	case program.Match:
		atom = ast.NewAtom(l.Relation.Name, args...)
	}
	if l.Negated {
		return ast.NegAtom{Atom: atom}
	}
	return atom
}

// aggregate derives the solutions of a rule's body, and has Mangle fold each group.
func (m *Model) aggregate(ctx context.Context, t translation) error {
	a := t.Aggregate
	solutions := t.atom(t.helper(len(t.Body)), a.Members)
	if err := m.saturate(ctx, []ast.Clause{ast.NewClause(solutions, t.body())}, t.Rule); err != nil {
		return err
	}
	t.same = nil // a solution has a column for every variable
	fold := ast.Transform{Statements: []ast.TransformStmt{{Fn: t.call("fn:group_by", a.Keys)}}}
	for _, r := range a.Reductions {
		args := []program.Slot{r.Arg}
		if r.Reducer == program.Count {
			args = nil
		}
		fold.Statements = append(fold.Statements, ast.TransformStmt{Var: new(variable(r.Result)), Fn: t.call(string(r.Reducer), args)})
	}
	for _, l := range a.Then {
		fold.Statements = append(fold.Statements, ast.TransformStmt{Var: new(variable(l.Args[0])), Fn: t.call(l.Builtin.Name, l.Args[1:])})
	}
	rows, keys := m.sorted(solutions.Predicate), len(a.Keys)
	var group []ast.ConstSubstList
	for i, row := range rows {
		var solution ast.ConstSubstList
		for column, slot := range a.Members {
			solution = solution.Extend(variable(slot), row[column])
		}
		if group = append(group, solution); i+1 < len(rows) && compareRows(row[:keys], rows[i+1][:keys]) == 0 {
			continue
		}
		if err := engine.EvalTransform(t.atom(t.Head.Name, t.Args), fold, group, m.store.Add); err != nil {
			return t.Errorf("Mangle failed on this rule: %v", err)
		}
		group = nil
	}
	return nil
}
