package syntax

import "strings"

// A Token is a kind of word. The exported ones are the operators.
type Token uint8

// The tokens. The binary operators come first, loosest first.
const (
	tokEOF Token = iota

	Or
	And
	Equal
	NotEqual
	Less
	LessEqual
	Greater
	GreaterEqual
	Add
	Sub
	Mul
	Div
	Rem

	Not
	Set
	AddTo
	SubFrom
	Inc
	Dec

	tokLParen
	tokRParen
	tokLBracket
	tokRBracket
	tokLBrace
	tokRBrace
	tokComma
	tokSemicolon
	tokColon
	tokQuestion
	tokDot
	tokAt
	tokHash

	tokName
	tokNumber
	tokString
	tokBad // already reported

	tokAtomic // the modifiers, in the order of ModifierKind
	tokBothMover
	tokLeftMover
	tokRightMover
	tokPure
	tokCompound
	tokPrivate

	tokConst
	tokThreadLocal
	tokUnstable
	tokVersioned

	tokBlock
	tokBreak
	tokContinue
	tokDo
	tokElse
	tokFalse
	tokFn
	tokFor
	tokFork
	tokGuardedBy
	tokIf
	tokLoop
	tokNew
	tokNull
	tokPureWhile
	tokRequires
	tokReturn
	tokSkip
	tokStruct
	tokSynchronized
	tokThis
	tokThread
	tokTrue
	tokWeakPure
	tokWeakPureWhile
	tokWhile
	tokWriteGuardedBy
	tokenCount
)

var spellings = strings.Fields(`EOF || && == != < <= > >= + - * / % ! = += -= ++ --
	( ) [ ] { } , ; : ? . @ # name number string character
	atomic both-mover left-mover right-mover pure compound private const threadlocal unstable versioned
	block break continue do else false fn for fork guarded_by if loop new null pure-while requires return
	skip struct synchronized this thread true weak-pure weak-pure-while while write_guarded_by`)

func (t Token) String() string { return spellings[t] }

func (t Token) isKeyword() bool   { return t >= tokAtomic }
func (t Token) isModifier() bool  { return tokAtomic <= t && t <= tokPrivate }
func (t Token) isQualifier() bool { return tokConst <= t && t <= tokVersioned }

// precedences is 0 for what is no binary operator.
var precedences = [tokenCount]int{
	Or: 1, And: 2, Equal: 3, NotEqual: 3, Less: 4, LessEqual: 4, Greater: 4, GreaterEqual: 4,
	Add: 5, Sub: 5, Mul: 6, Div: 6, Rem: 6,
}

func (t Token) resultType() *Type {
	if Add <= t && t <= Rem {
		return intType
	}
	return boolType
}

// A symbol is a distinct word, with all that it means where the resolver stands.
type symbol struct {
	name      string
	token     Token
	primitive PrimitiveOp
	typ       *Type // once it has been used or declared as a type

	variable *Var // the innermost in scope
	scope    int  // the scope that declared variable; 0 is the top level
	function *Func
	label    *Loop
}

type symbolTable map[string]*symbol

func newSymbolTable() symbolTable {
	table := symbolTable{}
	for t := tokAtomic; t < tokenCount; t++ {
		table.intern(t.String()).token = t
		table.intern(strings.ReplaceAll(t.String(), "-", "_")).token = t
	}
	for op := Acquire; op <= SC; op++ {
		table.intern(op.String()).primitive = op
	}
	for _, t := range []*Type{intType, boolType, voidType, lockType, rwLockType, funcType} {
		table.intern(t.Name).typ = t
	}
	return table
}

func (table symbolTable) intern(name string) *symbol {
	s := table[name]
	if s == nil {
		s = &symbol{name: name, token: tokName}
		table[name] = s
	}
	return s
}

// asType returns the type of this name. It is opaque until a struct is declared.
func (s *symbol) asType() *Type {
	if s.typ == nil {
		s.typ = &Type{Kind: OpaqueType, Name: s.name}
	}
	return s.typ
}
