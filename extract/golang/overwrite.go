package golang

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/atomvet/atomvet/extract/internal/flow"
	"github.com/atomvet/atomvet/facts"
)

// A pointer to a lock is not followed back to a cell. So a write through one
// counts as a write of every field and global that may lead to such a lock, and
// any write of a lock counts as a write of those that may point to it.

// noteLockHolder records the field or global that an address names, if it leads to a lock.
func (s *survey) noteLockHolder(address ssa.Value) {
	if holder, _ := holderOf(address); holder != nil && !s.holdsLock[holder] && leadsTo(holder.Type(), isLock) {
		s.holdsLock[holder], s.lockHolders = true, append(s.lockHolders, holder)
	}
}

// leadsTo reports whether a value may be, point to or contain a lock that is wanted, other than in a struct.
func leadsTo(t types.Type, wanted func(types.Type) bool) bool {
	for seen := map[types.Type]bool{}; !seen[t]; t = elementOf(t) {
		if wanted(t) || isCond(t) || types.IsInterface(t) {
			return true
		}
		seen[t] = true
	}
	return false
}

// setsUp reports whether a store is to a new variable whose address has gone nowhere yet.
func setsUp(store *ssa.Store) bool {
	made, ok := outermost(store.Addr).(*ssa.Alloc)
	if !ok || made.Block() != store.Block() {
		return false
	}
	for _, earlier := range store.Block().Instrs {
		switch earlier := earlier.(type) {
		case *ssa.FieldAddr, *ssa.IndexAddr, *ssa.UnOp:
		case *ssa.Store:
			if earlier == store || outermost(earlier.Val) == made {
				return earlier == store
			}
		default:
			if slices.ContainsFunc(earlier.Operands(nil), func(v *ssa.Value) bool { return outermost(*v) == made }) {
				return false
			}
		}
	}
	return false
}

// isFollowed reports whether a store is lowered to writes of the cells of its locks.
func isFollowed(store *ssa.Store) bool {
	switch store.Addr.(type) {
	case *ssa.FieldAddr, *ssa.Global:
		return true
	case *ssa.IndexAddr:
		return !isTypeParameter(store.Val.Type())
	}
	return is[*types.Struct](store.Val.Type()) && !isLock(store.Val.Type()) && !isTypeParameter(store.Val.Type())
}

// An innerLock is a lock within a value.
type innerLock struct {
	kind  types.Type
	field *types.Var // nil if it is in no struct
}

func (s *survey) locksIn(t types.Type) (found []innerLock) {
	given := func(t types.Type, visit func(types.Type)) {
		s.typeArguments.each(belowArrays(t), map[*types.TypeParam]bool{}, visit)
	}
	note := func(t types.Type, field *types.Var) {
		if t = belowArrays(t); isLock(t) {
			found = append(found, innerLock{t, field})
		}
	}
	given(t, func(whole types.Type) {
		note(whole, nil)
		s.eachPart(whole, func(field *types.Var) {
			given(field.Type(), func(part types.Type) { note(part, field) })
		})
	})
	return found
}

// overwrite writes, in any object, all that may point to one of the locks.
// Unless the write is followed, it writes all that may be one too.
func (l *lowerer) overwrite(locks []innerLock, followed bool) {
	for _, lock := range locks {
		for _, holder := range l.lockHolders {
			mayBeWritten := !followed && (lock.field == nil || lock.field == holder)
			mayPoint := !isLock(belowArrays(holder.Type()))
			if (mayBeWritten || mayPoint) && leadsTo(holder.Type(), func(t types.Type) bool { return types.Identical(t, lock.kind) }) {
				l.overwriteHeld(holder)
			}
		}
	}
}

func (l *lowerer) overwriteHeld(holder *types.Var) {
	var owner flow.Operand
	if holder.IsField() {
		owner = l.Foreign("", l.here)
	}
	l.x.cells.variable(holder).eachLevel(map[*cell]bool{}, func(level *cell) {
		l.access(facts.Write, value{cell: level, owner: owner}, l.Foreign("", l.here))
	})
}
