package golang

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/atomvet/atomvet/extract/internal/flow"
	"github.com/atomvet/atomvet/facts"
)

// A pointer to a lock is not followed back to a cell. So a write through one
// counts as a write of every field and global that may lead to such a lock.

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

// isFollowed reports whether a store is to a cell that is known, or sets up a new variable.
func isFollowed(store *ssa.Store) bool {
	switch address := store.Addr.(type) {
	case *ssa.FieldAddr, *ssa.Global:
		return true
	case *ssa.IndexAddr:
		return !isTypeParameter(store.Val.Type())
	case *ssa.Alloc:
		return (*address.Referrers())[0] == store
	}
	return false
}

// overwrite writes, in any object, all that may lead to a lock of type t. It does nothing for other types.
func (l *lowerer) overwrite(t types.Type) {
	l.typeArguments.each(t, map[*types.TypeParam]bool{}, func(lock types.Type) {
		if !isLock(lock) {
			return
		}
		for _, holder := range l.lockHolders {
			if leadsTo(holder.Type(), func(t types.Type) bool { return types.Identical(t, lock) }) {
				l.overwriteHeld(holder)
			}
		}
	})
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
