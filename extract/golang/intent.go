package golang

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// What follows guesses at what the author meant, for the search for stale reads. No proof rests on it.

// hasIdentity reports whether a value may be a new object for which an equal one is no substitute.
func (s *survey) hasIdentity(v ssa.Value) bool {
	const callsFollowed = 3
	v = unboxed(v)
	if !isMade(v, callsFollowed) {
		return false
	}
	t := v.Type()
	if closer, _, _ := types.LookupFieldOrMethod(t, true, nil, "Close"); closer != nil || is[*types.Chan](t) {
		return true
	}
	if _, made := v.(*ssa.MakeMap); made {
		return true
	}
	changes := false
	s.eachPart(pointedTo(t), func(part *types.Var) { changes = changes || s.reassigned[part] })
	return is[*types.Pointer](t) && (changes || s.holdsSync(pointedTo(t)) || hasInfo(pointedTo(t), types.IsInteger))
}

// isMade reports whether a value may be new, and not one that was found in memory.
func isMade(v ssa.Value, depth int) bool {
	made := func(v ssa.Value) bool { return isMade(v, depth-1) }
	switch v := unboxed(v).(type) {
	case *ssa.Alloc, *ssa.MakeMap, *ssa.MakeChan:
		return true
	case *ssa.Phi:
		return depth > 0 && slices.ContainsFunc(v.Edges, made)
	case *ssa.Extract:
		return isMade(v.Tuple, depth)
	case *ssa.UnOp:
		// A result or a captured variable is kept in a local.
		local, ok := v.X.(*ssa.Alloc)
		return ok && depth > 0 && slices.ContainsFunc(*local.Referrers(), func(use ssa.Instruction) bool {
			store, ok := use.(*ssa.Store)
			return ok && made(store.Val)
		})
	case *ssa.Call:
		f, _ := resolve(v)
		if f == nil || f.Blocks == nil {
			return modelOf(f) == unmodelled
		}
		for instruction := range instructions(f) {
			if exit, ok := instruction.(*ssa.Return); ok && depth > 0 && slices.ContainsFunc(exit.Results, made) {
				return true
			}
		}
	}
	return false
}

// seemsToLock reports whether a call may take a lock or a semaphore of a kind that is not modelled.
func seemsToLock(call ssa.CallInstruction) bool {
	f, _ := resolve(call)
	name := ""
	switch {
	case f == nil && call.Common().IsInvoke():
		name = call.Common().Method.Name()
	case f != nil && (f.Blocks == nil || !callsLock(f)):
		name = f.Name()
	}
	return slices.Contains([]string{"Lock", "RLock", "TryLock", "lock", "Acquire", "TryAcquire", "acquire"}, name)
}

func callsLock(f *ssa.Function) bool {
	for instruction := range instructions(f) {
		if call, ok := instruction.(*ssa.Call); ok {
			if callee, _ := resolve(call); modelOf(callee) == locks && callee.Name() != "Unlock" {
				return true
			}
		}
	}
	return false
}

// likelyCallees returns the methods that a call through an interface may run, if the package knows of only a few.
func (s *survey) likelyCallees(call ssa.CallInstruction) []*ssa.Function {
	const few = 2
	method, program := call.Common().Method, call.Parent().Prog
	if loadedFrom(call.Common().Value) == nil {
		return nil // a parameter may be anybody's
	}
	found, known := s.implementations[method]
	if !known {
		wanted, _ := call.Common().Value.Type().Underlying().(*types.Interface)
		for _, t := range s.concrete {
			object, index, _ := types.LookupFieldOrMethod(t, false, method.Pkg(), method.Name())
			declared, ok := object.(*types.Func)
			if !ok || len(index) > 1 || wanted.NumMethods() < 2 || !types.Implements(t, wanted) {
				continue
			}
			if f := program.FuncValue(declared.Origin()); f != nil && !slices.Contains(found, f) {
				found = append(found, f)
			}
		}
		if len(found) > few {
			found = nil
		}
		s.implementations[method] = found
	}
	return found
}

// noteConcrete records a type with shared state that the package declares or puts in an interface.
func (s *survey) noteConcrete(t types.Type) {
	if is[*types.Pointer](t) && s.holdsSync(pointedTo(t)) && !slices.ContainsFunc(s.concrete, func(old types.Type) bool { return types.Identical(old, t) }) {
		s.concrete = append(s.concrete, t)
	}
}
