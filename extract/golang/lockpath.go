package golang

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/atomvet/atomvet/extract/internal/flow"
)

// A lockPath leads to a lock by selecting fields. It starts at a global, at a
// parameter, or, with neither, at the struct that it is written in.
type lockPath struct {
	global    *types.Var
	parameter *types.Var
	fields    []int
	forWrites bool // as a guard, it lets reads go without
}

func (r *directiveReader) require(d directive, f *types.Func) {
	first, rest, _ := strings.Cut(d.argument, ".")
	parameters := slices.AppendSeq([]*types.Var{f.Signature().Recv()}, f.Signature().Params().Variables())
	var path lockPath
	var ok bool
	if i := slices.IndexFunc(parameters, func(p *types.Var) bool { return p != nil && p.Name() == first }); i >= 0 {
		path.parameter = parameters[i]
		path.fields, ok = r.selectLock(d, parameters[i].Type(), rest)
	} else {
		path, ok = r.globalLock(d, "a parameter")
	}
	if ok {
		r.requires[f] = append(r.requires[f], path)
	}
}

func (r *directiveReader) guard(d directive, within *types.Struct) (path lockPath, ok bool) {
	if within == nil {
		return r.globalLock(d, "a lock")
	}
	first, _, _ := strings.Cut(d.argument, ".")
	if found, _, _ := types.LookupFieldOrMethod(within, true, r.Types, first); found == nil {
		return r.globalLock(d, "a field of this struct")
	}
	path.fields, ok = r.selectLock(d, within, d.argument)
	return path, ok
}

func (r *directiveReader) globalLock(d directive, otherwise string) (path lockPath, ok bool) {
	first, rest, _ := strings.Cut(d.argument, ".")
	if path.global, ok = r.Types.Scope().Lookup(first).(*types.Var); !ok {
		r.errs.Addf(d.span, "%s: %s is neither %s nor a package-level variable", d, first, otherwise)
		return path, false
	}
	path.fields, ok = r.selectLock(d, path.global.Type(), rest)
	return path, ok
}

func (r *directiveReader) selectLock(d directive, t types.Type, names string) (fields []int, ok bool) {
	for name := range strings.FieldsFuncSeq(names, func(c rune) bool { return c == '.' }) {
		if isCond(pointedTo(t)) && name == "L" {
			break
		}
		found, index, _ := types.LookupFieldOrMethod(t, true, r.Types, name)
		if _, isField := found.(*types.Var); !isField {
			r.errs.Addf(d.span, "%s: %s has no field %s", d, types.TypeString(t, types.RelativeTo(r.Types)), name)
			return nil, false
		}
		fields, t = append(fields, index...), found.Type()
	}
	embedded, ok := lockWithin(t)
	if !ok {
		r.errs.Addf(d.span, "%s: %s is not a sync.Mutex, a sync.RWMutex or a sync.Locker", d, d.argument)
	}
	return append(fields, embedded...), ok
}

// lockWithin returns the embedded fields that lead to the lock that a type's Lock method takes.
func lockWithin(t types.Type) (fields []int, ok bool) {
	if isSync(pointedTo(t)) {
		return nil, isLock(pointedTo(t)) || isCond(pointedTo(t)) || typeName(t) == "sync.Locker"
	}
	method, index, _ := types.LookupFieldOrMethod(t, true, nil, "Lock")
	if method == nil || method.Pkg().Path() != "sync" {
		return nil, false
	}
	return index[:len(index)-1], true
}

// lockAt names, with no step, the lock that a path leads to from a value of type t.
func (l *lowerer) lockAt(path lockPath, at value, t types.Type) flow.Operand {
	if path.global != nil {
		at, t = l.follow(l.global(path.global), path.global.Type())
	}
	for _, i := range path.fields {
		fields, ok := core(pointedTo(t)).(*types.Struct)
		if !ok {
			return l.Opaque("", l.here)
		}
		if condition, known := l.conditions[fields.Field(i).Origin()]; known && condition != nil {
			return l.lockAt(*condition, at, t)
		}
		at, t = l.follow(l.part(at, fields, i), fields.Field(i).Type())
	}
	return at.term
}

// follow returns the pointer in the cell at an address, or the address itself if the cell is a struct.
func (l *lowerer) follow(address value, t types.Type) (value, types.Type) {
	if !is[*types.Struct](t) {
		address = value{term: l.Peek(l.place(address), l.here)}
	}
	return address, t
}

// conditionLock names the lock of a *sync.Cond. One that is not known to have
// another name goes by that of the Cond.
func (l *lowerer) conditionLock(cond ssa.Value) flow.Operand {
	if locker := newCondLocker(cond); locker != nil {
		return l.term(locker)
	}
	holder, base := holderOf(cond)
	switch path := l.conditions[holder]; {
	case path == nil:
		return l.term(cond)
	case base == nil:
		return l.lockAt(*path, value{}, nil)
	default:
		return l.lockAt(*path, l.value(base), base.Type())
	}
}

// holderOf returns the field or global that a pointer is the address or the value of.
func holderOf(v ssa.Value) (holder *types.Var, base ssa.Value) {
	if address := loadedFrom(v); address != nil {
		v = address
	}
	switch v := v.(type) {
	case *ssa.FieldAddr:
		return fieldOf(v).Origin(), v.X
	case *ssa.Global:
		holder, _ = v.Object().(*types.Var)
	}
	return holder, nil
}

// newCondLocker returns the lock of a Cond that is made on the spot.
func newCondLocker(cond ssa.Value) ssa.Value {
	if call, ok := cond.(*ssa.Call); ok && fullName(call.Call.StaticCallee()) == "sync.NewCond" {
		return call.Call.Args[0]
	}
	if made, ok := cond.(*ssa.Alloc); ok {
		for _, use := range *made.Referrers() {
			if field, ok := use.(*ssa.FieldAddr); ok {
				for _, use := range *field.Referrers() {
					if store, ok := use.(*ssa.Store); ok {
						return store.Val
					}
				}
			}
		}
	}
	return nil
}

// noteCondition records the lock that a store gives to a Cond. A holder that is given two has none.
func (s *survey) noteCondition(store *ssa.Store) {
	cond, locker := store.Addr, store.Val
	switch field, _ := store.Addr.(*ssa.FieldAddr); {
	case field != nil && isCond(elementOf(field.X.Type())):
		cond = field.X
	case isCond(store.Val.Type()):
		locker = newCondLocker(loadedFrom(store.Val))
	case isCond(pointedTo(store.Val.Type())):
		locker = newCondLocker(store.Val)
	default:
		return
	}
	holder, base := holderOf(cond)
	if holder == nil {
		return
	}
	path := pathFrom(base, unboxed(locker))
	if old, seen := s.conditions[holder]; seen && (old == nil || path == nil || old.global != path.global || !slices.Equal(old.fields, path.fields)) {
		path = nil
	}
	s.conditions[holder] = path
}

// pathFrom returns how a lock is reached from a struct or from a global, or nil.
func pathFrom(base, lock ssa.Value) *lockPath {
	if lock == nil {
		return nil
	}
	fields, isLocker := lockWithin(lock.Type())
	for at := lock; isLocker && at != nil; {
		if base != nil && sameValue(at, base) {
			return &lockPath{fields: fields}
		}
		switch step := at.(type) {
		case *ssa.Global:
			global, _ := step.Object().(*types.Var)
			return &lockPath{global: global, fields: fields}
		case *ssa.FieldAddr:
			if isCond(pointedTo(fieldOf(step).Type())) {
				return nil
			}
			fields, at = append([]int{step.Field}, fields...), step.X
		case *ssa.Alloc, *ssa.Parameter:
			if len(fields) > 0 {
				return nil
			}
			at = storedIn(at, base)
		default:
			at = loadedFrom(at)
		}
	}
	return nil
}

// storedIn returns the field of base that is given v.
func storedIn(v, base ssa.Value) ssa.Value {
	for _, use := range *v.Referrers() {
		if store, ok := use.(*ssa.Store); ok && store.Val == v {
			if field, ok := store.Addr.(*ssa.FieldAddr); ok && base != nil && sameValue(field.X, base) {
				return field
			}
		}
	}
	return nil
}
