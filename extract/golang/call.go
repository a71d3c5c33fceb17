package golang

import (
	"cmp"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/atomvet/atomvet/extract/internal/flow"
	"github.com/atomvet/atomvet/facts"
)

func (l *lowerer) call(call ssa.CallInstruction) value {
	c := call.Common()
	if name := builtinName(c); name != "" {
		return l.builtin(name, call)
	}
	f, arguments := resolve(call)
	values := make([]value, len(arguments))
	for i, argument := range arguments {
		values[i] = l.value(argument)
	}
	if _, static := c.Value.(*ssa.Function); !static && !c.IsInvoke() {
		if callee := l.value(c.Value); callee.closure != nil {
			return l.inline(callee.closure, values, callee.bindings)
		}
	}
	switch m := modelOf(f); {
	case m != unmodelled:
		return l.modelled(m, f, arguments)
	case c.IsInvoke() && f == nil && c.Method.Pkg() != nil && c.Method.Pkg().Path() == "sync" && !l.ownLockers:
		l.locker(c.Method.Name(), l.term(c.Value))
		return value{term: l.Literal(0)}
	case c.IsInvoke() && f == nil && l.boxedLocks && (c.Method.Name() == "Unlock" || c.Method.Name() == "RUnlock"):
		l.Either(l.here, func() { l.mutex(c.Method.Name(), l.term(c.Value)) }, func() {})
	case trusted(f, arguments):
		return l.library(call, f, arguments)
	case len(arguments) == 1 && isRangeBody(arguments[0]) && values[0].closure != nil:
		l.rangeOver(call, values[0])
		return value{term: l.Literal(0)}
	case slices.ContainsFunc(values, func(v value) bool { return v.closure != nil }):
		return l.inline(f, values, nil)
	case l.helpsConstruct(f, arguments):
		return l.inline(f, values, nil)
	case f != nil && f.Blocks == nil && f.Name() == "init":
		return value{term: l.Literal(0)}
	}
	if _, deferred := call.(*ssa.Defer); deferred {
		return value{term: l.plainCall(call)}
	}
	// The callee may panic before it has done anything, or after it has done all.
	l.mayPanic(call.Block())
	result := value{term: l.plainCall(call)}
	l.mayPanic(call.Block())
	return result
}

func (l *lowerer) plainCall(call ssa.CallInstruction) flow.Operand {
	f, arguments := resolve(call)
	if f == nil || f.Blocks == nil {
		l.lend(call)
	}
	result := l.Call(l.describeCall(call))
	if f != nil && slices.ContainsFunc(arguments[min(len(arguments), receivers(f)):], l.hasIdentity) {
		l.note(facts.HandsOver)
	}
	if f == nil && call.Common().IsInvoke() {
		l.note(facts.CallsMethod)
		for _, method := range l.likelyCallees(call) {
			id := l.x.function(method, l.host)
			l.Note(func(p facts.Point) { facts.LikelyCallee.Add(l.DB, p, id) })
		}
	}
	if seemsToLock(call) {
		l.note(facts.SeemsToLock)
	}
	if f == nil || f.Blocks == nil {
		// Code that is not here says nothing of the truth of its result, so paths need not part on it.
		return l.fresh(result)
	}
	return result
}

func receivers(f *ssa.Function) int {
	if f.Signature.Recv() != nil {
		return 1
	}
	return 0
}

func (l *lowerer) describeCall(call ssa.CallInstruction) flow.Call {
	c := call.Common()
	f, arguments := resolve(call)
	results := c.Signature().Results()
	described := flow.Call{
		Arguments: l.terms(arguments...), Span: l.here,
		Boolean: results.Len() == 1 && hasInfo(results.At(0).Type(), types.IsBoolean),
	}
	switch {
	case f != nil:
		described.Function = l.x.function(f, l.host)
	case c.IsInvoke():
		described.Value = l.Foreign(c.Method.Name(), l.here)
		described.Arguments = append(l.terms(c.Value), described.Arguments...)
		return described
	default:
		described.Value = l.term(c.Value)
	}
	for i, argument := range arguments {
		if f == nil && l.refers(argument.Type()) || f != nil && f.Blocks != nil && l.refers(f.Params[i].Type()) {
			v := l.value(argument)
			described.Arguments = append(described.Arguments, cmp.Or(v.owner, v.term))
		}
	}
	return described
}

// callUnknown adds a step that may do anything.
func (l *lowerer) callUnknown() flow.Operand {
	return l.fresh(l.Call(flow.Call{Value: l.Foreign("", l.here), Span: l.here}))
}

// callBack runs a function value with arguments that are not known.
func (l *lowerer) callBack(function ssa.Value) flow.Operand {
	v := l.value(function)
	if v.closure != nil {
		return l.inline(v.closure, nil, v.bindings).term
	}
	call := flow.Call{Value: v.term, Span: l.here}
	if signature, ok := core(function.Type()).(*types.Signature); ok {
		// Each parameter may be followed by its holder.
		for range 2 * signature.Params().Len() {
			call.Arguments = append(call.Arguments, l.Foreign("", l.here))
		}
	}
	return l.fresh(l.Call(call))
}

// rangeOver lowers a loop over a function. The iterator's steps lie between the
// rounds, so there may be rounds both before and after them.
func (l *lowerer) rangeOver(call ssa.CallInstruction, body value) {
	iterate := func() {
		if _, isQuiet := l.runIterator(call.Common().Value); isQuiet {
			return
		}
		described := l.describeCall(call)
		yield := facts.New[facts.Function](l.DB, "the body of the loop", l.here)
		facts.External.Add(l.DB, yield)
		l.trust(yield)
		described.Arguments[0] = l.FunctionValue(yield)
		l.Call(described)
	}
	rounds := func(stopped flow.Label) {
		l.repeat(func() {
			again := l.Label()
			l.Branch(l.inline(body.closure, nil, body.bindings).term, again, stopped, l.here)
			l.Here(again)
		})
	}
	stoppedEarly, done := l.Label(), l.Label()
	rounds(stoppedEarly)
	iterate()
	rounds(done)
	l.Goto(done)
	l.Here(stoppedEarly)
	iterate()
	l.Here(done)
}

func (l *lowerer) fork(call ssa.CallInstruction) {
	f, arguments := resolve(call)
	switch {
	case builtinName(call.Common()) != "" || modelOf(f) != unmodelled:
		// Such a step has no function to start, so one is made of it.
		l.Fork(flow.Call{Function: l.detach(call), Arguments: l.terms(arguments...), Span: l.here})
	default:
		if f == nil || f.Blocks == nil {
			l.lend(call)
		}
		l.Fork(l.describeCall(call))
	}
}

// detach lowers a call as a function of its own, to which its arguments are unknown.
func (l *lowerer) detach(call ssa.CallInstruction) facts.Function {
	id := facts.New[facts.Function](l.DB, "", l.here)
	facts.WrittenIn.Add(l.DB, id, l.x.functions[cmp.Or(l.writtenIn[l.host], l.host)])
	inner := l.x.newLowerer(id, l.host, l.here)
	_, arguments := resolve(call)
	for _, argument := range arguments {
		inner.values[argument] = value{term: inner.Parameter("", l.here)}
	}
	inner.call(call)
	inner.Return(0, l.here)
	inner.Finish()
	return id
}

// lend adds what an external or unknown function may do with the memory that it is given.
func (l *lowerer) lend(call ssa.CallInstruction) {
	f, arguments := resolve(call)
	if name := fullName(f); name == "container/heap.Push" || name == "container/heap.Pop" || name == "container/heap.Remove" {
		// These surely update what they are given.
		l.eachHeld(unboxed(arguments[0]), func(at value) { l.access(facts.Write, at, l.fresh(l.access(facts.Read, at, 0))) })
	}
	// By the contract of io.Writer, Write leaves its slice as it is.
	onlyReads := f != nil && f.Name() == "Write" || call.Common().IsInvoke() && call.Common().Method.Name() == "Write"
	for i, argument := range arguments {
		for _, given := range spread(argument) {
			kind := facts.Write
			if is[*types.Pointer](given.Type()) {
				if t := elementOf(given.Type()); is[*types.Struct](t) && (!isAddress(given) || l.holdsSync(t)) {
					continue
				}
			} else if onlyReads || given != argument && types.NewMethodSet(given.Type()).Len() == 0 {
				kind = facts.Read
			}
			if f != nil && i < receivers(f) && is[*types.Pointer](given.Type()) && l.open(elementOf(given.Type())) == nil {
				kind = facts.Read // what its own methods do to it, its own package answers for
			}
			l.eachHeld(given, func(at value) {
				at.guard.lock = 0 // it may be only a read, or none
				for range 2 {
					l.access(kind, at, 0)
					l.note(facts.Lent)
				}
			})
		}
	}
}

func isAddress(v ssa.Value) bool {
	switch v.(type) {
	case *ssa.FieldAddr, *ssa.IndexAddr, *ssa.Global, *ssa.Alloc:
		return true
	}
	return false
}

// spread returns the values that an argument is written as: what is in its interface, or its variadic list.
func spread(argument ssa.Value) (values []ssa.Value) {
	if slice, ok := argument.(*ssa.Slice); ok {
		if isVarargs(slice.X) {
			for _, use := range *slice.X.Referrers() {
				if element, ok := use.(*ssa.IndexAddr); ok {
					for _, use := range *element.Referrers() {
						if store, ok := use.(*ssa.Store); ok {
							values = append(values, unboxed(store.Val))
						}
					}
				}
			}
			return values
		}
	}
	return []ssa.Value{unboxed(argument)}
}
