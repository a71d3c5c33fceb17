package golang

import (
	"cmp"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/atomvet/atomvet/facts"
)

// A cell stands for all the memory that one field, variable, map, slice or
// pointer may name. Cells that may overlap are merged, after Steensgaard,
// "Points-to Analysis in Almost Linear Time" (1996), so each is one location.
type cell struct {
	merged  *cell
	pointee *cell // what the maps, slices and pointers in it refer to

	variables   []*types.Var // the fields and globals that it is
	holders     []*types.Var // those that refer to it
	description string       // if it has neither
	at          token.Pos

	shared   bool // another goroutine may reach it
	unowned  bool // two objects may hold it, so the lock of one does not cover it
	adopted  bool // a new object may be given it when other code has it already
	elements bool
	locks    bool
	location facts.Location
}

func (c *cell) find() *cell {
	for c.merged != nil {
		c.merged = cmp.Or(c.merged.merged, c.merged)
		c = c.merged
	}
	return c
}

func (c *cell) inner() *cell {
	if c = c.find(); c.pointee == nil {
		c.pointee = &cell{description: c.description, at: c.at}
	}
	return c.pointee.find()
}

// eachLevel visits a cell and those below it that are not yet seen.
func (c *cell) eachLevel(seen map[*cell]bool, visit func(*cell)) {
	for ; c != nil && !seen[c.find()]; c = c.find().pointee {
		seen[c.find()] = true
		visit(c.find())
	}
}

func (c *cell) merge(other *cell) {
	for c != nil && other != nil {
		if c, other = c.find(), other.find(); c == other {
			return
		}
		if len(other.variables) > len(c.variables) {
			c, other = other, c
		}
		other.merged, c.variables = c, append(c.variables, other.variables...)
		c.description, c.at = cmp.Or(c.description, other.description), cmp.Or(c.at, other.at)
		c.unowned, c.adopted = c.unowned || other.unowned, c.adopted || other.adopted
		c.elements, c.locks = c.elements || other.elements, c.locks || other.locks
		next, otherNext := c.pointee, other.pointee
		c.pointee = cmp.Or(next, otherNext)
		c, other = next, otherNext
	}
}

// cells holds the cells of a package.
type cells struct {
	*survey
	named          map[*types.Var]*cell
	declared       []*types.Var // the keys of named, in a fixed order
	values         map[ssa.Value]*cell
	results        map[result]*cell
	outside        typeutil.Map // by type: what comes from or goes to unknown code
	anonymous      typeutil.Map // the first of the identical struct types without a name
	roots          []*cell      // the shared cells that have no name
	boxed, unboxed []ssa.Value
	// firstOwner holds the object that each stored map, slice or pointer was given to.
	firstOwner map[ssa.Value]ssa.Value
	// constants are the captured variables that never change.
	constants map[*ssa.FreeVar]bool
}

type result struct {
	function *ssa.Function
	index    int
}

// variable returns the cell of a field or a global.
func (c *cells) variable(v *types.Var) *cell {
	v = v.Origin()
	if c.named[v] == nil {
		t := v.Type()
		made := &cell{variables: []*types.Var{v}, elements: is[*types.Array](t) || typeName(t) == "sync.Map"}
		made.locks, made.shared = isLock(belowArrays(t)), true
		c.named[v], c.declared = made, append(c.declared, v)
	}
	return c.named[v].find()
}

// of returns the cell that a value refers to.
func (c *cells) of(v ssa.Value) *cell {
	switch v := v.(type) {
	case *ssa.Const:
		return &cell{}
	case *ssa.FieldAddr:
		return c.variable(fieldOf(v))
	case *ssa.IndexAddr:
		return c.of(v.X)
	case *ssa.Global:
		if declared, ok := v.Object().(*types.Var); ok {
			return c.variable(declared)
		}
	}
	if c.values[v] == nil {
		made := &cell{at: v.Pos(), elements: !is[*types.Pointer](v.Type()) || is[*types.Array](elementOf(v.Type()))}
		switch v := v.(type) {
		case *ssa.Alloc:
			made.description = v.Comment
		case *ssa.Parameter:
			made.description = v.Name()
		}
		c.values[v] = made
	}
	return c.values[v].find()
}

func (c *cells) result(f *ssa.Function, index int) *cell {
	key := result{f, index}
	if c.results[key] == nil {
		c.results[key] = &cell{}
	}
	return c.results[key]
}

// unknown returns the cell of the values of a type that other code may have.
func (c *cells) unknown(t types.Type) *cell {
	known, _ := c.outside.At(core(t)).(*cell)
	if known == nil {
		known = &cell{description: "a " + types.TypeString(t, (*types.Package).Name)}
		c.outside.Set(core(t), known)
		c.roots = append(c.roots, known)
	}
	return known
}

// settle works out, once all merging is done, what is shared and who holds what.
func (c *cells) settle() {
	for _, v := range c.declared {
		c.roots = append(c.roots, c.variable(v))
	}
	seen := map[*cell]bool{}
	for _, at := range c.roots {
		at.eachLevel(seen, func(level *cell) { level.shared = true })
	}
	for _, v := range c.declared {
		for at := c.variable(v).pointee; at != nil; at = at.find().pointee {
			if holders := at.find().holders; slices.Contains(holders[max(len(holders)-1, 0):], v) {
				break
			}
			at.find().holders = append(at.find().holders, v)
		}
	}
}
