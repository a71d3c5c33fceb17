package golang

import (
	"go/types"
	"slices"
)

// core returns the underlying type, or for a type parameter that of its first term.
func core(t types.Type) types.Type {
	if constraint, ok := t.Underlying().(*types.Interface); ok && !constraint.IsMethodSet() {
		for embedded := range constraint.EmbeddedTypes() {
			if union, ok := embedded.(*types.Union); ok {
				embedded = union.Term(0).Type()
			}
			if found := core(embedded); !types.IsInterface(found) {
				return found
			}
		}
	}
	return t.Underlying()
}

func is[T types.Type](t types.Type) bool {
	_, ok := core(t).(T)
	return ok
}

// elementOf returns what a pointer, slice, array, map or channel holds.
func elementOf(t types.Type) types.Type {
	if container, ok := core(t).(interface{ Elem() types.Type }); ok {
		return container.Elem()
	}
	return types.Typ[types.Invalid]
}

// belowArrays returns the type of an array's innermost elements, or else t.
func belowArrays(t types.Type) types.Type {
	for is[*types.Array](t) {
		t = elementOf(t)
	}
	return t
}

// typeName returns a name such as "sync.Mutex", or "" for a type without one.
func typeName(t types.Type) string {
	if named, ok := types.Unalias(t).(*types.Named); ok && named.Obj().Pkg() != nil {
		return named.Obj().Pkg().Path() + "." + named.Obj().Name()
	}
	return ""
}

func packageOf(t types.Type) *types.Package {
	if named, ok := types.Unalias(t).(*types.Named); ok {
		return named.Obj().Pkg()
	}
	return nil
}

func pointedTo(t types.Type) types.Type {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		return pointer.Elem()
	}
	return t
}

func isLock(t types.Type) bool {
	name := typeName(t)
	return name == "sync.Mutex" || name == "sync.RWMutex" || name == "sync.Once"
}

func isCond(t types.Type) bool { return typeName(t) == "sync.Cond" }

func isSync(t types.Type) bool {
	pkg := packageOf(t)
	return pkg != nil && (pkg.Path() == "sync" || pkg.Path() == "sync/atomic")
}

func hasInfo(t types.Type, info types.BasicInfo) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&info != 0
}

// shapes answers questions about types, as one package sees them.
type shapes struct {
	home      *types.Package
	synced    map[types.Type]bool
	ambiguous map[*types.Var]bool
}

// open returns a struct whose fields the package can name. Any other type is one cell.
func (s *shapes) open(t types.Type) *types.Struct {
	fields, ok := core(t).(*types.Struct)
	if !ok || isSync(t) {
		return nil
	}
	for f := range fields.Fields() {
		if f.Pkg() == s.home || f.Exported() || f.Embedded() && s.open(f.Type()) != nil {
			return fields
		}
	}
	return nil
}

// refers reports whether a value leads to cells that no field's declaration names.
func (s *shapes) refers(t types.Type) bool {
	switch shape := core(t).(type) {
	case *types.Map, *types.Slice:
		return true
	case *types.Array:
		return s.refers(shape.Elem())
	case *types.Pointer:
		return s.open(shape.Elem()) == nil && !isLock(shape.Elem()) && !isCond(shape.Elem())
	}
	return isTypeParameter(t) && is[*types.Interface](t)
}

// holdsSync reports whether a lock or an atomic is part of each value of a type.
func (s *shapes) holdsSync(t types.Type) bool {
	holds, known := s.synced[t]
	if !known {
		switch shape := t.Underlying().(type) {
		case *types.Struct:
			holds = isSync(t) || slices.ContainsFunc(slices.Collect(shape.Fields()), func(f *types.Var) bool {
				return s.holdsSync(f.Type()) || isSync(pointedTo(f.Type()))
			})
		case *types.Array:
			holds = s.holdsSync(shape.Elem())
		}
		s.synced[t] = holds
	}
	return holds
}

// repeats reports whether a struct that is part of a field is also part of another field of outer.
func (s *shapes) repeats(outer *types.Struct, field *types.Var) bool {
	repeated, known := s.ambiguous[field]
	if !known {
		inside := map[*types.Var]bool{}
		s.eachPart(field.Type(), func(part *types.Var) { inside[part] = true })
		for other := range outer.Fields() {
			if other != field {
				s.eachPart(other.Type(), func(part *types.Var) { repeated = repeated || inside[part] })
			}
		}
		s.ambiguous[field] = repeated
	}
	return repeated
}

// eachPart visits the fields of a value, and theirs, without following pointers.
func (s *shapes) eachPart(t types.Type, visit func(*types.Var)) {
	if array, ok := core(t).(*types.Array); ok {
		s.eachPart(array.Elem(), visit)
	} else if fields := s.open(t); fields != nil {
		for f := range fields.Fields() {
			visit(f.Origin())
			s.eachPart(f.Type(), visit)
		}
	}
}
