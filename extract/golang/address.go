package golang

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/atomvet/atomvet/extract/internal/flow"
)

func (l *lowerer) place(at value) flow.Place {
	if c := at.cell.find(); len(c.variables) > 1 && at.holder != nil && l.x.cells.variable(at.holder) == c {
		// Variables that share a location are still not the same memory, or the same lock.
		at.index = l.derive(operationKey{field: at.holder}, at.index, 0)
	}
	return flow.Place{Location: l.x.location(at.cell), Object: at.owner, Index: at.index}
}

func (l *lowerer) allocate(local *ssa.Alloc) value {
	if l.isVariable(local) {
		variable := l.Variable(local.Comment)
		l.Set(variable, l.Literal(0))
		return value{variable: variable}
	}
	return value{term: l.newObject(), built: true}
}

// global returns the address of a package-level variable.
func (l *lowerer) global(v *types.Var) value {
	at := value{cell: l.x.cells.variable(v), holder: v, built: isSetup(l.host)}
	at.term = l.Peek(l.place(at), l.x.at(v.Pos()))
	return at
}

func (l *lowerer) guardedGlobal(v *types.Var) value {
	at := l.global(v)
	if path, guarded := l.said.guards[v]; guarded && !at.built {
		at.guard = guard{l.lockAt(path, value{}, nil), path.forWrites}
	}
	return at
}

func (l *lowerer) fieldAddress(i *ssa.FieldAddr) value {
	whole := l.value(i.X)
	if whole.variable != 0 {
		if whole.part != anyPart {
			whole.part = l.operation(operationKey{field: fieldOf(i), number: whole.part})
		}
		return whole
	}
	if selector, ok := l.x.nodes[i.Pos()].(*ast.SelectorExpr); ok && selector.Sel.Name != fieldOf(i).Name() {
		l.here = l.x.span(selector.X.Pos(), selector.X.End()) // an embedded field that the source leaves out
	}
	fields, _ := core(elementOf(i.X.Type())).(*types.Struct)
	return l.field(whole, fields, i.Field)
}

// field returns the address of a field, with the guard that is declared for it.
func (l *lowerer) field(whole value, fields *types.Struct, i int) value {
	at := l.part(whole, fields, i)
	if path, guarded := l.said.guards[at.holder]; guarded {
		at.guard = guard{l.lockAt(path, whole, fields), path.forWrites}
	}
	return at
}

func (l *lowerer) part(whole value, fields *types.Struct, i int) value {
	f := fields.Field(i)
	at := value{
		term: whole.term, cell: l.x.cells.variable(f), owner: whole.term, index: whole.index,
		holder: f.Origin(), guard: whole.guard, private: whole.private, built: whole.built,
		within: whole.within, slice: whole.slice,
	}
	switch t := f.Type(); {
	case isLock(t), isCond(t):
		at.term = l.Peek(l.place(at), l.here)
	case l.open(t) == nil || !l.repeats(fields, f):
	case l.holdsSync(t):
		// Two parts of one kind have a lock each, so they are objects of their own.
		at.term, at.index = l.Peek(l.place(at), l.here), 0
	default:
		at.index, at.within = l.derive(operationKey{field: f}, at.index, 0), cmp.Or(at.within, f.Origin())
	}
	return at
}

func (l *lowerer) elementAddress(i *ssa.IndexAddr) value {
	whole := l.value(i.X)
	if whole.variable != 0 {
		whole.part = anyPart
		return whole
	}
	at := l.element(whole, elementOf(i.Type()), l.term(i.Index), is[*types.Slice](i.X.Type()))
	if is[*types.Slice](i.X.Type()) {
		at.slice = whole.term
	}
	return at
}

// element returns the address of an element of an array or a slice, or of all of them if index is 0.
func (l *lowerer) element(whole value, t types.Type, index flow.Operand, inSlice bool) value {
	at := whole
	at.private = whole.private || !whole.cell.find().shared
	if at.index = index; whole.index != 0 && index != 0 {
		at.index = l.derive(operationKey{token: token.LBRACK}, whole.index, index)
	}
	switch {
	case !isLock(t) && !isCond(t) && (l.open(t) == nil || !l.holdsSync(t)):
		at.term, at.within = cmp.Or(whole.owner, whole.term), cmp.Or(whole.within, whole.holder)
		return at
	case index == 0:
		at.term = l.fresh(whole.term) // stands for each of the elements
	case inSlice && (whole.holder == nil || l.reassigned[whole.holder] || whole.index != 0):
		at.term = l.derive(operationKey{token: token.AND}, l.kept(whole.term), index)
	default:
		at.term = l.Peek(l.place(at), l.here)
	}
	if l.open(t) != nil {
		at.index = 0
	}
	return at
}

// entry returns the address of a map's entry. Its index is no other place's,
// since a lock for each key would not keep a map safe.
func (l *lowerer) entry(container, key ssa.Value) value {
	at := l.value(container)
	at.private = !at.cell.find().shared
	at.index = l.derive(operationKey{cell: at.cell.find()}, l.term(key), at.index)
	return at
}

// reslice returns a slice that shares the memory of another value, at some offset.
func (l *lowerer) reslice(of ssa.Value, others ...flow.Operand) value {
	whole := l.value(of)
	if whole.variable != 0 {
		return value{term: l.fresh(whole.variable), cell: &cell{}}
	}
	if l.objects[whole.term] {
		whole.index = l.fresh()
		return whole
	}
	whole.term = l.fresh(append(others, whole.term)...)
	whole.index = whole.term
	return whole
}

// contents describes a map, slice or pointer that was loaded from an address.
func (l *lowerer) contents(loaded flow.Operand, from value, v ssa.Value) value {
	if !l.refers(v.Type()) {
		return value{term: loaded}
	}
	held := value{term: loaded, cell: l.x.cells.of(v), owner: from.owner, holder: from.holder, guard: from.guard}
	if held.owner == 0 || held.cell.unowned || from.private || from.built && held.cell.adopted {
		held.owner = loaded
	}
	if from.index != 0 || len(held.cell.holders) != 1 || l.reassigned[from.holder] {
		held.index = loaded
	}
	if is[*types.Pointer](v.Type()) {
		held.guard = guard{}
	}
	return held
}
