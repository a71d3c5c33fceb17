package datalog

import (
	"iter"
	"slices"
	"strings"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog/program"
	"github.com/atomvet/atomvet/internal/datalog/syntax"
)

// A Goal is a question about one relation, such as `reaches(1, X)`.
type Goal struct {
	Relation Relation
	Args     []Argument
}

// An Argument is a variable, which may be "_", or else a constant.
type Argument struct {
	Variable string
	Constant facts.Constant
}

// ParseGoal reads an atom. A relation's name alone asks for all of its columns.
// Errors are placed in a file named "goal".
func (p *Program) ParseGoal(text string) (Goal, error) {
	if name := strings.TrimSpace(text); name != "" && !strings.ContainsAny(name, "( ") {
		relation, err := p.Relation(p.lowered.Own(strings.TrimSuffix(name, ".")))
		goal := Goal{Relation: relation}
		for _, column := range relation.Columns {
			goal.Args = append(goal.Args, Argument{Variable: column})
		}
		return goal, err
	}
	var faults syntax.Errors
	file, symbols := &facts.File{Name: "goal", Text: text}, facts.NewSymbols()
	atom := syntax.ParseAtom(file, symbols, &faults)
	if faults.Len() > 0 {
		return Goal{}, faults.Err()
	}
	r, err := p.lowered.Resolve(p.lowered.Own(atom.Name), len(atom.Args))
	if err != nil {
		faults.Add(file, atom.Offset, "%v", err)
		return Goal{}, faults.Err()
	}
	goal := Goal{describe(r), make([]Argument, len(atom.Args))}
	for i, arg := range atom.Args {
		switch arg.Kind {
		case syntax.Variable:
			goal.Args[i].Variable = arg.Name
		case syntax.Constant:
			goal.Args[i].Constant = symbols.Constant(arg.Value)
		default:
			faults.Add(file, arg.Offset, "a goal takes variables and constants; to use %s, write a rule", arg.Name)
		}
	}
	return goal, faults.Err()
}

// Answers yields the facts that fit a goal whose relation is evaluated, in the
// order of [Model.Rows]. A string in the goal also fits each value for which
// isCalled, if not nil, says so: that is how people name an entity.
func (m *Model) Answers(goal Goal, isCalled func(column int, v facts.Value, name string) bool) iter.Seq[[]facts.Value] {
	fits := func(tuple []facts.Value) bool {
		for column, arg := range goal.Args {
			switch v := tuple[column]; {
			case arg.Variable == "_":
			case arg.Variable != "":
				if v != tuple[slices.Index(goal.Args, arg)] {
					return false
				}
			case m.constants.Constant(v) == arg.Constant:
			case arg.Constant.Kind != facts.StringConstant || isCalled == nil || !isCalled(column, v, arg.Constant.Text):
				return false
			}
		}
		return true
	}
	return func(yield func([]facts.Value) bool) {
		for tuple := range m.Rows(goal.Relation.Name) {
			if fits(tuple) && !yield(tuple) {
				return
			}
		}
	}
}

// FormatConstant writes a constant as Mangle reads it.
func FormatConstant(c facts.Constant) string { return program.FormatConstant(c) }
