package machine

import (
	"slices"

	"github.com/atomvet/atomvet/internal/cap/syntax"
)

// A link remembers a thread's latest LL of a cell, or its latest read of a
// versioned one. Any write breaks it, the thread's own too.
type link struct {
	object, offset int32
	state          linkState
}

type linkState uint8

const (
	linked      linkState = iota // by LL; a broken one is removed
	sameVersion                  // nothing was written since the read
	newVersion
)

func (m *Machine) shapeOf(s *State, object Value) *shape { return &m.shapes[s.heap[object.n].n] }

func (m *Machine) fits(s *State, shape int32) bool {
	return len(s.heap)+int(m.shapes[shape].size) <= maxCells
}

func (m *Machine) allocate(s *State, shape int32) Value {
	start, size := len(s.heap), int(m.shapes[shape].size)
	s.heap = append(s.heap, make([]Value, size)...)
	s.heap[start] = Value{kind: header, n: int64(shape)}
	m.Work += size / 2
	if m.ignoreValues {
		s.Marks = append(s.Marks, make([]uint8, size)...)
	}
	return Value{kind: reference, n: int64(start)}
}

func (m *Machine) create(s *State, t *Thread, in *instruction) Reason {
	if !m.fits(s, in.a) {
		return TooMuchMemory
	}
	object := m.allocate(s, in.a)
	copy(s.heap[object.n+1:], t.stack[len(t.stack)-int(in.b):])
	t.drop(in.b)
	t.push(object)
	return Running
}

// shared reports whether v is, or is in, an object that a second thread may know.
func (s *State) shared(v Value) bool {
	return (v.kind == reference || v.kind == address) && s.heap[v.n].offset == 1
}

// contended reports whether the order of accesses to a cell of v can matter.
// Links count even where nothing writes, so that a trace shows them.
func (s *State) contended(at Value, v *syntax.Var) bool {
	return (v.Assigned || v.Synced) && s.shared(at)
}

// publish marks what v leads to as shared.
func (m *Machine) publish(s *State, v Value) {
	if v.kind != reference || s.shared(v) {
		return
	}
	s.heap[v.n].offset = 1
	for pending := append(make([]Value, 0, 16), v); len(pending) > 0; {
		object := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		for _, field := range s.heap[object.n+1 : object.n+int64(m.shapeOf(s, object).size)] {
			if field.kind == reference && !s.shared(field) {
				s.heap[field.n].offset = 1
				pending = append(pending, field)
			}
		}
	}
}

// locate computes an address.
func (m *Machine) locate(s *State, t *Thread, in *instruction, choice int32) Reason {
	switch in.op {
	case opGlobal:
		t.push(Value{kind: address, offset: in.a})
	case opOwn:
		t.push(Value{kind: address, n: t.own.n, offset: in.a})
	case opField:
		object := t.peek(0)
		if object.kind != reference || in.b != anyShape && s.heap[object.n].n != int64(in.b) {
			return notAnObject(*object)
		}
		object.kind, object.offset = address, in.a
	default:
		index := *t.peek(0)
		if index.kind == unknown {
			// The local keeps the choice, so that l[i] and x[i] agree.
			if index = (Value{n: int64(choice)}); in.b > 0 {
				*t.slot(in.b - 1) = index
			}
		}
		if index.kind != number || index.n < 0 || index.n >= int64(in.a) {
			return OutOfRange
		}
		t.drop(1)
		t.peek(0).offset += int32(index.n)
	}
	return Running
}

func notAnObject(v Value) Reason {
	if v.kind == unknown {
		return NeedsExternal
	}
	return NotAnObject
}

// operandsAbove counts the operands of an access that follow its address.
func operandsAbove(op opcode) int32 {
	switch op {
	case opCAS:
		return 2
	case opStore, opInitialise, opSC:
		return 1
	default:
		return 0
	}
}

func (m *Machine) access(s *State, t *Thread, in *instruction, move Move) Reason {
	operands := operandsAbove(in.op)
	at, value, action := *t.peek(operands), *t.peek(0), Write
	switch in.op {
	case opLoad, opLL:
		action, value = Read, m.load(s, t, in, at)
	case opInitialise:
		if in.variable.FreshLock() && len(s.heap)+int(cellCount(in.variable)) > maxCells {
			return TooMuchMemory
		}
		m.initialise(s, t, at, in.variable, value)
	case opStore:
		m.store(s, t, at, in.variable, value)
	default:
		if !m.succeeds(s, t, in, move.Choice) {
			action = Fail
		} else if in.op == opVL {
			action = Validate
		} else {
			m.store(s, t, at, in.variable, value)
		}
	}
	if m.Record && s.contended(at, in.variable) {
		m.record(action, move.Thread, in, at.cell(), value)
	}
	t.drop(operands + 1)
	if action == Read {
		t.push(value)
	} else if in.op != opStore && in.op != opInitialise {
		t.push(truth(action != Fail))
	}
	return Running
}

// succeeds decides a CAS, SC or VL.
func (m *Machine) succeeds(s *State, t *Thread, in *instruction, choice int32) bool {
	at := *t.peek(operandsAbove(in.op))
	switch {
	case m.ignoreValues:
		return choice == 0
	case in.op == opCAS:
		return s.heap[at.cell()] == *t.peek(1) && !slices.Contains(t.links, link{int32(at.n), at.offset, newVersion})
	}
	return slices.Contains(t.links, link{int32(at.n), at.offset, linked})
}

// ignores reports whether v holds numbers, and those are ignored.
func (m *Machine) ignores(v *syntax.Var) bool {
	return m.ignoreValues && (v.Type.Kind == syntax.IntType || v.Type.Kind == syntax.BoolType)
}

func (m *Machine) load(s *State, t *Thread, in *instruction, at Value) Value {
	value := s.heap[at.cell()]
	if v := in.variable; m.ignoreValues {
		// An index that is never assigned names the same element each time.
		constant := !v.Assigned && (v.Const || in.b == 1 || v.Kind != syntax.Global && v.Kind != syntax.Field)
		if value.kind == number && m.ignores(v) && !constant {
			return Value{kind: unknown}
		}
		return value
	}
	if in.op == opLL {
		t.link(at, linked, linked)
	}
	if in.variable.Versioned && in.variable.Synced {
		t.link(at, sameVersion, newVersion)
	}
	return value
}

// link records a read of a cell, in place of a link in the state stale.
func (t *Thread) link(at Value, fresh, stale linkState) {
	for i, l := range t.links {
		if l.object == int32(at.n) && l.offset == at.offset && (l.state == fresh || l.state == stale) {
			t.links[i].state = fresh
			return
		}
	}
	t.links = append(t.links, link{int32(at.n), at.offset, fresh})
}

func (m *Machine) initialise(s *State, t *Thread, at Value, v *syntax.Var, value Value) {
	m.Work += v.Length
	for range cellCount(v) {
		if v.FreshLock() {
			value = m.allocate(s, lockShape)
		}
		m.store(s, t, at, v, value)
		at.offset++
	}
}

func (m *Machine) store(s *State, t *Thread, at Value, v *syntax.Var, value Value) {
	if m.ignores(v) && v.Assigned && (value.kind == number || value.kind == unknown) {
		value = Value{}
	}
	s.heap[at.cell()] = value
	if s.shared(at) {
		m.publish(s, value)
		t.commit()
	}
	if v.Synced {
		for i := range s.Threads {
			s.Threads[i].breakLinks(at)
		}
	}
}

func (t *Thread) breakLinks(at Value) {
	kept := t.links[:0]
	for _, l := range t.links {
		if l.object == int32(at.n) && l.offset == at.offset {
			if l.state == linked {
				continue
			}
			l.state = newVersion
		}
		kept = append(kept, l)
	}
	t.links = kept
}
