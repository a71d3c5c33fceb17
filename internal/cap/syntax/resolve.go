package syntax

import (
	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/source"
)

const alreadyDeclared = "%s is already declared, at %s"

// A resolver binds names and checks what the grammar cannot.
type resolver struct {
	program *Program
	symbols symbolTable
	errs    *source.Errors

	context
	depth    int
	gaveUp   bool
	scope    int       // the number of scopes that are open
	shadowed []binding // what to restore as they close
	captures map[capture]bool
}

// A context is what the resolver knows of the code around it, up to the
// nearest function boundary.
type context struct {
	function       *Func
	code           *unit
	breakTarget    *Loop
	continueTarget *Loop
	firstOwnOffset int32   // a label that starts before this is another function's
	inStruct       *Struct // whose field's initialiser this is
	guarded        *Var    // whose guard this is
}

type binding struct {
	symbol   *symbol
	variable *Var
	scope    int
}

type capture struct {
	by       *Func
	variable *Var
}

func resolve(program *Program, symbols symbolTable, errs *source.Errors) {
	r := &resolver{program: program, symbols: symbols, errs: errs, captures: map[capture]bool{}}
	r.declareTopLevel()
	for _, v := range program.Globals {
		r.foldVariable(v)
	}
	for _, v := range program.Globals {
		r.context = context{code: v.code}
		r.variable(v)
	}
	for _, s := range program.Structs {
		for _, field := range s.Fields {
			r.context = context{code: &s.code, inStruct: s}
			r.variable(field)
		}
	}
	for _, f := range program.Funcs {
		if r.context = (context{}); f.Kind <= Thread {
			r.checkSignature(f)
			r.functionBody(f)
		}
	}
	if len(*errs) == 0 {
		checkCalls(program, errs)
		orderInitialisers(program)
	}
}

func (r *resolver) declareTopLevel() {
	for _, v := range r.program.Globals {
		if v.code = (&unit{variable: v}); r.unused(v.symbol, v.NameAt) {
			v.symbol.variable = v
		}
	}
	for _, f := range r.program.Funcs {
		if f.Kind > Thread || !r.unused(f.symbol, f.NameAt) {
			continue
		}
		f.symbol.function = f
		if f.Kind == Named && f.Name == "main" {
			r.program.Main = f
		}
		r.program.Closed = r.program.Closed || f.Kind == Thread || f == r.program.Main
	}
	for _, s := range r.program.Structs {
		s.fields = make(map[*symbol]*Var, len(s.Fields))
		for _, field := range s.Fields {
			if other := s.fields[field.symbol]; other != nil {
				r.errs.Addf(field.NameAt, alreadyDeclared, field.Name, other.NameAt.Position())
			}
			field.Struct, s.fields[field.symbol] = s, field
		}
	}
}

// unused checks that a top-level name is declared once. The later one is blamed.
func (r *resolver) unused(s *symbol, at facts.Span) bool {
	var other facts.Span
	switch {
	case s.variable != nil:
		other = s.variable.NameAt
	case s.function != nil:
		other = s.function.NameAt
	default:
		return true
	}
	if other.File == at.File && other.Start > at.Start {
		at, other = other, at
	}
	r.errs.Addf(at, alreadyDeclared, s.name, other.Position())
	return false
}

func (r *resolver) checkSignature(f *Func) {
	if f.Kind == Named && f.symbol.primitive != 0 {
		r.errs.Addf(f.NameAt, "%s is a primitive and cannot be declared", f.Name)
	}
	if f == r.program.Main && (len(f.Params) > 0 || len(f.Requires) > 0 || f.Body == nil) {
		r.errs.Addf(f.NameAt, "main needs a body, and has no parameters and no requires")
	}
	for _, m := range f.Modifiers {
		if m.Kind < Pure && f.Has(Compound) {
			r.errs.Addf(m.Keyword, "%s cannot be both %s and compound", f.Name, m.Kind)
		}
	}
}

func (r *resolver) functionBody(f *Func) {
	outer := r.context
	f.Parent = outer.function
	r.context = context{function: f, code: &f.code, firstOwnOffset: f.span.Start, inStruct: outer.inStruct}
	mark := r.openScope()
	for _, param := range f.Params {
		r.declare(param)
	}
	for i := range f.Requires {
		r.namedLock(&f.Requires[i], "requires")
	}
	for _, claim := range f.Claims {
		claim.Func = f
	}
	if body, braced := f.Body.(*Sequence); braced {
		r.list(body.List) // in the parameters' scope, as in C
	} else {
		r.stmt(f.Body)
	}
	r.closeScope(mark)
	r.context = outer
}

func (r *resolver) variable(v *Var) {
	if v.length != nil {
		r.arrayLength(v)
	}
	if v.Kind == Local {
		r.declare(v)
		v.progress = underWay
	}
	switch {
	case v.Init != nil:
		r.value(&v.Init)
	case v.Const && !v.FreshLock():
		r.errs.Addf(v.NameAt, "the constant %s needs a value", v.Name)
	}
	if v.Kind == Local {
		v.progress = notStarted
		r.foldVariable(v)
	}
	if v.Type == funcType && v.Kind != Field && v.symbol.primitive != 0 {
		r.errs.Addf(v.NameAt, "%s is a primitive and cannot name a function value", v.Name)
	}
	if v.Guard != nil {
		r.guarded = v
		r.namedLock(&v.Guard, "a guard")
		r.guarded = nil
	}
}

func (r *resolver) arrayLength(v *Var) {
	before := len(*r.errs)
	r.value(&v.length)
	length, constant := r.fold(v.length)
	switch {
	case len(*r.errs) > before:
	case !constant:
		r.errs.Addf(v.length.Span(), "the length of %s is not a constant", v.Name)
	case length < 1 || length > MaxArrayLength:
		r.errs.Addf(v.length.Span(), "the length of %s is %d, but must be from 1 to the limit of %d", v.Name, length, MaxArrayLength)
	default:
		v.Length = int(length)
	}
}

func (r *resolver) openScope() (mark int) {
	r.scope++
	return len(r.shadowed)
}

func (r *resolver) closeScope(mark int) {
	for i := len(r.shadowed) - 1; i >= mark; i-- {
		b := r.shadowed[i]
		b.symbol.variable, b.symbol.scope = b.variable, b.scope
	}
	r.scope, r.shadowed = r.scope-1, r.shadowed[:mark]
}

func (r *resolver) declare(v *Var) {
	s := v.symbol
	if s.scope == r.scope {
		r.errs.Addf(v.NameAt, alreadyDeclared, v.Name, s.variable.NameAt.Position())
	}
	r.shadowed = append(r.shadowed, binding{s, s.variable, s.scope})
	s.variable, s.scope, v.Func = v, r.scope, r.function
}

// enter counts one level of the tree. The parser has bounded its own
// recursion, but it reads a chain such as a+b+c in a loop.
func (r *resolver) enter(n Node) bool {
	if r.depth >= MaxNesting && !r.gaveUp {
		r.errs.Addf(n.Span(), tooDeep, MaxNesting)
		r.gaveUp = true
	}
	if r.gaveUp || r.errs.Full() {
		return false
	}
	r.depth++
	return true
}
