package machine

import (
	"encoding/binary"
	"slices"

	"github.com/atomvet/atomvet/internal/cap/syntax"
)

// An encoder writes states so that two that differ only in the addresses of
// objects, in garbage or in dead locals have the same bytes. Objects are
// numbered in the order in which a fixed traversal meets them.
type encoder struct {
	shapes []shape
	heap   []Value
	out    []byte
	moved  []int32 // by old address: 1 + the new one, or 0
	queue  []int32 // old addresses, in their new order
	size   int32
	weak   []uint64
}

// A byte below firstTag is a small number. The others give a kind, and varints follow.
const (
	smallest  = -16
	firstTag  = 240
	endOfHeap = 255
)

// Encode returns the canonical form of s, which is valid until the next call.
func (m *Machine) Encode(s *State) []byte {
	e := m.beginEncoding(s)
	e.count(uint64(s.alone + 1))
	e.count(uint64(len(s.Threads)))
	for i := range s.Threads {
		e.thread(&s.Threads[i], m.code)
	}
	e.objects(func(object int32) int32 { return s.heap[object].offset })
	for i := range s.Threads {
		e.holdsAndLinks(&s.Threads[i])
	}
	if m.ignoreValues {
		e.notes(s)
	}
	m.Work += len(e.out) / 3
	return e.out
}

// Outcome returns the canonical form of what a run leaves behind: the globals,
// the clients' objects and results, all they lead to, and which locks stay
// held. It is valid until the next call of Outcome or Encode.
func (m *Machine) Outcome(s *State) []byte {
	e := m.beginEncoding(s)
	e.objects(func(object int32) int32 {
		return int32(syntax.Truth(!s.available(Value{kind: reference, n: int64(object)}, false)))
	})
	return e.out
}

func (m *Machine) beginEncoding(s *State) *encoder {
	e := &m.encoder
	for _, object := range e.queue {
		e.moved[object] = 0
	}
	if missing := len(s.heap) - len(e.moved); missing > 0 {
		e.moved = append(e.moved, make([]int32, missing)...)
	}
	e.shapes, e.heap, e.out, e.queue, e.size = m.shapes, s.heap, e.out[:0], e.queue[:0], 0
	e.move(0)
	return e
}

func (e *encoder) move(object int32) int32 {
	if e.moved[object] == 0 {
		e.moved[object] = e.size + 1
		e.size += e.shapes[e.heap[object].n].size
		e.queue = append(e.queue, object)
	}
	return e.moved[object] - 1
}

func (e *encoder) count(n uint64) { e.out = binary.AppendUvarint(e.out, n) }

// values writes those of list that have no bit in dead.
func (e *encoder) values(list []Value, dead uint64) {
	out := e.out // in a register: this is the hottest loop of a search
	for _, v := range list {
		switch {
		case dead&1 != 0:
		case v.kind == number && uint64(v.n-smallest) < firstTag:
			out = append(out, byte(v.n-smallest))
		default:
			out = e.appendTagged(out, v)
		}
		dead >>= 1
	}
	e.out = out
}

func (e *encoder) appendTagged(out []byte, v Value) []byte {
	if v.kind == reference || v.kind == address {
		v.n = int64(e.move(int32(v.n)))
	}
	out = binary.AppendUvarint(append(out, firstTag+byte(v.kind)), uint64(v.n))
	if v.kind == address || v.kind == header {
		out = binary.AppendUvarint(out, uint64(v.offset))
	}
	return out
}

func (e *encoder) thread(t *Thread, code []instruction) {
	if e.count(uint64(len(t.frames))); t.Ended() {
		return
	}
	if e.count(uint64(t.depth)); t.depth > 0 {
		e.count(uint64(t.outermost)<<1 | uint64(syntax.Truth(t.committed)))
	}
	e.values([]Value{t.own}, 0)
	for i, f := range t.frames {
		in, end := &code[f.pc], int32(len(t.stack))
		if i+1 < len(t.frames) {
			end = t.frames[i+1].base
		}
		e.count(uint64(f.pc))
		e.count(uint64(end - f.base))
		e.values(t.stack[f.base:end], in.dead())
	}
}

// dead has a bit for each slot that is known not to matter before in.
func (in *instruction) dead() uint64 { return (1<<in.slots - 1) &^ in.live }

// objects writes all that the values so far lead to, with a flag in each header.
func (e *encoder) objects(flag func(object int32) int32) {
	for done := 0; done < len(e.queue); {
		object := e.queue[done]
		done++
		head := e.heap[object]
		head.offset = flag(object)
		e.out = e.appendTagged(e.out, head)
		e.values(e.heap[object+1:object+e.shapes[head.n].size], 0)
	}
	e.out = append(e.out, endOfHeap)
}

// holdsAndLinks leaves out those to garbage, and sorts the rest.
func (e *encoder) holdsAndLinks(t *Thread) {
	e.weak = e.weak[:0]
	for _, h := range t.holds {
		if moved := e.moved[h.object]; moved != 0 {
			e.weak = append(e.weak, uint64(moved-1)<<3|uint64(syntax.Truth(h.reading)<<2|syntax.Truth(h.recent)<<1))
		}
	}
	for _, l := range t.links {
		if moved := e.moved[l.object]; moved != 0 {
			e.weak = append(e.weak, uint64(l.offset-1)<<32|uint64(moved-1)<<3|uint64(l.state)<<1|1)
		}
	}
	if len(e.weak) > 1 {
		slices.Sort(e.weak)
	}
	e.count(uint64(len(e.weak)))
	for _, packed := range e.weak {
		e.count(packed)
	}
}

func (e *encoder) notes(s *State) {
	e.count(s.Note)
	for i := range s.Threads {
		t := &s.Threads[i]
		e.count(t.Note)
		e.count(uint64(t.Lineage))
		e.count(uint64(t.forks))
	}
	for _, object := range e.queue {
		e.out = append(e.out, s.Marks[object:object+e.shapes[e.heap[object].n].size]...)
	}
}
