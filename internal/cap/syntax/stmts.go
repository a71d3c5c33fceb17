package syntax

import "github.com/atomvet/atomvet/facts"

// A Stmt is a statement.
type Stmt interface {
	Node
	isStmt()
}

type stmt struct{ node }

func (*stmt) isStmt() {}

// A Sequence is { List }.
type Sequence struct {
	stmt
	List []Stmt
}

// A Decl declares variables. Each time it runs, a local is a new variable,
// which is 0 if it has no initialiser.
type Decl struct {
	stmt
	Vars []*Var
}

// A Skip is skip; or a lone semicolon.
type Skip struct{ stmt }

// An ExprStmt evaluates X and drops the value.
type ExprStmt struct {
	stmt
	X Expr
}

// An Assign is Target Op Value, where Op is Set, AddTo or SubFrom, or Target Op
// with a nil Value, where Op is Inc or Dec. The object and index of Target are
// evaluated first and once; then Target is read, unless Op is Set; then Value.
type Assign struct {
	stmt
	Op     Token
	Target Place
	Value  Expr
}

// An If has a nil Else when there is none.
type If struct {
	stmt
	Cond       Expr
	Then, Else Stmt
}

// LoopKind tells apart the statements that a break can leave.
type LoopKind uint8

// The kinds of [Loop].
const (
	While LoopKind = iota
	DoWhile
	For
	PureWhile
	Forever // loop: only a labelled break leaves it
	Block   // block: runs once, and is no target for continue
)

// A Loop is a loop or a block. Init runs outside it; Cond and Post inside.
type Loop struct {
	stmt
	Kind    LoopKind
	Keyword facts.Span
	Init    Stmt // may be nil
	Cond    Expr // nil means true
	Post    Stmt // may be nil
	Body    Stmt
	Claim   *Claim // for PureWhile

	label *symbol
}

// A Break with a nil Target ends its function abruptly and goes on to the
// BreakTarget of the call.
type Break struct {
	stmt
	Target *Loop

	label *symbol
}

// A Continue always has a Target, in its own function.
type Continue struct {
	stmt
	Target *Loop

	label *symbol
}

// A Return has a nil Value when there is none; the result is then 0.
type Return struct {
	stmt
	Value Expr
}

// A Region is an atomic or pure statement.
type Region struct {
	stmt
	Claim *Claim
	Body  Stmt
}

// A Fork starts a thread that runs Func, a ForkBody.
type Fork struct {
	stmt
	Func *Func
}

// A Synchronized evaluates Lock once and holds it around Body.
type Synchronized struct {
	stmt
	Header facts.Span // synchronized (Lock)
	Lock   Expr
	Body   Stmt
}
