// Package syntax parses the part of Mangle that both engines evaluate.
//
// Mangle's own parser keeps no positions and is too slow to read the built-in
// rules at every start. This one reads the same text to the same tree, which a
// test checks, and refuses by name what the engines lack: packages, type
// bounds, floats, bytes, lists, maps and structs. It resolves no names.
package syntax

import "github.com/atomvet/atomvet/facts"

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
	Name        string
	Args        []Term
	Value       facts.Value
	Offset, End int32
	Kind        TermKind
}

// IsWildcard reports whether t is `_`.
func (t Term) IsWildcard() bool { return t.Kind == Variable && t.Name == "_" }
