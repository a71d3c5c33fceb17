package cap

import (
	"github.com/atomvet/atomvet/extract/internal/flow"
	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/cap/syntax"
)

func (l *lowerer) statement(s syntax.Stmt) {
	switch s := s.(type) {
	case *syntax.Sequence:
		outer := l.frame
		for _, inner := range s.List {
			l.statement(inner)
		}
		l.frame = outer
	case *syntax.Decl:
		for _, v := range s.Vars {
			l.declare(v)
		}
	case *syntax.ExprStmt:
		l.value(s.X)
	case *syntax.Assign:
		l.assign(s)
	case *syntax.If:
		then, otherwise, after := l.Label(), l.Label(), l.Label()
		l.condition(s.Cond, then, otherwise)
		l.Here(then)
		l.branchOf(s.Then)
		l.Goto(after)
		l.Here(otherwise)
		l.branchOf(s.Else)
		l.Here(after)
	case *syntax.Loop:
		l.loop(s)
	case *syntax.Break:
		l.breakTo(s.Target, s.Span())
	case *syntax.Continue:
		l.continueAt(s.Target, s.Span())
	case *syntax.Return:
		var result flow.Operand
		if s.Value != nil {
			result = l.value(s.Value)
		}
		l.leave(l.enclosing, s.Span())
		l.Return(result, s.Span())
	case *syntax.Region:
		l.claimed(s.Claim, s.Body.Span(), func() { l.branchOf(s.Body) })
	case *syntax.Fork:
		l.Fork(flow.Call{Function: l.nested(s.Func), Span: s.Func.NameAt})
	case *syntax.Synchronized:
		l.synchronized(s)
	}
}

// branchOf lowers a statement, which may be nil, that later ones cannot count on having run.
func (l *lowerer) branchOf(s syntax.Stmt) {
	outer := l.frame
	l.statement(s)
	l.frame = outer
}

func (l *lowerer) assign(s *syntax.Assign) {
	target := l.target(s.Target)
	if s.Op == syntax.Set {
		l.write(target, l.value(s.Value))
		return
	}
	old, op, amount := l.read(target), syntax.Add, l.Literal(1)
	if s.Op == syntax.SubFrom || s.Op == syntax.Dec {
		op = syntax.Sub
	}
	if s.Value != nil {
		amount = l.value(s.Value)
	}
	l.write(target, l.binary(op, old, amount, s.Span()))
}

func (l *lowerer) claimed(claim *syntax.Claim, span facts.Span, body func()) {
	scope := facts.Scope(l.x.claims[claim.Index])
	l.Begin(scope, claim.Keyword)
	l.within(enclosure{scope: scope}, body)
	l.End(scope, facts.Normally, lastCharacter(span))
}

func (l *lowerer) synchronized(s *syntax.Synchronized) {
	// The body may assign the local that named the lock.
	lock, monitor := l.Variable(""), facts.New[facts.Scope](l.DB, "", s.Header)
	l.Set(lock, l.lock(s.Lock))
	l.Lock(facts.Enter, lock, monitor, s.Header)
	l.within(enclosure{scope: monitor, lock: lock}, func() { l.branchOf(s.Body) })
	l.Lock(facts.Exit, lock, monitor, lastCharacter(s.Span()))
}
