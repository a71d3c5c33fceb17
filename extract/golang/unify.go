package golang

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/atomvet/atomvet/facts"
)

// unifyCells merges the cells that the code of a package may make overlap.
func unifyCells(s *survey) *cells {
	c := &cells{
		survey: s, named: map[*types.Var]*cell{}, values: map[ssa.Value]*cell{},
		results: map[result]*cell{}, constants: map[*ssa.FreeVar]bool{}, firstOwner: map[ssa.Value]ssa.Value{},
	}
	for _, f := range s.all {
		if s.indirect[f] || s.start(f) == facts.AsEntry {
			for _, p := range f.Params {
				c.escape(p)
			}
		}
		for _, p := range f.Params {
			c.noteGeneric(p)
		}
		for instruction := range instructions(f) {
			c.unify(instruction)
			if v, ok := instruction.(ssa.Value); ok && !isIterator(v) {
				c.noteGeneric(v)
			}
		}
	}
	c.mergeBoxed(c.boxed, c.unboxed)
	c.mergeBoxed(c.unboxed, c.boxed)
	c.settle()
	return c
}

// flow notes that a value refers to a cell.
func (c *cells) flow(v ssa.Value, target func() *cell) {
	if _, isNil := v.(*ssa.Const); !isNil && c.refers(v.Type()) {
		c.of(v).merge(target())
	}
}

func (c *cells) alias(a, b ssa.Value) {
	if c.refers(b.Type()) {
		c.flow(a, func() *cell { return c.of(b) })
	}
}

func (c *cells) within(v, container ssa.Value) {
	c.flow(v, func() *cell { return c.of(container).inner() })
}

func (c *cells) escape(v ssa.Value) { c.flow(v, func() *cell { return c.unknown(v.Type()) }) }

func (c *cells) share(v ssa.Value) {
	if c.refers(v.Type()) {
		c.roots = append(c.roots, c.of(v))
	}
}

func (c *cells) unify(instruction ssa.Instruction) {
	switch i := instruction.(type) {
	case *ssa.UnOp:
		if i.Op == token.MUL {
			c.within(i, i.X)
		} else {
			c.escape(i)
		}
	case *ssa.Store:
		c.within(i.Val, i.Addr)
		c.noteOwnership(i.Val, i.Addr, i.Block())
	case *ssa.MapUpdate:
		c.escape(i.Key)
		c.within(i.Value, i.Map)
		c.noteOwnership(i.Value, i.Map, i.Block())
	case *ssa.Lookup:
		c.within(i, i.X)
	case *ssa.Phi:
		for _, edge := range i.Edges {
			c.alias(i, edge)
		}
	case *ssa.Slice:
		c.alias(i, i.X)
	case *ssa.Index:
		c.alias(i, i.X)
	case *ssa.SliceToArrayPointer:
		c.alias(i, i.X)
	case *ssa.ChangeType:
		c.convert(i, i.X)
	case *ssa.Convert:
		c.convert(i, i.X)
	case *ssa.MultiConvert:
		c.convert(i, i.X)
	case *ssa.Field:
		fields, _ := core(i.X.Type()).(*types.Struct)
		c.noteStruct(i.X.Type())
		c.flow(i, func() *cell { return c.variable(fields.Field(i.Field)).inner() })
	case *ssa.FieldAddr:
		c.noteField(i)
	case *ssa.IndexAddr:
		// What is done through the address of a struct is not followed back to its slice.
		if !c.refers(i.Type()) && !c.staysHere(i, false) {
			c.share(i.X)
		}
	case *ssa.MakeInterface:
		c.noteBoxed(i.X, &c.boxed)
		if c.asserted.At(i.X.Type()) != nil || packageOf(pointedTo(i.X.Type())) == c.home {
			c.escape(i.X)
		}
	case *ssa.TypeAssert:
		c.noteBoxed(i, &c.unboxed)
		c.escape(i)
	case *ssa.Extract:
		c.extract(i)
	case *ssa.Send:
		c.escape(i.X)
	case *ssa.Select:
		for _, state := range i.States {
			if state.Send != nil {
				c.escape(state.Send)
			}
		}
	case *ssa.MakeClosure:
		c.capture(i)
	case *ssa.Return:
		for index, v := range i.Results {
			c.flow(v, func() *cell { return c.result(i.Parent(), index) })
			handsOut := c.start(i.Parent()) == facts.AsEntry && slices.ContainsFunc(c.origins(v), func(v ssa.Value) bool { return !c.isNew(v, true) })
			if handsOut || c.indirect[i.Parent()] || c.escaping[i.Parent()] || c.invoked[i.Parent().Name()] {
				c.escape(v)
			}
		}
	case ssa.CallInstruction:
		c.call(i)
	}
}

func (c *cells) extract(part *ssa.Extract) {
	switch whole := part.Tuple.(type) {
	case *ssa.Lookup:
		c.within(part, whole.X)
	case *ssa.Call:
		c.returned(part, whole, part.Index)
	case *ssa.Next:
		if over, ok := whole.Iter.(*ssa.Range); ok && part.Index == 2 {
			c.within(part, over.X)
		} else {
			c.escape(part)
		}
	default:
		c.noteBoxed(part, &c.unboxed)
		c.escape(part)
	}
}

func (c *cells) returned(v ssa.Value, call *ssa.Call, index int) {
	switch f, arguments := resolve(call); {
	case c.returnsFirstArgument(call):
		c.alias(v, call.Call.Args[0])
	case f != nil && f.Blocks != nil:
		c.flow(v, func() *cell { return c.result(f, index) })
	case sharesBytes(f):
		c.alias(v, arguments[0])
	case !trusted(f, arguments):
		c.escape(v)
	case len(arguments) > 0 && c.refers(arguments[0].Type()):
		c.derived(v, f, arguments[0])
	}
}

// derived merges the result of a trusted function with what it may keep of its first argument.
func (c *cells) derived(v ssa.Value, f *ssa.Function, from ssa.Value) {
	slice := is[*types.Slice](from.Type()) && f.Name() != "Clone"
	switch {
	case slice && types.Identical(core(v.Type()), core(from.Type())):
		c.alias(v, from)
	case slice && types.Identical(core(elementOf(v.Type())), core(from.Type())):
		c.within(from, v)
	case slice && is[*types.Signature](v.Type()) && f.Name() != "Values" && f.Name() != "All" && f.Name() != "Backward":
		c.escape(from)
	case c.refers(v.Type()):
		c.of(v).merge(&cell{pointee: c.of(from).inner()})
		c.noteCopy(from, v)
	}
	if t := elementOf(from.Type()); c.refers(t) && !c.refers(v.Type()) && !isTypeParameter(t) {
		c.of(from).inner().merge(c.unknown(t)) // an iterator or a callback is given the elements
	}
}

func (c *cells) call(call ssa.CallInstruction) {
	if value := call.Value(); value != nil {
		c.returned(value, value, 0)
	}
	f, arguments := resolve(call)
	_, forks := call.(*ssa.Go)
	for i, argument := range arguments {
		switch name := builtinName(call.Common()); {
		case name == "append" || name == "copy":
			if i > 0 && c.refers(argument.Type()) && c.refers(elementOf(argument.Type())) {
				c.of(argument).inner().merge(c.of(arguments[0]).inner())
			}
			if i > 0 {
				c.noteCopy(argument, arguments[0])
			}
		case name != "":
		case f == nil || modelOf(f) != unmodelled && i > 0:
			c.escape(argument)
		case f.Blocks != nil:
			c.alias(f.Params[i], argument)
		}
		if closure, ok := argument.(*ssa.MakeClosure); ok {
			callback, _ := closure.Fn.(*ssa.Function)
			for _, p := range callback.Params {
				c.escape(p)
			}
		}
		if forks {
			c.share(argument)
		}
	}
}

func (c *cells) capture(closure *ssa.MakeClosure) {
	f, _ := closure.Fn.(*ssa.Function)
	for i, binding := range closure.Bindings {
		local, _ := binding.(*ssa.Alloc)
		outer, _ := binding.(*ssa.FreeVar)
		c.constants[f.FreeVars[i]] = local != nil && c.isVariable(local) || c.constants[outer]
		c.alias(binding, f.FreeVars[i])
		if !c.runsInPlace(closure) {
			c.share(binding)
		}
	}
}

// convert merges the fields of two struct types that one value is seen as.
func (c *cells) convert(to, from ssa.Value) {
	if basic, ok := from.Type().Underlying().(*types.Basic); ok && basic.Kind() == types.UnsafePointer {
		c.escape(to)
	}
	c.alias(to, from)
	c.noteStruct(pointedTo(to.Type()))
	c.noteStruct(pointedTo(from.Type()))
	c.mergeFields(pointedTo(to.Type()), pointedTo(from.Type()))
}

func (c *cells) mergeFields(a, b types.Type) {
	x, y := c.open(a), c.open(b)
	if x == nil || y == nil || x == y || x.NumFields() != y.NumFields() {
		return
	}
	for i := range x.NumFields() {
		c.variable(x.Field(i)).merge(c.variable(y.Field(i)))
		c.mergeFields(x.Field(i).Type(), y.Field(i).Type())
	}
}

// noteStruct merges identical struct types, which need no conversion if they have no name.
func (c *cells) noteStruct(t types.Type) {
	if fields, ok := types.Unalias(t).(*types.Struct); ok {
		if first, seen := c.anonymous.At(fields).(*types.Struct); seen {
			c.mergeFields(first, fields)
		} else {
			c.anonymous.Set(fields, fields)
		}
	}
}

func (c *cells) noteField(address *ssa.FieldAddr) {
	c.noteStruct(elementOf(address.X.Type()))
	field := fieldOf(address)
	if whole := c.variable(field); isTypeParameter(field.Origin().Type()) {
		c.eachPart(field.Type(), func(part *types.Var) { whole.merge(c.variable(part)) })
	}
}
