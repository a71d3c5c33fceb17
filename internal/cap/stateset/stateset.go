// Package stateset stores the states of a search, each once, with the move
// that first reached it. States are compared in full, never by hash alone.
package stateset

import (
	"bytes"
	"hash/maphash"
	"slices"

	"github.com/atomvet/atomvet/internal/cap/machine"
)

// None is the parent of the first state.
const None = -1

// maxBytes limits the storage of one Set.
const maxBytes = 1 << 30

// A Set numbers encoded states from 0, in the order they are added.
type Set struct {
	seed    maphash.Seed
	arena   []byte
	entries []entry
	table   []int32 // open addressing: 1 + a state's number, or 0
}

type entry struct {
	end    uint32 // of its bytes in the arena
	hash   uint32
	parent int32
	move   machine.Move
}

// New returns an empty set.
func New() *Set {
	s := &Set{seed: maphash.MakeSeed()}
	s.Reset()
	return s
}

// Reset empties the set and keeps its storage.
func (s *Set) Reset() {
	s.arena, s.entries = s.arena[:0], s.entries[:0]
	s.rehash(256)
}

// Len returns the number of states.
func (s *Set) Len() int { return len(s.entries) }

// Full reports whether the set has as much memory as a search may use.
func (s *Set) Full() bool { return len(s.arena) > maxBytes }

// State returns the bytes of a state.
func (s *Set) State(id int32) []byte {
	var start uint32
	if id > 0 {
		start = s.entries[id-1].end
	}
	return s.arena[start:s.entries[id].end]
}

// Add returns the number of a state, and whether it is new.
func (s *Set) Add(state []byte, parent int32, move machine.Move) (id int32, added bool) {
	hash, mask := uint32(maphash.Bytes(s.seed, state)), uint32(len(s.table)-1)
	slot := hash & mask
	for ; s.table[slot] != 0; slot = (slot + 1) & mask {
		if id := s.table[slot] - 1; s.entries[id].hash == hash && bytes.Equal(s.State(id), state) {
			return id, false
		}
	}
	s.arena = append(s.arena, state...)
	s.entries = append(s.entries, entry{uint32(len(s.arena)), hash, parent, move})
	if s.table[slot] = int32(len(s.entries)); 2*len(s.entries) > len(s.table) {
		s.rehash(4 * len(s.table))
	}
	return int32(len(s.entries) - 1), true
}

func (s *Set) rehash(size int) {
	s.table = append(s.table[:0], make([]int32, size)...)
	mask := uint32(size - 1)
	for id, e := range s.entries {
		slot := e.hash & mask
		for s.table[slot] != 0 {
			slot = (slot + 1) & mask
		}
		s.table[slot] = int32(id + 1)
	}
}

// Path returns the moves that lead from the first state to another.
func (s *Set) Path(id int32) []machine.Move {
	moves := []machine.Move{}
	for ; s.entries[id].parent != None; id = s.entries[id].parent {
		moves = append(moves, s.entries[id].move)
	}
	slices.Reverse(moves)
	return moves
}
