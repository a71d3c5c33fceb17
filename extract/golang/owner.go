package golang

import (
	"cmp"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// noteOwnership finds the memory that one object may be given while another
// holds it. The lock of neither then covers it.
func (c *cells) noteOwnership(stored, into ssa.Value, at *ssa.BasicBlock) {
	if _, zero := stored.(*ssa.Const); zero || c.isLocal(into) {
		return
	}
	_, intoNew := outermost(into).(*ssa.Alloc)
	if from := loadedFrom(stored); from != nil && !c.isLocal(from) || intoNew {
		c.disownParts(stored.Type())
	}
	if !c.refers(stored.Type()) {
		return
	}
	held, owner := c.of(stored), c.holdingObject(into)
	for _, from := range c.origins(stored) {
		if holder := c.holdingObject(from); holder != from && !c.isLocal(holder) && sameValue(holder, owner) {
			continue
		}
		made := cmp.Or(loadedFrom(from), from)
		first := c.firstOwner[made]
		c.firstOwner[made] = owner
		sharedOut := first != nil && !sameValue(first, owner) || reaches(at, at) && !isMadeAgain(made, at) && isMadeAgain(owner, at)
		held.unowned = held.unowned || sharedOut || !c.isNew(from, true) && !c.comesFromOutside(from)
		held.adopted = held.adopted || intoNew && !c.isNew(from, true)
	}
}

// noteCopy finds the memory that the elements of two objects' containers come to share.
func (c *cells) noteCopy(from, into ssa.Value) {
	for _, source := range c.origins(from) {
		owner := c.holdingObject(source)
		if owner == source || slices.ContainsFunc(c.origins(into), func(v ssa.Value) bool { return sameValue(c.holdingObject(v), owner) }) {
			continue
		}
		if c.refers(elementOf(from.Type())) {
			c.of(from).inner().unowned = true
		}
		c.disownParts(elementOf(from.Type()))
	}
}

// disownParts notes that a struct was copied, and with it what its fields refer to.
func (c *cells) disownParts(t types.Type) {
	c.eachPart(t, func(part *types.Var) {
		if c.refers(part.Type()) {
			c.variable(part).inner().unowned = true
		}
	})
}

// isMadeAgain reports whether a value is defined in the loop that a block is in.
func isMadeAgain(v ssa.Value, inLoop *ssa.BasicBlock) bool {
	definition, ok := v.(ssa.Instruction)
	return ok && reaches(inLoop, definition.Block())
}

// isNew reports whether a value is memory that nothing held before.
func (c *cells) isNew(v ssa.Value, follow bool) bool {
	switch v := v.(type) {
	case *ssa.Alloc, *ssa.MakeMap, *ssa.MakeSlice, *ssa.Convert:
		return true
	case *ssa.UnOp:
		local, ok := v.X.(*ssa.Alloc)
		return ok && follow && c.holdsOnlyNew(local)
	case *ssa.Call:
		f, arguments := resolve(v)
		if f == nil || f.Blocks == nil || !follow || f.Signature.Results().Len() != 1 {
			return trusted(f, arguments) && !sharesBytes(f)
		}
		for instruction := range instructions(f) {
			if exit, ok := instruction.(*ssa.Return); ok && slices.ContainsFunc(c.origins(exit.Results[0]), func(v ssa.Value) bool { return !c.isNew(v, false) }) {
				return false
			}
		}
		return true
	}
	return false
}

// holdsOnlyNew reports whether a local, such as one that a closure reads, is only ever given new memory.
func (c *cells) holdsOnlyNew(local *ssa.Alloc) bool {
	isOld := func(v ssa.Value) bool { return loadedFrom(v) != local && !c.isNew(v, false) }
	return !slices.ContainsFunc(*local.Referrers(), func(use ssa.Instruction) bool {
		if store, ok := use.(*ssa.Store); ok && store.Addr == local {
			return slices.ContainsFunc(c.origins(store.Val), isOld)
		}
		return !onlyLoads(use, local)
	})
}

// comesFromOutside reports whether only another package can have supplied a value. That is assumed to hand it over.
func (c *cells) comesFromOutside(v ssa.Value) bool {
	switch v := v.(type) {
	case *ssa.Parameter:
		return !c.called[v.Parent()] && v.Parent().Parent() == nil
	case *ssa.Extract:
		return c.comesFromOutside(v.Tuple)
	case *ssa.Call:
		f, _ := resolve(v)
		return f != nil && f.Blocks == nil
	}
	return false
}

func (c *cells) isLocal(address ssa.Value) bool {
	local, ok := outermost(address).(*ssa.Alloc)
	return ok && c.isVariable(local)
}

// holdingObject returns the struct or global that a container or an address belongs to.
func (c *cells) holdingObject(v ssa.Value) ssa.Value {
	if c.refers(v.Type()) {
		whole := v
		if part, ok := v.(*ssa.Extract); ok {
			whole = part.Tuple
		}
		if lookup, ok := whole.(*ssa.Lookup); ok {
			return c.holdingObject(lookup.X)
		}
		if address := loadedFrom(v); address != nil {
			return c.holdingObject(address)
		}
	}
	if whole := outermost(v); whole != v {
		return c.holdingObject(whole)
	}
	return v
}
