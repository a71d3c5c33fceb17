package golang

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/atomvet/atomvet/extract/internal/flow"
	"github.com/atomvet/atomvet/facts"
)

func (l *lowerer) instruction(instruction ssa.Instruction) {
	l.notePrivateWrite(instruction)
	switch i := instruction.(type) {
	case *ssa.Phi:
	case ssa.Value:
		l.define(i, l.evaluate(i))
	case *ssa.Store:
		l.store(i)
	case *ssa.MapUpdate:
		l.expose(i.Key)
		l.write(facts.Write, l.entry(i.Map, i.Key), i.Value)
	case *ssa.Send:
		l.expose(i.X)
		l.UseChannel(facts.Send, l.term(i.Chan), l.here)
	case *ssa.Go:
		l.fork(i)
	case *ssa.Defer:
		l.deferCall(i)
	case *ssa.RunDefers:
		l.runDefers(l.dueAt(i.Block()))
	case *ssa.Jump:
		l.jump(i.Block(), 0)
	case *ssa.If:
		l.branch(i)
	case *ssa.Return:
		l.leave(l.terms(i.Results...))
	case *ssa.Panic:
		// One with no position is the compiler's check of what cannot happen.
		if i.Pos().IsValid() {
			l.expose(i.X)
			l.panicWith(l.dueAt(i.Block()))
		}
		l.Stop()
	}
}

func (l *lowerer) evaluate(v ssa.Value) value {
	switch i := v.(type) {
	case *ssa.Call:
		return l.call(i)
	case *ssa.Alloc:
		return l.allocate(i)
	case *ssa.MakeMap, *ssa.MakeSlice, *ssa.MakeChan:
		return value{term: l.newObject()}
	case *ssa.MakeClosure:
		return l.makeClosure(i)
	case *ssa.FieldAddr:
		return l.fieldAddress(i)
	case *ssa.IndexAddr:
		return l.elementAddress(i)
	case *ssa.UnOp:
		return l.unary(i)
	case *ssa.BinOp:
		return value{term: l.binary(i)}
	case *ssa.Field:
		fields, _ := core(i.X.Type()).(*types.Struct)
		return value{term: l.derive(operationKey{field: fields.Field(i.Field)}, l.term(i.X), 0)}
	case *ssa.Extract:
		if whole := l.value(i.Tuple); whole.parts != nil {
			return whole.parts[i.Index]
		}
		return value{term: l.derive(operationKey{token: token.COMMA, number: uint32(i.Index)}, l.term(i.Tuple), 0)}
	case *ssa.ChangeType:
		return l.value(i.X)
	case *ssa.ChangeInterface:
		return l.value(i.X)
	case *ssa.MakeInterface:
		return l.box(i)
	case *ssa.TypeAssert:
		asserted := value{term: l.derive(operationKey{token: token.TYPE, to: i.AssertedType}, l.kept(l.term(i.X)), 0)}
		if i.CommaOk {
			return value{parts: []value{asserted, {term: l.test(l.term(i.X))}}}
		}
		return asserted
	case *ssa.Convert:
		if is[*types.Slice](i.X.Type()) {
			return value{term: l.fresh(l.seen(l.term(i.X)), l.sweep(facts.Read, i.X, 0))}
		}
		return value{term: l.derive(operationKey{to: i.Type()}, l.kept(l.term(i.X)), 0)}
	case *ssa.Slice:
		return l.reslice(i.X, l.terms(i.Low, i.High)...)
	case *ssa.SliceToArrayPointer:
		return l.reslice(i.X)
	case *ssa.Lookup:
		return l.lookUp(i)
	case *ssa.Range:
		position := l.Variable("")
		l.Set(position, l.Literal(0))
		return value{term: position}
	case *ssa.Next:
		return l.next(i)
	case *ssa.Select:
		return l.choose(i)
	}
	var operands []flow.Operand
	if instruction, ok := v.(ssa.Instruction); ok {
		for _, operand := range instruction.Operands(nil) {
			operands = append(operands, l.terms(*operand)...)
		}
	}
	return value{term: l.fresh(operands...)}
}

// test returns a truth value that depends on x.
func (l *lowerer) test(x flow.Operand) flow.Operand {
	return l.Operate(facts.Compares, x, l.Literal(0), l.here)
}

func (l *lowerer) unary(i *ssa.UnOp) value {
	switch i.Op {
	case token.MUL:
		return l.load(i)
	case token.NOT:
		return value{term: l.Not(l.term(i.X), l.here)}
	case token.ARROW:
		l.UseChannel(facts.Receive, l.term(i.X), l.here)
		return value{term: l.fresh(l.Foreign("", l.here))}
	}
	return value{term: l.derive(operationKey{token: i.Op, number: 1}, l.term(i.X), 0)}
}

// box keeps the term of what is surely not nil. An interface that holds zero is not zero.
func (l *lowerer) box(i *ssa.MakeInterface) value {
	switch i.X.(type) {
	case *ssa.Alloc, *ssa.FieldAddr, *ssa.Global:
		return value{term: l.term(i.X)}
	}
	return value{term: l.derive(operationKey{token: token.INTERFACE, to: i.X.Type()}, l.kept(l.term(i.X)), 0)}
}

func (l *lowerer) makeClosure(i *ssa.MakeClosure) value {
	f, _ := i.Fn.(*ssa.Function)
	if l.runsInPlace(i) {
		made := value{term: l.Literal(1), closure: f}
		for _, binding := range i.Bindings {
			made.bindings = append(made.bindings, l.value(binding))
		}
		return made
	}
	for _, binding := range i.Bindings {
		if bound := l.value(binding); bound.variable == 0 {
			l.Expose(bound.term, l.here)
		} else if !hasInfo(elementOf(binding.Type()), types.IsConstType) {
			l.Expose(bound.variable, l.here)
		}
	}
	return value{term: l.FunctionValue(l.x.function(f, l.host))}
}

// expose lets go of a value, if it can lead to an object.
func (l *lowerer) expose(v ssa.Value) {
	if _, constant := v.(*ssa.Const); !constant && !hasInfo(v.Type(), types.IsConstType) {
		l.Expose(l.term(v), l.here)
	}
}

// choose lowers a select. One with a default may only look at its channels.
func (l *lowerer) choose(i *ssa.Select) value {
	taken, after := l.Variable(""), l.Label()
	whole := l.here
	for index, state := range i.States {
		this, next := l.Label(), l.Label()
		l.Choose(this, next, whole)
		l.Here(this)
		l.here = l.x.at(state.Pos)
		if state.Send != nil {
			l.expose(state.Send)
			l.UseChannel(facts.Send, l.term(state.Chan), l.here)
		} else {
			l.UseChannel(facts.Receive, l.term(state.Chan), l.here)
		}
		l.Set(taken, l.Literal(int64(index)))
		l.Goto(after)
		l.Here(next)
	}
	l.here = whole
	if i.Blocking {
		l.Stop()
	}
	l.Communicate(whole)
	l.Set(taken, l.Literal(-1))
	l.Here(after)
	results, _ := i.Type().(*types.Tuple)
	parts := []value{{term: taken}}
	for range results.Len() - 1 {
		parts = append(parts, value{term: l.fresh(l.Foreign("", l.here))})
	}
	return value{parts: parts}
}
