package syntax

import (
	"iter"

	"github.com/atomvet/atomvet/internal/source"
)

// place resolves a place that holds one value, and returns it.
func (r *resolver) place(e Place) Place {
	index, indexed := e.(*Index)
	if !indexed {
		if v := r.storage(e); v != nil && v.length != nil {
			r.errs.Addf(e.Span(), "%s is an array and is used one element at a time, as in %s[0]", v.Name, v.Name)
		}
		return e
	}
	if v := r.storage(index.Array); v != nil && v.length == nil {
		r.errs.Addf(index.Array.Span(), "%s is not an array", v.Name)
	} else if index.Array.Tag() != Untagged {
		r.errs.Addf(index.Array.Span(), "the conflict tag of an element goes after the index")
	}
	r.value(&index.Index)
	return e
}

// storage resolves a name or a selection, which may be a whole array.
func (r *resolver) storage(e Place) *Var {
	switch e := e.(type) {
	case *Name:
		r.name(e)
	case *Select:
		r.selection(e)
	}
	return e.Variable()
}

func (r *resolver) written(e Place) {
	if v := e.Variable(); v != nil {
		if v.Assigned = true; v.Const {
			r.errs.Addf(e.Span(), "%s is const and cannot be assigned", v.Name)
		}
	}
}

func (r *resolver) lookup(s *symbol) *Var {
	if r.guarded != nil && r.guarded.Kind == Field {
		if sibling := r.guarded.Struct.fields[s]; sibling != nil {
			return sibling
		}
	}
	return s.variable
}

func (r *resolver) name(e *Name) {
	v := r.lookup(e.symbol)
	e.Var = v
	switch {
	case v == nil:
		r.unknownName(e)
	case v.Folded || v.Kind == Field:
	case v.Kind == Global:
		r.code.mention(v.code)
	case v.Kind == ThreadLocal:
		r.code.runs(v.code, e)
	case v.Func != r.function:
		r.capture(v)
	case v.progress == underWay:
		r.errs.Addf(e.span, "%s is used in its own initialiser", v.Name)
	}
}

func (r *resolver) capture(v *Var) {
	v.Captured = true
	// A function literal in v's own initialiser sees v before it is written.
	v.Assigned = v.Assigned || v.progress == underWay
	for f := r.function; f != v.Func && !r.captures[capture{f, v}]; f = f.Parent {
		r.captures[capture{f, v}] = true
		f.Captures = append(f.Captures, v)
	}
}

func (r *resolver) unknownName(e *Name) {
	switch s := e.symbol; {
	case r.errs.Full():
	case s.function != nil:
		r.errs.Addf(e.span, "%s is a function or a thread, not a variable", s.name)
	case s.primitive != 0:
		r.errs.Addf(e.span, "%s is a primitive and can only be called", s.name)
	case r.inStruct != nil && r.inStruct.fields[s] != nil:
		r.errs.Addf(e.span, "unknown name %s: the initialiser or length of a field cannot use another field", s.name)
	default:
		r.errs.Addf(e.span, "unknown name %s%s", s.name, source.DidYouMean(s.name, r.namesInScope()))
	}
}

func (r *resolver) namesInScope() iter.Seq[string] {
	return func(yield func(string) bool) {
		for name, s := range r.symbols {
			if (r.lookup(s) != nil || s.function != nil || s.primitive != 0) && !yield(name) {
				return
			}
		}
	}
}

func (r *resolver) selection(e *Select) {
	before := len(*r.errs)
	if r.value(&e.X); len(*r.errs) > before || r.gaveUp || r.errs.Full() {
		return
	}
	at := e.span
	at.Start = e.X.Span().End
	switch t := e.X.Type(); t.Kind {
	case StructType:
		if e.Field = t.Struct.fields[e.symbol]; e.Field == nil {
			r.errs.Addf(at, "unknown field: %s has no field %s%s", t.Name, e.symbol.name, source.DidYouMean(e.symbol.name, fieldNames(t.Struct)))
		}
	case UnknownType:
		r.errs.Addf(at, "the type of %s is not known here; put it in a variable of a struct type before using the field %s", brief(e.X), e.symbol.name)
	default:
		r.errs.Addf(at, "unknown field %s: %s has type %s, which is not a struct%s", e.symbol.name, brief(e.X), t.Name, source.DidYouMean(t.Name, r.structNames()))
	}
}

func fieldNames(s *Struct) iter.Seq[string] {
	return namesOf(s.Fields, func(v *Var) string { return v.Name })
}

func (r *resolver) structNames() iter.Seq[string] {
	return namesOf(r.program.Structs, func(s *Struct) string { return s.Name })
}

func namesOf[T Node](list []T, name func(T) string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, item := range list {
			if !yield(name(item)) {
				return
			}
		}
	}
}
