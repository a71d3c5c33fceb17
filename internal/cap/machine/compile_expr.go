package machine

import "github.com/atomvet/atomvet/internal/cap/syntax"

func (c *compiler) valueOrZero(e syntax.Expr) {
	if e == nil {
		c.constant(Value{})
	} else {
		c.expr(e)
	}
}

// discard evaluates e for its effects. An external function has none on the program.
func (c *compiler) discard(e syntax.Expr) {
	if call, ok := e.(*syntax.Call); ok {
		c.call(call, false)
	} else {
		c.expr(e)
	}
	c.emit(opDrop, 0, 0, e)
}

func (c *compiler) expr(e syntax.Expr) {
	switch e := e.(type) {
	case *syntax.Name:
		c.read(e.Var, e)
	case syntax.Place:
		c.address(e)
		c.access(opLoad, e.Variable(), e)
	case *syntax.Constant:
		c.constant(Value{n: e.Value})
	case *syntax.String:
		c.text(e.Text)
	case *syntax.Unary:
		c.expr(e.X)
		c.emit(opUnary, int32(e.Op), 0, e)
	case *syntax.Binary:
		c.binary(e)
	case *syntax.Conditional:
		c.branch(e.Cond, func() { c.expr(e.Then) }, func() { c.expr(e.Else) })
	case *syntax.FuncValue:
		c.closure(e.Func)
	case *syntax.Call:
		c.call(e, true)
	case *syntax.New:
		c.newObject(e.Struct, e)
	case *syntax.Primitive:
		c.primitive(e)
	}
}

func (c *compiler) text(s string) {
	index, known := c.textIndex[s]
	if !known {
		index = int64(len(c.texts))
		c.textIndex[s], c.texts = index, append(c.texts, s)
	}
	c.constant(Value{kind: text, n: index})
}

func (c *compiler) binary(e *syntax.Binary) {
	right := func() {
		c.expr(e.Y)
		c.emit(opUnary, int32(syntax.Not), 0, e)
		c.emit(opUnary, int32(syntax.Not), 0, e)
	}
	switch e.Op {
	case syntax.And:
		c.branch(e.X, right, func() { c.constant(truth(false)) })
	case syntax.Or:
		c.branch(e.X, func() { c.constant(truth(true)) }, right)
	default:
		c.expr(e.X)
		c.expr(e.Y)
		c.emit(opBinary, int32(e.Op), 0, e)
	}
}

func (c *compiler) read(v *syntax.Var, at syntax.Node) {
	switch {
	case v.Folded:
		c.constant(Value{n: v.Value})
	case v.InMemory():
		c.variableAddress(v)
		c.access(opLoad, v, at)
	default:
		c.emit(opGet, c.slots[v], 0, at)
	}
}

// anyShape makes opField skip its check.
const anyShape = -1

// variableAddress pushes the address of v. A field is one of the object under construction.
func (c *compiler) variableAddress(v *syntax.Var) {
	switch v.Kind {
	case syntax.Global:
		c.emit(opGlobal, c.offsets[v.Index], 0, v)
	case syntax.ThreadLocal:
		c.emit(opOwn, c.offsets[v.Index], 0, v)
	case syntax.Field:
		c.emit(opGet, 0, 0, v)
		c.emit(opField, c.offsets[v.Index], anyShape, v)
	default:
		c.emit(opGet, c.slots[v], 0, v)
		c.emit(opField, 1, anyShape, v)
	}
}

func (c *compiler) address(p syntax.Place) {
	switch p := p.(type) {
	case *syntax.Name:
		c.variableAddress(p.Var)
	case *syntax.Select:
		c.expr(p.X)
		c.emit(opField, c.offsets[p.Field.Index], int32(firstStructShape+p.Field.Struct.Index), p)
	case *syntax.Index:
		c.address(p.Array)
		c.expr(p.Index)
		if last := &c.code[c.here()-1]; last.op == opLoad {
			last.b = 1
		}
		var source int32
		if name, ok := p.Index.(*syntax.Name); ok && !name.Var.Folded && !name.Var.InMemory() {
			source = 1 + c.slots[name.Var]
		}
		c.emit(opElement, int32(p.Variable().Length), source, p)
	}
}

func (c *compiler) closure(f *syntax.Func) {
	if len(f.Captures) == 0 {
		c.routineValue(int32(f.Index))
		return
	}
	for _, v := range f.Captures {
		c.emit(opGet, c.slots[v], 0, f)
	}
	c.shapes = append(c.shapes, shape{size: int32(1 + len(f.Captures)), name: "fn", function: int32(f.Index)})
	c.emit(opClosure, int32(len(c.shapes)-1), int32(len(f.Captures)), f)
}

func (c *compiler) call(e *syntax.Call, resultUsed bool) {
	external := e.Func != nil && e.Func.Body == nil
	if !external {
		c.expr(e.Callee)
	}
	for _, argument := range e.Args {
		c.expr(argument)
	}
	if external {
		c.emit(opExternal, int32(len(e.Args)), int32(syntax.Truth(resultUsed)), e)
		return
	}
	call := c.plainCall(len(e.Args), e)
	if e.MayBreak {
		returned := c.emit(opJump, 0, 0, e)
		c.code[call].b = c.here()
		c.breakTo(e.BreakTarget)
		c.land(returned)
	}
}

// newObject makes an object of s, or an opaque one if s is nil.
func (c *compiler) newObject(s *syntax.Struct, at syntax.Node) {
	if s == nil {
		c.emit(opNew, opaqueShape, 0, at)
		return
	}
	c.routineValue(c.constructors[s.Index])
	c.plainCall(0, at)
}

var primitiveOps = map[syntax.PrimitiveOp]opcode{
	syntax.Acquire: opAcquire, syntax.Release: opRelease,
	syntax.AcquireRead: opAcquireRead, syntax.ReleaseRead: opReleaseRead,
	syntax.Notify: opDrop, syntax.NotifyAll: opDrop, syntax.Assert: opAssert,
	syntax.CAS: opCAS, syntax.LL: opLL, syntax.VL: opVL, syntax.SC: opSC,
}

func (c *compiler) primitive(e *syntax.Primitive) {
	if e.Op >= syntax.CAS {
		place, _ := e.Args[0].(syntax.Place)
		c.address(place)
		for _, argument := range e.Args[1:] {
			c.expr(argument)
		}
		c.access(primitiveOps[e.Op], place.Variable(), e)
		return
	}
	for _, argument := range e.Args {
		c.expr(argument)
	}
	switch e.Op {
	case syntax.NewLock:
		c.emit(opNew, lockShape, 0, e)
	case syntax.Choose:
		c.emit(opChoose, 0, 0, e)
	case syntax.TryAcquire:
		c.emit(opTryAcquire, 0, 0, e)
	case syntax.Wait:
		c.emit(opDuplicate, 0, 0, e)
		c.emit(opRelease, 0, 0, e)
		c.emit(opAcquire, 0, 0, e)
		c.constant(Value{})
	default:
		c.emit(primitiveOps[e.Op], 0, 0, e)
		c.constant(Value{})
	}
}
