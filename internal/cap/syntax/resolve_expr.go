package syntax

import (
	"fmt"

	"github.com/atomvet/atomvet/internal/source"
)

// value resolves an expression that is evaluated, if there is one. A name that
// turns out to be a function's is replaced.
func (r *resolver) value(slot *Expr) {
	if *slot == nil || !r.enter(*slot) {
		return
	}
	switch e := (*slot).(type) {
	case Place:
		if f := r.functionNamed(e); f != nil {
			f.UsedAsValue, *slot = true, &FuncValue{node{e.Span()}, f}
		} else {
			r.place(e)
		}
	case *This:
		r.this(e)
	case *OwnIndex:
		if r.guarded == nil || r.guarded.length == nil {
			r.errs.Addf(e.span, "# is an element's own index, and is used only in the guard of an array")
		}
	case *Unary:
		r.value(&e.X)
	case *Binary:
		r.value(&e.X)
		r.value(&e.Y)
	case *Conditional:
		r.conditional(e)
	case *FuncValue:
		e.Func.UsedAsValue = true
		r.code.mention(&e.Func.code)
		r.functionBody(e.Func)
	case *Call:
		r.call(e)
	case *New:
		r.newExpr(e)
	case *Primitive:
		r.primitive(e)
	}
	r.depth--
}

func (r *resolver) values(list []Expr) {
	for i := range list {
		r.value(&list[i])
	}
}

func (r *resolver) conditional(e *Conditional) {
	r.value(&e.Cond)
	r.value(&e.Then)
	r.value(&e.Else)
	if e.typ = e.Then.Type(); e.typ == unknownType {
		e.typ = e.Else.Type()
	}
}

func (r *resolver) this(e *This) {
	if r.guarded == nil || r.guarded.Kind != Field {
		r.errs.Addf(e.span, "this is used only in the guard of a field")
		return
	}
	e.typ = r.symbols[r.guarded.Struct.Name].typ
}

func (r *resolver) newExpr(e *New) {
	switch e.Struct = e.typ.Struct; e.typ.Kind {
	case StructType:
		r.code.runs(&e.Struct.code, e)
	case OpaqueType:
	case LockType, RWLockType:
		r.errs.Addf(e.span, "a lock is made by new_lock()")
	default:
		r.errs.Addf(e.span, "new makes objects, and %s is not a struct", e.typ.Name)
	}
}

// functionNamed returns the function that e names, or nil.
func (r *resolver) functionNamed(e Expr) *Func {
	name, ok := e.(*Name)
	if !ok || name.symbol.function == nil || r.lookup(name.symbol) != nil {
		return nil
	}
	f := name.symbol.function
	if f.Kind == Thread {
		r.errs.Addf(name.span, "%s is a thread: it runs once, and cannot be called or used as a value", f.Name)
	} else if name.tag != Untagged {
		r.errs.Addf(name.span, "%s is a function and takes no conflict tag", f.Name)
	}
	r.code.mention(&f.code)
	return f
}

func (r *resolver) call(e *Call) {
	if e.Func = r.functionNamed(e.Callee); e.Func != nil {
		e.Callee = &FuncValue{node{e.Callee.Span()}, e.Func}
		r.checkArity(e, e.Func.Name, len(e.Func.Params), len(e.Args))
	} else {
		r.value(&e.Callee)
		if t := e.Callee.Type(); t != funcType && t != unknownType {
			r.errs.Addf(e.Callee.Span(), "%s has type %s and cannot be called", brief(e.Callee), t.Name)
		}
	}
	r.values(e.Args)
	e.BreakTarget = r.breakTarget
	r.code.calls = append(r.code.calls, e)
}

func (r *resolver) checkArity(call Expr, name string, want, got int) bool {
	if got != want {
		noun := "arguments"
		if want == 1 {
			noun = "argument"
		}
		r.errs.Addf(call.Span(), "%s takes %d %s, but is given %d", name, want, noun, got)
	}
	return got == want
}

func (r *resolver) primitive(e *Primitive) {
	if !r.checkArity(e, e.Op.String(), primitives[e.Op].arity, len(e.Args)) {
		e.Args = nil
		return
	}
	if e.Op >= CAS {
		r.syncedPlace(e)
		r.values(e.Args[1:])
		return
	}
	r.values(e.Args)
	if e.Op > NotifyAll {
		return
	}
	// new_lock() makes a lock of either kind.
	_, fresh := e.Args[0].(*Primitive)
	if t := e.Args[0].Type(); (e.Op == AcquireRead || e.Op == ReleaseRead) && !fresh && t != rwLockType && t != unknownType {
		r.errs.Addf(e.Args[0].Span(), "%s needs an rwlock, but %s has type %s", e.Op, brief(e.Args[0]), t.Name)
		return
	}
	r.checkLock(e.Args[0], e.Op.String())
}

func (r *resolver) syncedPlace(e *Primitive) {
	target, isPlace := e.Args[0].(Place)
	if !isPlace {
		r.errs.Addf(e.Args[0].Span(), "%s needs a variable, a field or an element here", e.Op)
		e.Args[0] = &Constant{typ: unknownType}
		return
	}
	v := r.place(target).Variable()
	if v == nil {
		return
	}
	v.Synced = true
	if e.Op == CAS || e.Op == SC {
		r.written(target)
	} else if v.Const {
		r.errs.Addf(target.Span(), "%s is const, so there is nothing for %s to watch", v.Name, e.Op)
	}
}

func (r *resolver) checkLock(e Expr, user string) {
	_, constant := e.(*Constant)
	if t := e.Type(); constant || !t.IsLock() && t.Kind != StructType && t != unknownType {
		r.errs.Addf(e.Span(), "%s needs a lock or a struct object, but %s is no lock%s", user, brief(e), typeNote(t))
	}
}

func typeNote(t *Type) string {
	if t == unknownType {
		return ""
	}
	return fmt.Sprintf(" (it has type %s)", t.Name)
}

// namedLock resolves the place after guarded_by or requires.
func (r *resolver) namedLock(slot *Expr, user string) {
	before := len(*r.errs)
	if r.value(slot); len(*r.errs) > before || r.gaveUp {
		return
	}
	switch (*slot).(type) {
	case Place, *This:
		r.checkLock(*slot, user)
	default:
		r.errs.Addf((*slot).Span(), "%s names a lock by a variable, a field or an element", user)
		return
	}
	Inspect(*slot, func(n Node) bool {
		switch n.(type) {
		case *Call, *Primitive, *New, *FuncValue:
			r.errs.Addf(n.Span(), "%s is never run, so it cannot call or create anything", user)
			return false
		}
		return true
	})
}

// brief quotes an expression in a message.
func brief(e Expr) string {
	if text := e.Span().Text(); len(text) <= 40 && source.Printable(text) == text {
		return text
	}
	return "this"
}
