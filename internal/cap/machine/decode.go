package machine

import "encoding/binary"

// A decoder reads what an encoder wrote.
type decoder struct {
	in   []byte
	next int
}

// Decode makes s the state that data, a result of Encode, stands for.
func (m *Machine) Decode(s *State, data []byte) {
	d := decoder{in: data}
	s.alone, s.Threads, s.heap = int32(d.count())-1, s.Threads[:0], s.heap[:0]
	for range d.count() {
		d.thread(s.addThread(), m.code)
	}
	for d.in[d.next] != endOfHeap {
		s.heap = append(s.heap, d.value())
	}
	d.next++
	for i := range s.Threads {
		d.holdsAndLinks(&s.Threads[i])
	}
	if m.ignoreValues {
		s.Note = d.count()
		for i := range s.Threads {
			t := &s.Threads[i]
			t.Note, t.Lineage, t.forks = d.count(), int32(d.count()), int32(d.count())
		}
		s.Marks = append(s.Marks[:0], d.in[d.next:]...)
	}
}

func (d *decoder) count() uint64 {
	if b := d.in[d.next]; b < 0x80 {
		d.next++
		return uint64(b)
	}
	n, size := binary.Uvarint(d.in[d.next:])
	d.next += size
	return n
}

func (d *decoder) value() Value {
	tag := d.in[d.next]
	if d.next++; tag < firstTag {
		return Value{n: int64(tag) + smallest}
	}
	v := Value{kind: kind(tag - firstTag), n: int64(d.count())}
	if v.kind == address || v.kind == header {
		v.offset = int32(d.count())
	}
	return v
}

func (d *decoder) thread(t *Thread, code []instruction) {
	frames := d.count()
	if frames == 0 {
		return
	}
	if t.depth = int32(d.count()); t.depth > 0 {
		packed := d.count()
		t.outermost, t.committed = int32(packed>>1), packed&1 != 0
	}
	t.own = d.value()
	for range frames {
		f := frame{pc: int32(d.count()), base: int32(len(t.stack))}
		t.frames = append(t.frames, f)
		dead := code[f.pc].dead()
		for slot := range d.count() {
			var v Value
			if dead>>slot&1 == 0 {
				v = d.value()
			}
			t.push(v)
		}
	}
}

func (d *decoder) holdsAndLinks(t *Thread) {
	for range d.count() {
		packed := d.count()
		if object := int32(uint32(packed) >> 3); packed&1 == 0 {
			t.holds = append(t.holds, hold{object, packed&4 != 0, packed&2 != 0})
		} else {
			t.links = append(t.links, link{object, int32(packed>>32) + 1, linkState(packed >> 1 & 3)})
		}
	}
}
