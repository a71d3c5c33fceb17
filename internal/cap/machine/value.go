package machine

import "github.com/atomvet/atomvet/internal/cap/syntax"

type kind uint8

const (
	number    kind = iota // also true, false and null
	reference             // n is the address of an object's header
	address               // a cell: n as for reference, plus offset
	function              // one that captures nothing
	text
	unknown // only where values are ignored
	header  // the first cell of an object: n is its shape, offset is 1 once it is shared
)

// A Value is the content of a variable. The zero Value is 0, false and null.
type Value struct {
	n      int64
	offset int32
	kind   kind
}

// idleFunction stands for a client's function value: it takes any arguments and returns 0.
const idleFunction = -1

func truth(b bool) Value { return Value{n: syntax.Truth(b)} }

func (v Value) isTrue() bool { return v != Value{} }

func (v Value) cell() int32 { return int32(v.n) + v.offset }

// A shape is the layout of an object. Globals, a thread's thread-locals, a
// captured local and a closure are objects too.
type shape struct {
	size     int32 // in cells, with the header
	name     string
	vars     []*syntax.Var
	function int32 // of a closure; otherwise noFunction
}

const noFunction = -1

// The shapes that every program has. Those of its structs follow, by Index.
const (
	globalsShape = iota
	threadLocalsShape
	lockShape
	opaqueShape
	firstStructShape
)

func cellCount(v *syntax.Var) int32 { return int32(max(v.Length, 1)) }

func unary(op syntax.Token, x Value) (Value, Reason) {
	switch {
	case x.kind == unknown:
		return x, Running
	case op == syntax.Not:
		return truth(!x.isTrue()), Running
	case x.kind != number:
		return x, NotANumber
	}
	return Value{n: -x.n}, Running
}

func (m *Machine) binary(op syntax.Token, x, y Value) (Value, Reason) {
	switch {
	case x.kind == unknown || y.kind == unknown:
		return Value{kind: unknown}, Running
	case op == syntax.Equal || op == syntax.NotEqual:
		return truth((x == y) == (op == syntax.Equal)), Running
	case x.kind != number || y.kind != number:
		return x, NotANumber
	case m.ignoreValues && op >= syntax.Add:
		return Value{kind: unknown}, Running
	}
	n, defined := syntax.Apply(op, x.n, y.n)
	if !defined {
		return x, DivisionByZero
	}
	return Value{n: n}, Running
}
