// Package cap lowers CAP programs to facts.
//
// The function
//
//	void deposit(int n) { synchronized (m) { balance += n; } }
//
// becomes six points in a row: its beginning, an /enter of m, a /read and a
// /write of balance, an /exit of m, and its end.
//
// Locals that a fork or a function literal mentions, that are arrays, or that
// a CAS or an LL works on, are locations in a frame. The initialisers of the
// globals, of the thread-locals and of each struct become unnamed functions.
package cap

import (
	"github.com/atomvet/atomvet/extract/internal/flow"
	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/cap/syntax"
)

// Extract returns the facts of a parsed program. Each function, location and
// claim has the span of its name or keyword in the tree.
func Extract(program *syntax.Program) *facts.DB {
	x := &extractor{
		Program: flow.NewProgram(facts.NewDB()), tree: program,
		locations: make([]facts.Location, len(program.Vars)), locals: make([]local, len(program.Vars)),
		truths: map[*syntax.Func]bool{}, lowered: map[*syntax.Func]bool{}, strings: map[string]flow.Operand{},
	}
	x.declare()
	x.findTruths()
	for _, s := range program.Structs {
		x.lowerConstructor(s)
	}
	x.lowerSetup("the initialisers of the globals", facts.AsSetup, program.Setup)
	x.lowerSetup("the initialisers of the thread-locals", facts.AsThreadSetup, program.ThreadSetup)
	for _, f := range program.Funcs {
		if f.Kind == syntax.Named || f.Kind == syntax.Thread {
			x.lowerFunction(f)
		}
	}
	return x.DB
}

type extractor struct {
	*flow.Program
	tree *syntax.Program

	// By the Index of their declarations:
	functions    []facts.Function
	constructors []facts.Function // 0 for a struct with no initialiser
	claims       []facts.Claim
	locations    []facts.Location // 0 for a variable that is only a value
	locals       []local

	truths  map[*syntax.Func]bool // those that return only 0 or 1
	lowered map[*syntax.Func]bool // the literals and fork bodies that are done
	strings map[string]flow.Operand
}
