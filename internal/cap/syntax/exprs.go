package syntax

// An Expr is an expression. Parentheses leave no node.
type Expr interface {
	Node
	Type() *Type
}

// Tag is a conflict tag written after a place.
type Tag uint8

// The tags.
const (
	Untagged Tag = iota
	Race
	Safe
)

// A Place is a *Name, *Select or *Index: something that is read or written.
type Place interface {
	Expr
	// Variable returns the variable, field or array that holds the place.
	Variable() *Var
	Tag() Tag
	setTag(Tag, int32)
}

type place struct {
	node
	tag Tag
}

// Tag returns the conflict tag written after the place.
func (p *place) Tag() Tag { return p.tag }

func (p *place) setTag(tag Tag, end int32) { p.tag, p.span.End = tag, end }

// A Name mentions a variable. It is an array only as the Array of an [Index].
type Name struct {
	place
	Var *Var

	symbol *symbol
}

// A Select is X.Field. It goes wrong unless X is an object of Field's struct.
type Select struct {
	place
	X     Expr
	Field *Var

	symbol *symbol
}

// An Index is Array[Index], where Array is a *Name or a *Select.
type Index struct {
	place
	Array Place
	Index Expr
}

// This is the object that a guarded field belongs to. It occurs only in guards.
type This struct {
	node
	typ *Type
}

// OwnIndex is the # of guarded_by l[#]. It occurs only in guards.
type OwnIndex struct{ node }

// A Constant is an integer, true (1), false (0) or null (0).
type Constant struct {
	node
	Value int64
	typ   *Type
}

// A String is an opaque value that is true, and equal to a String of the same Text.
type String struct {
	node
	Text string // as written, between the quotes
}

// A Unary is !X or -X.
type Unary struct {
	node
	Op Token // Not or Sub
	X  Expr
}

// A Binary is X Op Y. And and Or evaluate Y only if they must, and give 0 or 1.
type Binary struct {
	node
	Op   Token
	X, Y Expr
}

// A Conditional is Cond ? Then : Else.
type Conditional struct {
	node
	Cond, Then, Else Expr
	typ              *Type
}

// A FuncValue is a function's name or a function literal.
type FuncValue struct {
	node
	Func *Func
}

// A Call evaluates Callee, then Args.
type Call struct {
	node
	Callee Expr
	Args   []Expr
	Func   *Func // the named function that is called, or nil for a function value
	// BreakTarget is the statement that the callee's break leaves. If it is nil,
	// such a break ends the caller abruptly too.
	BreakTarget *Loop
	// MayBreak is false if no break can end the callee abruptly.
	MayBreak bool
}

// A New makes an object: of Struct, or an opaque one if that is nil.
type New struct {
	node
	Struct *Struct
	typ    *Type
}

// PrimitiveOp names a primitive.
type PrimitiveOp uint8

// The primitives. Those up to NotifyAll take a lock, or a struct object for its
// own lock. From CAS on, Args[0] is a [Place], which is named and not read.
const (
	Acquire PrimitiveOp = iota + 1
	Release
	AcquireRead
	ReleaseRead
	TryAcquire
	Wait
	Notify
	NotifyAll
	NewLock
	Assert
	Choose
	CAS
	LL
	VL
	SC
)

var primitives = [...]struct {
	name   string
	arity  int
	result *Type
}{
	Acquire: {"acquire", 1, voidType}, Release: {"release", 1, voidType},
	AcquireRead: {"acquire_read", 1, voidType}, ReleaseRead: {"release_read", 1, voidType},
	TryAcquire: {"try_acquire", 1, boolType}, Wait: {"wait", 1, voidType},
	Notify: {"notify", 1, voidType}, NotifyAll: {"notify_all", 1, voidType},
	NewLock: {"new_lock", 0, lockType}, Assert: {"assert", 1, voidType}, Choose: {"choose", 0, boolType},
	CAS: {"CAS", 3, boolType}, LL: {"LL", 1, unknownType}, VL: {"VL", 1, boolType}, SC: {"SC", 2, boolType},
}

func (op PrimitiveOp) String() string { return primitives[op].name }

// A Primitive evaluates Args and then takes its step.
type Primitive struct {
	node
	Op   PrimitiveOp
	Args []Expr
}

// Variable implements [Place].
func (e *Name) Variable() *Var { return e.Var }

// Variable implements [Place].
func (e *Select) Variable() *Var { return e.Field }

// Variable implements [Place].
func (e *Index) Variable() *Var { return e.Array.Variable() }

// typeOf allows for a variable that an error left unresolved.
func typeOf(v *Var) *Type {
	if v == nil {
		return unknownType
	}
	return v.Type
}

// Type implements [Expr].
func (e *Name) Type() *Type { return typeOf(e.Var) }

// Type implements [Expr].
func (e *Select) Type() *Type { return typeOf(e.Field) }

// Type implements [Expr].
func (e *Index) Type() *Type { return typeOf(e.Variable()) }

// Type implements [Expr].
func (e *This) Type() *Type { return e.typ }

// Type implements [Expr].
func (e *OwnIndex) Type() *Type { return intType }

// Type implements [Expr].
func (e *Constant) Type() *Type { return e.typ }

// Type implements [Expr].
func (e *String) Type() *Type { return stringType }

// Type implements [Expr].
func (e *Unary) Type() *Type { return e.Op.resultType() }

// Type implements [Expr].
func (e *Binary) Type() *Type { return e.Op.resultType() }

// Type implements [Expr].
func (e *Conditional) Type() *Type { return e.typ }

// Type implements [Expr].
func (e *FuncValue) Type() *Type { return funcType }

// Type implements [Expr].
func (e *New) Type() *Type { return e.typ }

// Type implements [Expr].
func (e *Call) Type() *Type {
	if e.Func == nil {
		return unknownType
	}
	return e.Func.Result
}

// Type implements [Expr].
func (e *Primitive) Type() *Type {
	if e.Op == LL && len(e.Args) == 1 {
		return e.Args[0].Type()
	}
	return primitives[e.Op].result
}
