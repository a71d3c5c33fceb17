package datalog_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/mangle/ast"
	"github.com/google/mangle/parse"
	"pgregory.net/rapid"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog/program"
	"github.com/atomvet/atomvet/internal/datalog/syntax"
)

func TestParserEqualsManglesOnRandomPrograms(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { compareParsers(t, randomProgram(t, 3, 1)) })
}

// compareParsers holds our tree for a text equal to Mangle's.
func compareParsers(t rapid.TB, text string) {
	t.Helper()
	unit, err := parse.Unit(strings.NewReader(syntax.PlainBlanks(text)))
	if err != nil {
		t.Fatalf("Mangle refuses the text: %v\n%s", err, text)
	}
	var want, got []string
	for _, decl := range unit.Decls[1:] { // the first is the package's
		want = append(want, fmt.Sprintf("%v %q", decl.DeclaredAtom, strings.Join(docOf(decl), " ")))
	}
	for _, clause := range unit.Clauses {
		want = append(want, clause.String())
	}
	var faults syntax.Errors
	c := converter{facts.NewSymbols()}
	file := syntax.Parse(&facts.File{Text: text}, c.symbols, &faults)
	for _, decl := range file.Decls {
		got = append(got, fmt.Sprintf("%v %q", c.atom(decl.Atom), strings.Join(decl.Doc, " ")))
	}
	for _, clause := range file.Clauses {
		got = append(got, c.clause(clause).String())
	}
	for _, group := range file.Facts {
		for row := range group.Offsets {
			head := syntax.Term{Name: group.Name}
			for _, v := range group.Values[row*group.Arity:][:group.Arity] {
				head.Args = append(head.Args, syntax.Term{Kind: syntax.Constant, Value: v})
			}
			got = append(got, c.clause(syntax.Clause{Head: head}).String())
		}
	}
	slices.Sort(want)
	slices.Sort(got)
	if diff := cmp.Diff(want, got); diff != "" || faults.Err() != nil {
		t.Fatalf("the trees differ (-Mangle's +ours):\n%s%v", diff, faults.Err())
	}
}

func docOf(decl ast.Decl) []string {
	var lines []string
	for _, atom := range decl.Descr {
		for _, arg := range atom.Args {
			if line, ok := arg.(ast.Constant); ok && atom.Predicate.Symbol == ast.DescrDoc {
				lines = append(lines, line.Symbol)
			}
		}
	}
	return lines
}

type converter struct{ symbols *facts.Symbols }

func (c converter) terms(terms []syntax.Term) []ast.BaseTerm {
	converted := make([]ast.BaseTerm, len(terms))
	for i, t := range terms {
		switch t.Kind {
		case syntax.Variable:
			converted[i] = ast.Variable{Symbol: t.Name}
		case syntax.Constant:
			converted[i] = program.ToMangle(c.symbols.Constant(t.Value))
		default:
			converted[i] = c.function(t)
		}
	}
	return converted
}

func (c converter) function(t syntax.Term) ast.ApplyFn {
	return ast.ApplyFn{Function: ast.FunctionSym{Symbol: t.Name, Arity: len(t.Args)}, Args: c.terms(t.Args)}
}

func (c converter) atom(t syntax.Term) ast.Atom { return ast.NewAtom(t.Name, c.terms(t.Args)...) }

func (c converter) clause(clause syntax.Clause) ast.Clause {
	converted := ast.Clause{Head: c.atom(clause.Head)}
	for _, literal := range clause.Body {
		atom := c.atom(literal.Atom)
		var premise ast.Term = atom
		switch {
		case literal.Negated:
			premise = ast.NegAtom{Atom: atom}
		case literal.Atom.Name == "=":
			premise = ast.Eq{Left: atom.Args[0], Right: atom.Args[1]}
		case literal.Atom.Name == "!=":
			premise = ast.Ineq{Left: atom.Args[0], Right: atom.Args[1]}
		}
		converted.Premises = append(converted.Premises, premise)
	}
	var statements []ast.TransformStmt
	if clause.GroupBy != nil {
		statements = append(statements, ast.TransformStmt{Fn: c.function(*clause.GroupBy)})
	}
	for _, let := range clause.Lets {
		statements = append(statements, ast.TransformStmt{Var: &ast.Variable{Symbol: let.Variable.Name}, Fn: c.function(let.Value)})
	}
	if statements != nil {
		converted.Transform = &ast.Transform{Statements: statements}
	}
	return converted
}
