package golang

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// Bounds on the code that is lowered in place, in instructions.
const (
	largestCopiedClosure = 2000 // for all its copies together
	largestInlinedCallee = 80
)

// runsInPlace reports whether every run of a closure is lowered inside the
// function that makes it, where its variables and the locks held have names.
func (s *survey) runsInPlace(closure *ssa.MakeClosure) bool {
	inPlace, known := s.inPlace[closure]
	if !known {
		f, _ := closure.Fn.(*ssa.Function)
		copies := s.runs(closure)
		inPlace = copies > 0 && (copies == 1 || copies*s.size(f) <= largestCopiedClosure)
		s.inPlace[closure] = inPlace
	}
	return inPlace
}

func (s *survey) size(f *ssa.Function) (size int) {
	for instruction := range instructions(f) {
		size++
		if closure, ok := instruction.(*ssa.MakeClosure); ok && s.runsInPlace(closure) {
			inner, _ := closure.Fn.(*ssa.Function)
			size += s.runs(closure) * s.size(inner)
		}
	}
	return size
}

// runs counts the places that would get a copy of a function value. It is 0 if the value goes elsewhere.
func (s *survey) runs(function ssa.Value) (copies int) {
	for _, use := range *function.Referrers() {
		here := 0
		switch use := use.(type) {
		case *ssa.ChangeType:
			here = s.runs(use)
		case *ssa.Call:
			here = s.runsAt(use, function)
		case *ssa.Defer:
			if use.DeferStack == nil && !isInLoop(use) {
				here = s.runsAt(use, function) * exits(use.Parent())
			}
		}
		if here == 0 {
			return 0
		}
		copies += here
	}
	return copies
}

func (s *survey) runsAt(call ssa.CallInstruction, function ssa.Value) (copies int) {
	callee, arguments := resolve(call)
	switch {
	case !slices.Contains(arguments, function):
		return 1
	case isRangeBody(function):
		return 2
	case modelOf(callee).callsBack() || trusted(callee, arguments):
		return 1
	case callee == nil || !s.isInlinable(callee) || s.requiresLocks(callee) || callee == call.Parent():
		return 0
	}
	for i, argument := range arguments {
		if argument != function {
			continue
		}
		for _, use := range *callee.Params[i].Referrers() {
			if inner, ok := use.(*ssa.Call); !ok || slices.Contains(inner.Call.Args, ssa.Value(callee.Params[i])) {
				return 0
			}
			copies++
		}
	}
	return copies
}

// isInlinable reports whether a function, such as withLock(func()), may be copied to where it is given a closure.
func (s *survey) isInlinable(f *ssa.Function) bool {
	_, declared := f.Object().(*types.Func)
	if !declared || f.Blocks == nil || len(f.FreeVars) > 0 {
		return false
	}
	size := 0
	for instruction := range instructions(f) {
		if _, makesClosure := instruction.(*ssa.MakeClosure); makesClosure {
			return false
		}
		size++
	}
	claimed := slices.ContainsFunc(s.said.blocks, func(b *blockClaim) bool {
		return f.Syntax() != nil && f.Syntax().Pos() <= b.comment && b.comment < f.Syntax().End()
	})
	return size <= largestInlinedCallee && !claimed
}

func (s *survey) requiresLocks(f *ssa.Function) bool {
	object, _ := f.Object().(*types.Func)
	return len(s.said.requires[object]) > 0
}

// helpsConstruct reports whether a call is a constructor's, on the object that it
// returns, to a helper that leaves locking to its callers. That is lowered in
// place, or its unlocked use would count against those made under the lock.
func (l *lowerer) helpsConstruct(f *ssa.Function, arguments []ssa.Value) bool {
	const deepest = 3
	if f == nil || len(arguments) == 0 || l.depth >= deepest || !l.value(arguments[0]).built {
		return false
	}
	switch object := outermost(arguments[0]).(type) {
	case *ssa.Alloc:
		if !isReturned(object) {
			return false
		}
	case *ssa.Global:
		return false
	}
	return !token.IsExported(f.Name()) && l.isInlinable(f) && !callsLock(f)
}

func isReturned(v ssa.Value) bool {
	return slices.ContainsFunc(*v.Referrers(), func(use ssa.Instruction) bool {
		boxed, isBoxed := use.(*ssa.MakeInterface)
		_, returns := use.(*ssa.Return)
		return returns || isBoxed && isReturned(boxed)
	})
}

func exits(f *ssa.Function) int {
	count := 0
	for instruction := range instructions(f) {
		switch instruction.(type) {
		case *ssa.RunDefers, *ssa.Panic:
			count++
		}
	}
	return max(count, 1)
}

// isRangeBody reports whether a value is the body of a loop over a function.
func isRangeBody(v ssa.Value) bool {
	closure, ok := v.(*ssa.MakeClosure)
	if !ok {
		return false
	}
	f, _ := closure.Fn.(*ssa.Function)
	return f.Synthetic == "range-over-func yield"
}

// isVariable reports whether a local needs no memory, since no other code can change it.
func (s *survey) isVariable(local *ssa.Alloc) bool {
	is, known := s.variables[local]
	if !known {
		is = isVarargs(local) || s.staysHere(local, isConstant(local))
		s.variables[local] = is
	}
	return is
}

// staysHere reports whether an address is only loaded from and stored to by
// code that is lowered in place. Any closure may load a constant.
func (s *survey) staysHere(address ssa.Value, constant bool) bool {
	for _, use := range *address.Referrers() {
		switch use := use.(type) {
		case *ssa.UnOp:
		case *ssa.Store:
			if use.Val == address {
				return false
			}
		case *ssa.FieldAddr:
			if isCond(elementOf(use.X.Type())) || !s.staysHere(use, false) {
				return false
			}
		case *ssa.IndexAddr:
			if !s.staysHere(use, false) {
				return false
			}
		case *ssa.MakeClosure:
			for _, free := range freeVariables(use, address) {
				if !constant && (!s.runsInPlace(use) || !s.staysHere(free, false)) {
					return false
				}
			}
		default:
			return false
		}
	}
	return true
}

func freeVariables(closure *ssa.MakeClosure, bound ssa.Value) (free []*ssa.FreeVar) {
	f, _ := closure.Fn.(*ssa.Function)
	for i, binding := range closure.Bindings {
		if binding == bound {
			free = append(free, f.FreeVars[i])
		}
	}
	return free
}

// isConstant reports whether a local is set once, before anything else uses it.
func isConstant(local *ssa.Alloc) bool {
	uses := *local.Referrers()
	if len(uses) == 0 {
		return false
	}
	first, ok := uses[0].(*ssa.Store)
	if !ok || first.Addr != local || first.Block() != local.Block() {
		return false
	}
	earlier := first.Block().Instrs[:slices.Index(first.Block().Instrs, ssa.Instruction(first))]
	return !slices.ContainsFunc(uses[1:], func(use ssa.Instruction) bool {
		return !onlyLoads(use, local) || use.Block() == first.Block() && slices.Contains(earlier, use)
	})
}

func onlyLoads(use ssa.Instruction, address ssa.Value) bool {
	closure, captures := use.(*ssa.MakeClosure)
	if !captures {
		_, loads := use.(*ssa.UnOp)
		return loads
	}
	for _, free := range freeVariables(closure, address) {
		if slices.ContainsFunc(*free.Referrers(), func(use ssa.Instruction) bool { return !onlyLoads(use, free) }) {
			return false
		}
	}
	return true
}
