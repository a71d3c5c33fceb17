// Package golang lowers one Go package to facts, from its go/ssa form.
//
// The method
//
//	func (a *Account) Deposit(n int) { a.mu.Lock(); defer a.mu.Unlock(); a.balance += n }
//
// becomes six points in a row: its beginning, an /acquire of a's Account.mu, a
// /read and a /write of a's Account.balance, a /release, and its end.
//
// Each field and variable is a location. So is each group of maps, slices and
// pointers that may refer to the same memory, whose object is that of the field
// that holds them. A closure that only runs where it is written is lowered in
// place, as are deferred calls. Functions of other packages are external.
//
// Reflection, unsafe, cgo, assembly and implicit panics are not modelled.
// docs/go.md lists what a verdict assumes.
package golang

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/atomvet/atomvet/extract/internal/flow"
	"github.com/atomvet/atomvet/facts"
)

// A Package is a type-checked package with no errors. Its files must have been
// parsed with their comments. [Extract] changes none of it.
type Package struct {
	Fset  *token.FileSet
	Files []*ast.File
	Types *types.Package
	Info  *types.Info
	// Source returns the text of a file that a position names.
	Source func(filename string) (*facts.File, error)
}

// A Unit is a package as facts.
type Unit struct {
	DB *facts.DB
	// Files are those that people wrote, without the generated ones.
	Files   []*facts.File
	Ignores []Ignore
	// Functions and Variables say what stands for the declared functions, fields
	// and variables that the facts mention, those of other packages included.
	Functions map[*types.Func]facts.Function
	Variables map[*types.Var]facts.Location
}

// An Ignore is an "atomvet:ignore REASON" comment, and the source that it covers.
type Ignore struct {
	Comment facts.Span
	Reason  string
	Covers  facts.Span
}

// Extract returns the facts of a package, or the mistakes in its directives.
func Extract(p Package) (*Unit, error) {
	text, err := readSources(p)
	if err != nil {
		return nil, err
	}
	said, err := readDirectives(p, text)
	if err != nil {
		return nil, err
	}
	db := facts.NewDB()
	x := &extractor{
		Program: flow.NewProgram(db), sources: text, directives: said, pkg: p.Types,
		unit: &Unit{
			DB: db, Files: text.written, Ignores: said.ignores,
			Functions: map[*types.Func]facts.Function{}, Variables: map[*types.Var]facts.Location{},
		},
		functions: map[*ssa.Function]facts.Function{}, operations: map[operationKey]uint32{},
		constants: map[string]flow.Operand{}, blocks: map[*blockClaim]facts.Scope{}, names: fieldNames{},
		isTrusted: map[facts.Function]bool{}, onceDone: &cell{description: "the flag of a sync.Once"},
	}
	x.survey = newSurvey(buildSSA(p, said.blocks), p, said)
	x.cells = unifyCells(x.survey)
	x.lowerAll()
	facts.Follows.Add(db, facts.LocksChangeHands)
	for _, sentence := range assumptions {
		facts.Assumes.Add(db, facts.New[facts.Assumption](db, sentence, facts.Span{}))
	}
	return x.unit, nil
}

// assumptions are explained in docs/go.md.
var assumptions = []string{
	"no shared memory is touched by reflection, unsafe, cgo or assembly",
	"other packages write no exported field or variable of this one",
	"a map, slice or pointer that crosses the package's border is used by one side at a time, and kept by one object",
	"a sync.Locker from outside is a lock, and no other package overwrites a lock or sync.Once",
	"a lock is freed only by the goroutine that holds it or one that it starts, and only by this package's code",
	"no run-time error, such as a nil dereference, happens, and no Error method has an effect",
}

type extractor struct {
	*flow.Program
	*sources
	*survey
	directives *directives
	cells      *cells
	pkg        *types.Package
	unit       *Unit

	functions  map[*ssa.Function]facts.Function
	pending    []*ssa.Function // declared, and not yet lowered
	operations map[operationKey]uint32
	constants  map[string]flow.Operand
	blocks     map[*blockClaim]facts.Scope
	isTrusted  map[facts.Function]bool
	names      fieldNames
	private    facts.Location // see [lowerer.notePrivateWrite]
	onceDone   *cell
}

func buildSSA(p Package, blocks []*blockClaim) *ssa.Package {
	program := ssa.NewProgram(p.Fset, ssa.BuildSerially)
	for _, imported := range p.Types.Imports() {
		program.CreatePackage(imported, nil, nil, true)
	}
	files, info := withMarkers(p, blocks)
	built := program.CreatePackage(p.Types, files, info, false)
	built.Build()
	return built
}
