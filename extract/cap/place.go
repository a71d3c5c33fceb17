package cap

import (
	"github.com/atomvet/atomvet/extract/internal/flow"
	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/cap/syntax"
)

// A target is a place whose object and index have been evaluated.
type target struct {
	flow.Place
	source syntax.Place
}

var tags = [...]facts.Tag{syntax.Race: facts.Race, syntax.Safe: facts.Safe}

func (l *lowerer) target(p syntax.Place) target { return target{l.place(p, l.value), p} }

// place gets the object and the index of p from evaluate.
func (l *lowerer) place(p syntax.Place, evaluate func(syntax.Expr) flow.Operand) flow.Place {
	switch p := p.(type) {
	case *syntax.Select:
		return flow.Place{Location: l.x.locations[p.Field.Index], Object: evaluate(p.X)}
	case *syntax.Index:
		element := l.place(p.Array, evaluate)
		element.Index = evaluate(p.Index)
		return element
	}
	return l.variable(p.Variable())
}

// variable returns a place with no location for a local that is only a value.
func (l *lowerer) variable(v *syntax.Var) flow.Place {
	switch local := l.x.locals[v.Index]; {
	case local.variable != 0:
		return flow.Place{}
	case local.frame != nil:
		return flow.Place{Location: l.x.locations[v.Index], Object: l.frameObject(local.frame)}
	}
	return flow.Place{Location: l.x.locations[v.Index]}
}

// plainValue returns the value of a variable that has no location.
func (l *lowerer) plainValue(v *syntax.Var) flow.Operand {
	if v.Folded {
		return l.Literal(v.Value)
	}
	return l.x.locals[v.Index].variable
}

func (l *lowerer) read(t target) flow.Operand {
	if t.Location == 0 {
		return l.plainValue(t.source.Variable())
	}
	return l.Access(l.access(facts.Read, t, t.source.Span()))
}

func (l *lowerer) write(t target, value flow.Operand) {
	if t.Location == 0 {
		l.Set(l.plainValue(t.source.Variable()), value)
		return
	}
	a := l.access(facts.Write, t, t.source.Span())
	a.Stored = value
	l.Access(a)
}

func (l *lowerer) access(kind facts.AccessKind, t target, span facts.Span) flow.Access {
	a := flow.Access{Kind: kind, Place: t.Place, Tag: tags[t.source.Tag()], Span: span}
	writes := kind == facts.Write || kind == facts.Swap || kind == facts.StoreLinked
	if v := t.source.Variable(); v.Guard != nil && (writes || !v.GuardsWrites) {
		a.Guard = l.declaredLock(v.Guard, t.Place)
	}
	return a
}

// lock evaluates the operand of a lock operation. Naming a lock that cannot
// change, and that nothing is declared of, takes no step.
func (l *lowerer) lock(e syntax.Expr) flow.Operand {
	p, ok := e.(syntax.Place)
	if !ok {
		return l.value(e)
	}
	t, v := l.target(p), p.Variable()
	if t.Location == 0 || v.Assigned || v.Guard != nil || p.Tag() != syntax.Untagged {
		return l.read(t)
	}
	return l.Peek(t.Place, p.Span())
}

// declaredLock names, with no step, the lock of a requires clause or of the
// guard of an access to a place.
func (l *lowerer) declaredLock(e syntax.Expr, guarded flow.Place) flow.Operand {
	inner := func(e syntax.Expr) flow.Operand { return l.declaredLock(e, guarded) }
	switch e := e.(type) {
	case *syntax.This:
		return guarded.Object
	case *syntax.OwnIndex:
		return guarded.Index
	case *syntax.Constant:
		return l.Literal(e.Value)
	case *syntax.Binary:
		if e.Op != syntax.And && e.Op != syntax.Or {
			return l.binary(e.Op, inner(e.X), inner(e.Y), e.Span())
		}
	case syntax.Place:
		place, v := l.place(e, inner), e.Variable()
		switch {
		case place.Location == 0:
			return l.plainValue(v)
		case v.Kind == syntax.Field && place.Object == 0:
			place.Object = guarded.Object
		}
		return l.Peek(place, e.Span())
	}
	return l.Opaque("", e.Span())
}
