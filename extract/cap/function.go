package cap

import (
	"slices"

	"github.com/atomvet/atomvet/extract/internal/flow"
	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/cap/syntax"
)

// A lowerer writes the code of one function.
type lowerer struct {
	*flow.Body
	x *extractor

	enclosing []enclosure
	// frame is where the next local in memory goes, or 0 if it needs a new one.
	// Locals share a frame so that one can be the lock of another.
	frame *frame
	// outerFrames stand for the frames of the functions around this one.
	outerFrames map[*frame]flow.Operand
}

type frame struct {
	owner  *lowerer
	object flow.Operand
}

// A local is a variable of its function's body, or a location in a frame.
type local struct {
	variable flow.Operand
	frame    *frame
}

func (x *extractor) lowerFunction(f *syntax.Func) {
	l := &lowerer{x: x}
	if id := x.functions[f.Index]; f.Body == nil {
		l.Body = x.Declaration(id)
	} else {
		l.Body = x.Body(id, f.NameAt)
	}
	for _, p := range f.Params {
		x.locals[p.Index] = local{variable: l.Parameter(p.Name, p.NameAt)}
	}
	for _, lock := range f.Requires {
		l.Requires(l.declaredLock(lock, flow.Place{}))
	}
	if f.Body != nil {
		for _, p := range f.Params {
			if p.InMemory() {
				l.bind(p, x.locals[p.Index].variable)
			}
		}
		l.statement(f.Body)
		l.Return(0, lastCharacter(f.Body.Span()))
	}
	l.Finish()
}

// nested lowers a literal or a fork body where it is written, since its frames
// are known there, and lets it reach them.
func (l *lowerer) nested(f *syntax.Func) facts.Function {
	// A thread-local's initialiser may be lowered twice.
	if !l.x.lowered[f] {
		l.x.lowered[f] = true
		l.x.lowerFunction(f)
	}
	var exposed []*frame
	for _, v := range f.Captures {
		if in := l.x.locals[v.Index].frame; in.owner == l && !slices.Contains(exposed, in) {
			exposed = append(exposed, in)
			l.Expose(in.object, f.NameAt)
		}
	}
	return l.x.functions[f.Index]
}

func (x *extractor) lowerSetup(name string, how facts.Start, variables []*syntax.Var) {
	if len(variables) == 0 {
		return
	}
	id := facts.New[facts.Function](x.DB, name, variables[0].NameAt)
	facts.Starts.Add(x.DB, id, how)
	l := &lowerer{x: x, Body: x.Body(id, variables[0].NameAt)}
	for _, v := range variables {
		l.initialise(v, 0, l.value(v.Init))
	}
	l.Return(0, variables[len(variables)-1].NameAt)
	l.Finish()
}

func (x *extractor) lowerConstructor(s *syntax.Struct) {
	if x.constructors[s.Index] == 0 {
		return
	}
	l := &lowerer{x: x, Body: x.Body(x.constructors[s.Index], s.NameAt)}
	object := l.Parameter("this", s.NameAt)
	for _, field := range s.Fields {
		if hasInitialiser(field) {
			l.initialise(field, object, l.value(field.Init))
		}
	}
	l.Return(0, lastCharacter(s.Span()))
	l.Finish()
}

func (l *lowerer) initialise(v *syntax.Var, object, value flow.Operand) {
	place := flow.Place{Location: l.x.locations[v.Index], Object: object}
	l.Access(flow.Access{Kind: facts.Initialise, Place: place, Stored: value, Span: v.NameAt})
}

// declare runs the declaration of a local.
func (l *lowerer) declare(v *syntax.Var) {
	switch {
	case v.Folded:
	case !v.InMemory():
		variable := l.Variable(v.Name)
		l.x.locals[v.Index] = local{variable: variable}
		l.Set(variable, l.valueOrZero(v.Init))
	case v.Init != nil && mentions(v.Init, v):
		// A function literal has the variable before it is written.
		l.bind(v, l.Literal(0))
		l.Access(flow.Access{Kind: facts.Write, Place: l.variable(v), Stored: l.value(v.Init), Span: v.NameAt})
	default:
		l.bind(v, l.valueOrZero(v.Init))
	}
}

// bind puts a local in a frame.
func (l *lowerer) bind(v *syntax.Var, value flow.Operand) {
	if l.frame == nil {
		l.frame = &frame{l, l.Allocate(v.NameAt)}
	}
	l.x.locals[v.Index] = local{frame: l.frame}
	l.initialise(v, l.frame.object, value)
}

func (l *lowerer) frameObject(in *frame) flow.Operand {
	if in.owner == l {
		return in.object
	}
	if l.outerFrames[in] == 0 {
		if l.outerFrames == nil {
			l.outerFrames = map[*frame]flow.Operand{}
		}
		l.outerFrames[in] = l.Opaque("the captured locals", facts.Span{})
	}
	return l.outerFrames[in]
}

func mentions(e syntax.Expr, v *syntax.Var) (found bool) {
	syntax.Inspect(e, func(n syntax.Node) bool {
		literal, ok := n.(*syntax.Func)
		found = found || ok && slices.Contains(literal.Captures, v)
		return !ok
	})
	return found
}

// lastCharacter returns the brace or the semicolon that ends a statement.
func lastCharacter(s facts.Span) facts.Span {
	s.Start = s.End - 1
	return s
}
