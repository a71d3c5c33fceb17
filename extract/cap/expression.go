package cap

import (
	"github.com/atomvet/atomvet/extract/internal/flow"
	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/cap/syntax"
)

// value evaluates an expression.
func (l *lowerer) value(e syntax.Expr) flow.Operand {
	switch e := e.(type) {
	case syntax.Place:
		return l.read(l.target(e))
	case *syntax.Constant:
		return l.Literal(e.Value)
	case *syntax.String:
		if l.x.strings[e.Text] == 0 {
			l.x.strings[e.Text] = l.Opaque("", e.Span())
		}
		return l.x.strings[e.Text]
	case *syntax.Unary:
		if e.Op == syntax.Not {
			return l.Not(l.value(e.X), e.Span())
		}
		return l.binary(syntax.Sub, l.Literal(0), l.value(e.X), e.Span())
	case *syntax.Binary:
		if e.Op == syntax.And || e.Op == syntax.Or {
			return l.choice(e, func() flow.Operand { return l.Literal(1) }, func() flow.Operand { return l.Literal(0) })
		}
		return l.binary(e.Op, l.value(e.X), l.value(e.Y), e.Span())
	case *syntax.Conditional:
		return l.choice(e.Cond, func() flow.Operand { return l.value(e.Then) }, func() flow.Operand { return l.value(e.Else) })
	case *syntax.FuncValue:
		if e.Func.Kind == syntax.Literal {
			return l.FunctionValue(l.nested(e.Func))
		}
		return l.FunctionValue(l.x.functions[e.Func.Index])
	case *syntax.Call:
		return l.call(e)
	case *syntax.New:
		object := l.Allocate(e.Span())
		if e.Struct != nil && l.x.constructors[e.Struct.Index] != 0 {
			l.Call(flow.Call{Function: l.x.constructors[e.Struct.Index], Arguments: []flow.Operand{object}, Span: e.Span()})
		}
		return object
	case *syntax.Primitive:
		return l.primitive(e)
	}
	return l.Opaque("", e.Span())
}

func (l *lowerer) valueOrZero(e syntax.Expr) flow.Operand {
	if e == nil {
		return l.Literal(0)
	}
	return l.value(e)
}

func (l *lowerer) binary(op syntax.Token, x, y flow.Operand, span facts.Span) flow.Operand {
	switch op {
	case syntax.Equal:
		return l.Operate(facts.Equal, x, y, span)
	case syntax.NotEqual:
		return l.Not(l.Operate(facts.Equal, x, y, span), span)
	case syntax.Less:
		return l.Operate(facts.Less, x, y, span)
	case syntax.Greater:
		return l.Operate(facts.Less, y, x, span)
	case syntax.LessEqual:
		return l.Not(l.Operate(facts.Less, y, x, span), span)
	case syntax.GreaterEqual:
		return l.Not(l.Operate(facts.Less, x, y, span), span)
	case syntax.Add:
		return l.Operate(facts.Plus, x, y, span)
	}
	if n, isLiteral := l.Number(y); isLiteral && op == syntax.Sub {
		return l.Operate(facts.Plus, x, l.Literal(-n), span)
	}
	return l.Compute(uint32(op), x, y, span)
}

// choice evaluates one of two operands, by a condition.
func (l *lowerer) choice(condition syntax.Expr, then, otherwise func() flow.Operand) flow.Operand {
	result, ifTrue, ifFalse, after := l.Variable(""), l.Label(), l.Label(), l.Label()
	l.condition(condition, ifTrue, ifFalse)
	l.Here(ifTrue)
	l.Set(result, then())
	l.Goto(after)
	l.Here(ifFalse)
	l.Set(result, otherwise())
	l.Here(after)
	return result
}

// condition evaluates an expression for its truth, and jumps.
func (l *lowerer) condition(e syntax.Expr, ifTrue, ifFalse flow.Label) {
	switch e := e.(type) {
	case *syntax.Unary:
		if e.Op == syntax.Not {
			l.condition(e.X, ifFalse, ifTrue)
			return
		}
	case *syntax.Binary:
		switch e.Op {
		case syntax.And:
			second := l.Label()
			l.condition(e.X, second, ifFalse)
			l.Here(second)
			l.condition(e.Y, ifTrue, ifFalse)
			return
		case syntax.Or:
			second := l.Label()
			l.condition(e.X, ifTrue, second)
			l.Here(second)
			l.condition(e.Y, ifTrue, ifFalse)
			return
		case syntax.NotEqual:
			l.Branch(l.binary(syntax.Equal, l.value(e.X), l.value(e.Y), e.Span()), ifFalse, ifTrue, e.Span())
			return
		}
	}
	l.Branch(l.value(e), ifTrue, ifFalse, e.Span())
}
