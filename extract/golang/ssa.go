package golang

import (
	"go/token"
	"go/types"
	"iter"
	"strings"

	"golang.org/x/tools/go/ssa"
)

func instructions(f *ssa.Function) iter.Seq[ssa.Instruction] {
	return func(yield func(ssa.Instruction) bool) {
		for _, block := range f.Blocks {
			for _, instruction := range block.Instrs {
				if !yield(instruction) {
					return
				}
			}
		}
	}
}

// resolve returns the function that a call is known to run, if any, and its
// arguments with the receiver first.
func resolve(call ssa.CallInstruction) (*ssa.Function, []ssa.Value) {
	c := call.Common()
	if f := c.StaticCallee(); f != nil {
		return origin(f), c.Args
	}
	if boxed, ok := c.Value.(*ssa.MakeInterface); ok && c.IsInvoke() {
		program := call.Parent().Prog
		if selection := program.MethodSets.MethodSet(boxed.X.Type()).Lookup(c.Method.Pkg(), c.Method.Name()); selection != nil {
			if f := program.MethodValue(selection); f != nil {
				return origin(f), append([]ssa.Value{boxed.X}, c.Args...)
			}
		}
	}
	return nil, c.Args
}

// fullName returns a name such as "sync/atomic.Int32.Load" for a declared function, or else "".
func fullName(f *ssa.Function) string {
	if f == nil {
		return ""
	}
	object, ok := origin(f).Object().(*types.Func)
	switch {
	case !ok || object.Pkg() == nil || origin(f).Blocks != nil && origin(f).Synthetic != "":
		return ""
	case object.Signature().Recv() != nil:
		return typeName(pointedTo(object.Signature().Recv().Type())) + "." + object.Name()
	}
	return object.Pkg().Path() + "." + object.Name()
}

func builtinName(call *ssa.CallCommon) string {
	if builtin, ok := call.Value.(*ssa.Builtin); ok {
		return builtin.Name()
	}
	return ""
}

func isSetup(f *ssa.Function) bool {
	return f.Parent() == nil && f.Signature.Recv() == nil && (f.Name() == "init" || strings.HasPrefix(f.Name(), "init#"))
}

// isIterator reports whether v is the state of a range loop, which has no Go type.
func isIterator(v ssa.Value) bool {
	_, ok := v.(*ssa.Range)
	return ok
}

// isVarargs reports whether v is the array that holds the last arguments of a variadic call.
func isVarargs(v ssa.Value) bool {
	list, ok := v.(*ssa.Alloc)
	return ok && list.Comment == "varargs" && is[*types.Array](elementOf(list.Type()))
}

// loadedFrom returns the address that v is a load of, or nil.
func loadedFrom(v ssa.Value) ssa.Value {
	if load, ok := v.(*ssa.UnOp); ok && load.Op == token.MUL {
		return load.X
	}
	return nil
}

func unboxed(v ssa.Value) ssa.Value {
	if boxed, ok := v.(*ssa.MakeInterface); ok {
		return boxed.X
	}
	return v
}

func fieldOf(address *ssa.FieldAddr) *types.Var {
	fields, _ := core(elementOf(address.X.Type())).(*types.Struct)
	return fields.Field(address.Field)
}

// outermost returns the pointer or slice that an address is a part of.
func outermost(address ssa.Value) ssa.Value {
	switch part := address.(type) {
	case *ssa.FieldAddr:
		return outermost(part.X)
	case *ssa.IndexAddr:
		return outermost(part.X)
	}
	return address
}

// sameValue reports whether two values are spelled alike.
func sameValue(a, b ssa.Value) bool {
	if a == b {
		return true
	}
	if x, y := loadedFrom(a), loadedFrom(b); x != nil && y != nil {
		return sameValue(x, y)
	}
	x, _ := a.(*ssa.FieldAddr)
	y, _ := b.(*ssa.FieldAddr)
	return x != nil && y != nil && x.Field == y.Field && sameValue(x.X, y.X)
}

// origins returns the values whose memory a slice, map or pointer may share,
// looking through slicing, appending and merging. Nil has none.
func (s *shapes) origins(v ssa.Value) []ssa.Value {
	var found []ssa.Value
	seen := map[ssa.Value]bool{}
	for work := []ssa.Value{v}; len(work) > 0; {
		v, work = work[len(work)-1], work[:len(work)-1]
		if seen[v] {
			continue
		}
		seen[v] = true
		switch v := v.(type) {
		case *ssa.Const:
		case *ssa.Phi:
			work = append(work, v.Edges...)
		case *ssa.Slice:
			work = append(work, v.X)
		case *ssa.ChangeType:
			work = append(work, v.X)
		case *ssa.Call:
			if s.returnsFirstArgument(v) {
				work = append(work, v.Call.Args[0])
			} else {
				found = append(found, v)
			}
		default:
			found = append(found, v)
		}
	}
	return found
}

// reaches reports whether control can pass from the end of one block to the start of another.
func reaches(from, to *ssa.BasicBlock) bool {
	seen := make([]bool, len(from.Parent().Blocks))
	for work := []*ssa.BasicBlock{from}; len(work) > 0; {
		from, work = work[len(work)-1], work[:len(work)-1]
		for _, next := range from.Succs {
			if !seen[next.Index] {
				seen[next.Index], work = true, append(work, next)
			}
		}
	}
	return seen[to.Index]
}
