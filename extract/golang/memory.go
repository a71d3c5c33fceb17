package golang

import (
	"cmp"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/atomvet/atomvet/extract/internal/flow"
	"github.com/atomvet/atomvet/facts"
)

func (l *lowerer) load(i *ssa.UnOp) value {
	if field, ok := i.X.(*ssa.FieldAddr); ok && isCond(elementOf(field.X.Type())) {
		return value{term: l.conditionLock(field.X)}
	}
	if global, ok := i.X.(*ssa.Global); ok && global.Object() == nil {
		return value{term: l.Literal(0)} // the flag that makes a package's initialiser run once
	}
	switch at := l.value(i.X); {
	case at.variable == 0 && isCond(pointedTo(i.Type())) && at.holder != nil && !l.reassigned[at.holder] && !at.built && at.slice == 0:
		// Naming a Cond is no step, or none could come between a lock and its wait loop.
		return value{term: l.Peek(l.place(at), l.here)}
	case at.variable == 0:
		return l.contents(l.touch(facts.Read, at, i.Type(), 0), at, i)
	case at.part == anyPart:
		return value{term: l.fresh(at.variable)}
	case at.part != 0:
		return value{term: l.Compute(at.part, at.variable, l.Literal(0), l.here)}
	default:
		now := l.Variable("")
		l.Set(now, at.variable)
		return value{term: now}
	}
}

func (l *lowerer) store(i *ssa.Store) {
	if global, ok := i.Addr.(*ssa.Global); ok && global.Object() == nil {
		return
	}
	at := l.value(i.Addr)
	if locks := l.locksIn(i.Val.Type()); len(locks) > 0 && at.variable == 0 && !setsUp(i) {
		l.overwrite(locks, isFollowed(i))
	}
	switch {
	case at.variable != 0 && at.part == 0:
		l.Set(at.variable, l.term(i.Val))
	case at.variable != 0:
		l.Set(at.variable, l.fresh(at.variable, l.term(i.Val)))
	case l.open(i.Val.Type()) != nil || is[*types.Array](i.Val.Type()) || isTypeParameter(i.Val.Type()) && len(at.cell.find().variables) > 1:
		l.touch(facts.Write, at, i.Val.Type(), l.fresh(l.term(i.Val)))
	default:
		l.write(facts.Write, at, i.Val)
	}
}

// write stores one value in one cell.
func (l *lowerer) write(kind facts.AccessKind, at value, stored ssa.Value) flow.Operand {
	if l.isUnseen(at) {
		l.expose(stored)
		return l.fresh(l.seen(at.term))
	}
	old := l.access(kind, at, l.term(stored))
	if l.hasIdentity(stored) {
		l.note(facts.HandsOver)
	}
	return old
}

func (l *lowerer) note(relation facts.Relation1[facts.Point]) {
	l.Note(func(p facts.Point) { relation.Add(l.DB, p) })
}

// isUnseen reports whether a cell is out of the reach of other goroutines, so that using it is no step.
func (l *lowerer) isUnseen(at value) bool {
	return at.private || at.cell == nil || !at.cell.find().shared
}

// touch reads or writes each cell of a value of type t.
func (l *lowerer) touch(kind facts.AccessKind, at value, t types.Type, stored flow.Operand) flow.Operand {
	var read []flow.Operand
	l.eachCell(at, t, func(part value, t types.Type) {
		switch {
		case isLock(t) && kind == facts.Read:
		case part.cell == nil:
		case l.isUnseen(part):
			if read = append(read, l.fresh(l.seen(at.term))); stored != 0 {
				l.Expose(stored, l.here)
			}
		default:
			read = append(read, l.access(kind, part, stored))
		}
	})
	if len(read) != 1 || l.open(t) != nil {
		return l.fresh(read...)
	}
	return read[0]
}

func (l *lowerer) eachCell(at value, t types.Type, visit func(value, types.Type)) {
	if fields := l.open(t); fields != nil {
		for i := range fields.NumFields() {
			l.eachCell(l.field(at, fields, i), fields.Field(i).Type(), visit)
		}
	} else if is[*types.Array](t) && at.cell != nil {
		// More than one element takes more than one step.
		all := l.element(at, elementOf(t), 0, false)
		l.eachCell(all, elementOf(t), visit)
		if !is[*types.Array](elementOf(t)) {
			l.eachCell(all, elementOf(t), visit)
		}
	} else if visit(at, t); isTypeParameter(t) && at.cell != nil && len(at.cell.find().variables) > 1 {
		visit(at, t) // it may be a struct
	}
}

func (l *lowerer) access(kind facts.AccessKind, at value, stored flow.Operand) flow.Operand {
	old := l.Access(l.describe(kind, at, stored))
	l.noteElement(at)
	return old
}

func (l *lowerer) describe(kind facts.AccessKind, at value, stored flow.Operand) flow.Access {
	a := flow.Access{Kind: kind, Place: l.place(at), Stored: stored, Span: l.here}
	if reads := kind == facts.Read || kind == facts.AtomicRead; !reads || !at.guard.forWrites {
		a.Guard = at.guard.lock
	}
	return a
}

// noteElement says whose contents the last access was to.
func (l *lowerer) noteElement(at value) {
	if at.slice != 0 {
		l.Relate(facts.Indexes, at.slice)
	}
	holder, c := cmp.Or(at.within, at.holder), at.cell.find()
	if holder == nil && len(c.holders) == 1 {
		holder = c.holders[0]
	}
	if holder != nil && l.x.cells.variable(holder) != c {
		location := l.x.location(l.x.cells.variable(holder))
		l.Note(func(p facts.Point) { facts.ElementOf.Add(l.DB, p, location) })
	}
}

// sweep reads or writes all that a map, slice or pointer refers to, in more than one step.
func (l *lowerer) sweep(kind facts.AccessKind, container ssa.Value, stored flow.Operand) (read flow.Operand) {
	if kind == facts.Write && is[*types.Slice](container.Type()) {
		l.overwrite(l.locksIn(elementOf(container.Type())), false)
	}
	l.eachHeld(container, func(at value) {
		read = l.combine(read, l.access(kind, at, stored), l.access(kind, at, stored))
	})
	if read == 0 && stored != 0 && !hasInfo(elementOf(container.Type()), types.IsConstType) {
		l.Expose(stored, l.here)
	}
	return read
}

// eachHeld visits the cells that a value refers to and other goroutines may reach.
func (l *lowerer) eachHeld(container ssa.Value, visit func(value)) {
	at, t := l.value(container), elementOf(container.Type())
	seen := func(part value, t types.Type) {
		if part.cell != nil && !l.isUnseen(part) && !isSync(t) && (l.open(t) != nil || !l.holdsSync(t)) {
			visit(part)
		}
	}
	switch core(container.Type()).(type) {
	case *types.Map:
		at.index = 0
		seen(at, types.Typ[types.Invalid])
	case *types.Slice:
		if len(l.origins(container)) > 0 {
			l.eachCell(l.element(at, t, 0, true), t, seen)
		}
	case *types.Pointer:
		l.eachCell(at, t, seen)
	}
}

func (l *lowerer) lookUp(i *ssa.Lookup) value {
	if !is[*types.Map](i.X.Type()) {
		return value{term: l.fresh(l.terms(i.X, i.Index)...)}
	}
	at := l.entry(i.X, i.Index)
	found := l.touch(facts.Read, at, types.Typ[types.Invalid], 0)
	if !i.CommaOk {
		return l.contents(found, at, i)
	}
	return value{parts: []value{l.extracted(found, at, i, 0), {term: l.test(found)}}}
}

// extracted is contents for one part of a tuple.
func (l *lowerer) extracted(loaded flow.Operand, from value, tuple ssa.Value, index int) value {
	for _, use := range *tuple.Referrers() {
		if part, ok := use.(*ssa.Extract); ok && part.Index == index {
			return l.contents(loaded, from, part)
		}
	}
	return value{term: loaded}
}

// next lowers one round of a loop over a map or a string.
func (l *lowerer) next(i *ssa.Next) value {
	over, _ := i.Iter.(*ssa.Range)
	// The position changes in every round, so none can be dropped as a retry.
	position := l.term(over)
	l.Set(position, l.fresh(position))
	if i.IsString {
		return value{term: l.fresh(l.term(over.X), position)}
	}
	if span := l.x.at(over.Pos()); span.File != nil {
		l.here = span
	}
	at := l.value(over.X)
	at.index = 0
	found := l.touch(facts.Read, at, types.Typ[types.Invalid], 0)
	at.index = found
	return value{parts: []value{{term: l.Operate(facts.Compares, found, position, l.here)}, {term: l.fresh(found)}, l.extracted(l.fresh(found), at, i, 2)}}
}

func (l *lowerer) builtin(name string, call ssa.CallInstruction) value {
	arguments := call.Common().Args
	terms := l.terms(arguments...)
	switch name {
	case "len", "cap":
		switch at := l.value(arguments[0]); core(arguments[0].Type()).(type) {
		case *types.Map:
			at.index = 0
			terms = []flow.Operand{l.touch(facts.Read, at, types.Typ[types.Invalid], 0)}
		case *types.Chan:
			l.Communicate(l.here)
		}
		// A length keeps nothing of what it measures.
		return value{term: l.fresh(l.test(terms[0]))}
	case "append", "copy":
		added := l.fresh(l.seen(terms[1]), l.sweep(facts.Read, arguments[1], 0))
		l.sweep(facts.Write, arguments[0], added)
		if name == "append" {
			return l.reslice(arguments[0], added)
		}
		return value{term: l.fresh(l.test(added))}
	case "delete":
		if at := l.entry(arguments[0], arguments[1]); !l.isUnseen(at) {
			l.access(facts.Write, at, l.Literal(0))
		}
		return value{term: l.Literal(0)}
	case "clear":
		l.sweep(facts.Write, arguments[0], l.Literal(0))
	case "close":
		l.UseChannel(facts.Close, terms[0], l.here)
	case "ssa:wrapnilchk":
		return l.value(arguments[0])
	case "panic":
		l.Assert(0, l.here)
	case "recover":
		// The steps before a panic then count, and which those are is not known.
		return value{term: l.callUnknown()}
	case "print", "println":
		if !l.mark(call.Common().Pos()) {
			l.Communicate(l.here)
		}
	}
	return value{term: l.fresh(terms...)}
}
