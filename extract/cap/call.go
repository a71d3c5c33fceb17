package cap

import (
	"github.com/atomvet/atomvet/extract/internal/flow"
	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/cap/syntax"
)

func (l *lowerer) call(e *syntax.Call) flow.Operand {
	call := flow.Call{Span: e.Span(), Boolean: l.x.truths[e.Func]}
	if e.Func != nil {
		call.Function = l.x.functions[e.Func.Index]
	} else {
		call.Value = l.value(e.Callee)
	}
	call.Arguments = make([]flow.Operand, len(e.Args))
	for i, argument := range e.Args {
		call.Arguments[i] = l.value(argument)
	}
	if e.MayBreak {
		returns, breaks := l.Label(), l.Label()
		l.Choose(returns, breaks, e.Span())
		l.Here(breaks)
		l.AbruptCall(call)
		l.breakTo(e.BreakTarget, e.Span())
		l.Here(returns)
	}
	return l.Call(call)
}

var lockOperations = map[syntax.PrimitiveOp]facts.LockOperation{
	syntax.Acquire: facts.Acquire, syntax.Release: facts.Release,
	syntax.AcquireRead: facts.AcquireShared, syntax.ReleaseRead: facts.ReleaseShared,
}

func (l *lowerer) primitive(e *syntax.Primitive) flow.Operand {
	span, nothing := e.Span(), func() {}
	switch e.Op {
	case syntax.CAS, syntax.LL, syntax.VL, syntax.SC:
		return l.synchronisingAccess(e)
	case syntax.TryAcquire:
		lock := l.lock(e.Args[0])
		return l.Either(span, func() { l.Lock(facts.TryAcquire, lock, 0, span) }, nothing)
	case syntax.NewLock:
		return l.Allocate(span)
	case syntax.Choose:
		return l.Either(span, nothing, nothing)
	case syntax.Wait:
		l.Wait(l.lock(e.Args[0]), span)
	case syntax.Notify, syntax.NotifyAll:
		l.lock(e.Args[0])
	case syntax.Assert:
		l.Assert(l.value(e.Args[0]), span)
	default:
		l.Lock(lockOperations[e.Op], l.lock(e.Args[0]), 0, span)
	}
	return l.Literal(0)
}

func (l *lowerer) synchronisingAccess(e *syntax.Primitive) flow.Operand {
	place, _ := e.Args[0].(syntax.Place)
	t := l.target(place)
	switch e.Op {
	case syntax.LL:
		return l.Access(l.access(facts.Link, t, e.Span()))
	case syntax.VL:
		return l.Attempt(l.access(facts.Validate, t, e.Span()), facts.BrokenLink)
	case syntax.SC:
		stored := l.value(e.Args[1])
		a := l.access(facts.StoreLinked, t, e.Span())
		a.Stored = stored
		return l.Attempt(a, facts.BrokenLink)
	}
	expected, stored := l.value(e.Args[1]), l.value(e.Args[2])
	a := l.access(facts.Swap, t, e.Span())
	a.Expected, a.Stored = expected, stored
	return l.Attempt(a, facts.FailedSwap)
}
