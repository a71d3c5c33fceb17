// Package syntax parses the part of Mangle that both engines evaluate.
//
// Mangle's own parser keeps no positions and is too slow to read the built-in
// rules at every start. This one reads the same text to the same tree, which a
// test checks, and refuses by name what the engines lack: packages, type
// bounds, floats, bytes, lists, maps and structs. It resolves no names.
package syntax

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/atomvet/atomvet/facts"
)

// A File is one parsed source.
type File struct {
	Source  *facts.File
	Decls   []Decl
	Clauses []Clause
	Facts   []*Facts
}

// A Decl is `Decl name(Column, ...) descr [doc("...")].`
type Decl struct {
	Atom Term
	Doc  []string
}

// Facts are the clauses of one name and arity that hold only constants. They
// get no tree, because an exported program has millions of them.
type Facts struct {
	Name    string
	Arity   int
	Values  []facts.Value // tuples end to end
	Offsets []int32       // one for each tuple
}

// A Clause is a rule.
type Clause struct {
	Head    Term
	Body    []Literal
	GroupBy *Term // the term after `|> do`
	Lets    []Let
	End     int32
}

// A Literal is one premise. A comparison is an atom named "=", "!=", or as
// Mangle names it: ":lt", ":le", ":gt", ":ge".
type Literal struct {
	Atom    Term
	Negated bool
}

// A Let is `let Variable = Value`.
type Let struct{ Variable, Value Term }

// TermKind tells terms apart.
type TermKind uint8

// The kinds of term.
const (
	Variable TermKind = iota
	Constant
	Function // fn:name(...)
	Atom     // name(...)
)

// A Term is a variable, a constant or a name applied to terms.
type Term struct {
	Name   string
	Args   []Term
	Value  facts.Value
	Offset int32
	Kind   TermKind
}

// IsWildcard reports whether t is `_`.
func (t Term) IsWildcard() bool { return t.Kind == Variable && t.Name == "_" }

// An Error is a fault at a place in a source.
type Error struct {
	Position facts.Position
	Message  string
}

func (e *Error) Error() string { return e.Position.String() + ": " + e.Message }

// maxErrors keeps a file that is not Mangle at all from flooding the terminal.
const maxErrors = 20

// Errors collects the faults of one run.
type Errors struct{ list []*Error }

// Add records a fault.
func (e *Errors) Add(file *facts.File, offset int32, format string, args ...any) {
	if !e.Full() {
		e.list = append(e.list, &Error{file.Position(offset), fmt.Sprintf(format, args...)})
	}
}

// Len counts the faults so far.
func (e *Errors) Len() int { return len(e.list) }

// Full reports whether further faults are dropped.
func (e *Errors) Full() bool { return len(e.list) >= maxErrors }

// Err returns the faults in source order, one a line, or nil.
func (e *Errors) Err() error {
	slices.SortStableFunc(e.list, func(a, b *Error) int {
		p, q := a.Position, b.Position
		return cmp.Or(cmp.Compare(p.File, q.File), p.Line-q.Line, p.Column-q.Column)
	})
	joined := make([]error, len(e.list))
	for i, err := range e.list {
		joined[i] = err
	}
	return errors.Join(joined...)
}
