package table

import (
	"math/bits"

	"github.com/atomvet/atomvet/facts"
)

// Values are addressed in pages of 64 blocks of 64.
const (
	blockBits  = 6
	pageBits   = 12
	pageBlocks = 1 << (pageBits - blockBits)
)

// pageOf interleaves the pages of numbers and of interned constants, so that
// the directory is short for both.
func pageOf(v facts.Value) int { return int(v&facts.MaxDirect>>pageBits<<1 | v>>31) }

func blockOf(v facts.Value) int { return int(v >> blockBits % pageBlocks) }

func bitOf(v facts.Value) uint64 { return 1 << (v % 64) }

// reach lengthens a directory to hold the given page.
func reach[T any](pages []*T, page int) []*T {
	return append(pages, make([]*T, max(0, page+1-len(pages)))...)
}

// A Set is a set of values. The zero Set is empty.
type Set struct{ pages []*[pageBlocks]uint64 }

// Has reports whether v is in the set.
func (s *Set) Has(v facts.Value) bool {
	page := pageOf(v)
	return page < len(s.pages) && s.pages[page] != nil && s.pages[page][blockOf(v)]&bitOf(v) != 0
}

// Add puts v in the set and reports whether it is new.
func (s *Set) Add(v facts.Value) bool {
	page := pageOf(v)
	if page >= len(s.pages) || s.pages[page] == nil {
		s.pages = reach(s.pages, page)
		s.pages[page] = new([pageBlocks]uint64)
	}
	word := &s.pages[page][blockOf(v)]
	isNew := *word&bitOf(v) == 0
	*word |= bitOf(v)
	return isNew
}

// A keyMap maps values to numbers. A block has a bit for each of its keys and
// packs their numbers in key order, so an absent key costs two bits.
type keyMap struct {
	pages  []*keyPage
	newest *keyPage
}

type keyPage struct {
	slots  []uint32
	blocks [pageBlocks]keyBlock
}

type keyBlock struct {
	present     uint64
	start, room uint32 // within the page's slots
}

func (m *keyMap) has(key facts.Value) bool {
	page := pageOf(key)
	return page < len(m.pages) && m.pages[page] != nil && m.pages[page].blocks[blockOf(key)].present&bitOf(key) != 0
}

// get returns 0 for an absent key.
func (m *keyMap) get(key facts.Value) uint32 {
	if page := pageOf(key); page < len(m.pages) {
		if p := m.pages[page]; p != nil {
			if b := &p.blocks[blockOf(key)]; b.present&bitOf(key) != 0 {
				return p.slots[int(b.start)+bits.OnesCount64(b.present&(bitOf(key)-1))]
			}
		}
	}
	return 0
}

// slot returns the place of a key's number, which is 0 if the key is new. It
// is valid until the next call.
func (m *keyMap) slot(key facts.Value) *uint32 {
	page := pageOf(key)
	if page >= len(m.pages) || m.pages[page] == nil {
		m.addPage(page)
	}
	p := m.pages[page]
	b := &p.blocks[blockOf(key)]
	rank := uint32(bits.OnesCount64(b.present & (bitOf(key) - 1)))
	if b.present&bitOf(key) == 0 {
		count := uint32(bits.OnesCount64(b.present))
		if count == b.room {
			p.widen(b)
		}
		if slots := p.slots[b.start : b.start+count+1]; rank < count {
			copy(slots[rank+1:], slots[rank:])
		}
		b.present |= bitOf(key)
		p.slots[b.start+rank] = 0
	}
	return &p.slots[b.start+rank]
}

// addPage expects a page to fill like the one before.
func (m *keyMap) addPage(page int) {
	expected := 0
	if m.newest != nil {
		expected = len(m.newest.slots)
	}
	m.newest = &keyPage{slots: make([]uint32, 0, expected+expected/8+16)}
	m.pages = reach(m.pages, page)
	m.pages[page] = m.newest
}

// widen gives a full block more room: in place if it is the last, as it is
// when keys come in order, and otherwise by moving it to the end.
func (p *keyPage) widen(b *keyBlock) {
	end := uint32(len(p.slots))
	if b.room == 0 {
		b.start = end
	}
	if b.start+b.room == end && len(p.slots) < cap(p.slots) {
		p.slots = p.slots[:end+1]
		b.room++
		return
	}
	room := min(2*b.room+2, 64)
	if int(end+room) > cap(p.slots) {
		p.repack(room)
		end = uint32(len(p.slots))
	}
	p.slots = p.slots[:end+room]
	copy(p.slots[end:], p.slots[b.start:b.start+b.room])
	b.start, b.room = end, room
}

// repack drops the gaps that moved blocks have left, and leaves room to spare.
func (p *keyPage) repack(extra uint32) {
	size := extra
	for i := range p.blocks {
		size += p.blocks[i].room
	}
	packed := make([]uint32, 0, 2*size)
	for i := range p.blocks {
		b := &p.blocks[i]
		start := uint32(len(packed))
		packed = append(packed, p.slots[b.start:b.start+b.room]...)
		b.start = start
	}
	p.slots = packed
}
