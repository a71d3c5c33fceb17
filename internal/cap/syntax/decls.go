package syntax

import "github.com/atomvet/atomvet/facts"

// A Program is the files of one run. Its lists are in source order.
type Program struct {
	Files   []*facts.File
	Structs []*Struct
	Globals []*Var  // the top-level variables, thread-local ones included
	Vars    []*Var  // every variable, by Index
	Funcs   []*Func // every function, thread, function literal and fork body, by Index
	Claims  []*Claim
	// Comments covers each comment with its delimiters.
	Comments []facts.Span

	Main   *Func // or nil
	Closed bool  // it has a thread or a main

	// Setup lists the variables whose initialisers run, in this order and on a
	// thread of their own, before any other thread starts: the shared globals,
	// and the thread-locals that those mention. Folded constants are left out.
	Setup []*Var
	// ThreadSetup lists the thread-locals whose initialisers run, in this order,
	// as each thread starts.
	ThreadSetup []*Var
}

// A Node is any part of the tree.
type Node interface{ Span() facts.Span }

type node struct{ span facts.Span }

// Span returns the source of the whole node.
func (n *node) Span() facts.Span { return n.span }

// TypeKind classifies types.
type TypeKind uint8

// The kinds of type.
const (
	UnknownType TypeKind = iota // of null, and of a function value's result
	IntType
	BoolType
	VoidType
	LockType
	RWLockType
	FuncType
	StructType
	OpaqueType
)

// A Type is a static type. It is never nil.
type Type struct {
	Kind   TypeKind
	Name   string
	Struct *Struct // for StructType
}

// IsLock reports whether t is lock or rwlock.
func (t *Type) IsLock() bool { return t.Kind == LockType || t.Kind == RWLockType }

var (
	unknownType = &Type{Kind: UnknownType, Name: "unknown"}
	intType     = &Type{Kind: IntType, Name: "int"}
	boolType    = &Type{Kind: BoolType, Name: "bool"}
	voidType    = &Type{Kind: VoidType, Name: "void"}
	lockType    = &Type{Kind: LockType, Name: "lock"}
	rwLockType  = &Type{Kind: RWLockType, Name: "rwlock"}
	funcType    = &Type{Kind: FuncType, Name: "fn"}
	objectType  = &Type{Kind: OpaqueType, Name: "Object"}
	stringType  = &Type{Kind: OpaqueType, Name: "String"}
)

// A Struct is a struct declaration. The initialisers of its fields run in
// order in each new, and cannot mention the object.
type Struct struct {
	node
	Index  int // in Program.Structs
	Name   string
	NameAt facts.Span
	Fields []*Var

	fields map[*symbol]*Var
	code   unit
}

// VarKind says where a variable is declared.
type VarKind uint8

// The kinds of variable.
const (
	Global VarKind = iota
	ThreadLocal
	Field
	Local
	Param
)

// A Var is one declarator or parameter.
type Var struct {
	node
	Index  int // in Program.Vars
	Name   string
	NameAt facts.Span
	Type   *Type // of an element, for an array
	Length int   // 0 unless it is an array
	// Init is evaluated once, also for an array. It may be nil.
	Init Expr
	// Guard is the lock of guarded_by or write_guarded_by, or nil. In a field's
	// guard, a Name whose Var is a field means that field of the same object.
	Guard Expr
	// Value is the value of a Folded constant.
	Value int64

	Decl   *Decl   // nil for a parameter
	Struct *Struct // for a field
	Func   *Func   // for a local or a parameter: the innermost that declares it

	// GuardOffset is where " guarded_by l" would be inserted.
	GuardOffset int32

	Kind         VarKind
	Const        bool // it cannot be assigned
	Folded       bool // it is Const, and Value is known: it needs no storage
	Unstable     bool // declared so, or a global or field whose name starts with _
	Versioned    bool
	GuardsWrites bool // Guard is a write_guarded_by
	Captured     bool // a fork body or function literal inside Func mentions it
	Assigned     bool // it, or an element, may be written after its declaration has run
	Synced       bool // it, or an element, is the place of a CAS, LL, SC or VL

	progress progress // of folding, or of a local's declaration
	symbol   *symbol
	length   Expr
	code     *unit // a top-level variable's initialiser
}

// FreshLock reports whether v, or each element, starts as a lock of its own.
func (v *Var) FreshLock() bool { return v.Kind <= Field && v.Init == nil && v.Type.IsLock() }

// InMemory reports whether v is more than a plain value in one call's frame.
func (v *Var) InMemory() bool {
	return v.Kind <= Field || v.Captured || v.Synced || v.Versioned || v.Length > 0
}

// FuncKind says how a piece of code comes to run.
type FuncKind uint8

// The kinds of function.
const (
	Named FuncKind = iota
	Thread
	Literal
	ForkBody
)

// A Func is a function, a thread, a function literal or the body of a fork.
// Its span starts at its first modifier.
type Func struct {
	node
	Index     int // in Program.Funcs
	Kind      FuncKind
	Name      string     // "" for a Literal or ForkBody
	NameAt    facts.Span // or the keyword fn or fork
	Modifiers []Modifier
	Result    *Type
	Params    []*Var
	Requires  []Expr
	Body      Stmt     // nil if it is external
	Claims    []*Claim // its modifiers that are claims
	Parent    *Func    // around a Literal or ForkBody; nil in a global's or field's initialiser
	Captures  []*Var   // the outer locals that it, or code nested in it, mentions

	// TypeOffset is where the result type starts, after the modifiers.
	TypeOffset int32
	// RequiresOffset is just past the parameter list.
	RequiresOffset int32

	UsedAsValue bool
	// MayBreak is false if no break can end the function abruptly.
	MayBreak bool

	symbol *symbol
	code   unit
}

// Has reports whether f is declared with a modifier.
func (f *Func) Has(kind ModifierKind) bool {
	for _, m := range f.Modifiers {
		if m.Kind == kind {
			return true
		}
	}
	return false
}

// Outermost returns the function or thread that f is written in, or f itself.
func (f *Func) Outermost() *Func {
	for f.Parent != nil {
		f = f.Parent
	}
	return f
}

// ModifierKind is a function modifier, or the kind of a claim.
type ModifierKind uint8

// The modifiers. Those up to Pure are claims.
const (
	Atomic ModifierKind = iota
	BothMover
	LeftMover
	RightMover
	Pure
	Compound
	Private
)

func (k ModifierKind) String() string { return (tokAtomic + Token(k)).String() }

// A Modifier is one keyword before a function.
type Modifier struct {
	Kind    ModifierKind
	Keyword facts.Span
}

// A Claim is one keyword that the checker must prove.
type Claim struct {
	Modifier
	Index int   // in Program.Claims
	Func  *Func // the function claimed, or the innermost one around Stmt
	Stmt  Stmt  // a *Region or a pure-while *Loop; nil for a claim on Func
}
