// Package machine runs CAP programs one step of one thread at a time.
//
// It is the language's semantics and shares nothing with the rules, so that it
// can serve as their oracle. Memory is sequentially consistent.
//
// A step is one action that another thread could notice or affect (a shared
// access, a lock operation, a fork), or one choice, or going wrong, together
// with the thread's private work up to the next such action. Private work
// commutes with everything, so no behaviour is lost by not interleaving it.
package machine

import (
	"github.com/atomvet/atomvet/internal/cap/syntax"
	"github.com/atomvet/atomvet/internal/source"
)

// Limits keep each state finite. A step that would pass one halts.
type Limits struct {
	Depth int // calls in progress in one thread
	Forks int // in one run
}

// maxCells limits the memory of one state.
const maxCells = 1 << 23

// A Machine steps the states of one program. It is not safe for concurrent use.
type Machine struct {
	Limits Limits

	// Uninterrupted selects the claims during which no other thread may step.
	// It may be nil.
	Uninterrupted func(claim *syntax.Claim, t *Thread) bool
	// Guessed selects the claims whose entry is a step with two choices, which
	// mean nothing to the machine. It may be nil.
	Guessed func(claim *syntax.Claim, t *Thread) bool

	// Record makes Step leave what happened in Events.
	Record bool
	Events []Event
	// Work measures the time spent, in instructions run or the like.
	Work int

	*image
	ignoreValues bool
	extras       []extra
	setup        int32 // the function that thread 0 runs
	roots        []root
	lineages     map[birth]int32
	encoder      encoder
}

// New compiles a program for runs with real values.
func New(program *syntax.Program, limits Limits) (*Machine, error) {
	var cells int32
	for _, v := range program.Globals {
		if cells += cellCount(v); cells > maxCells/2 {
			return nil, source.Errorf(v.NameAt, "with %s, the globals pass the limit of %d values for a program that is run", v.Name, maxCells/2)
		}
	}
	m := &Machine{Limits: limits, image: compile(program)}
	m.Load(nil)
	return m, nil
}

// NewIgnoringValues compiles a program for runs in which computed and stored
// numbers are unknown, and a test of one goes either way. References are kept.
// Each real run has a counterpart that makes the same accesses.
func NewIgnoringValues(program *syntax.Program, limits Limits) (*Machine, error) {
	m, err := New(program, limits)
	if err == nil {
		m.ignoreValues, m.lineages = true, map[birth]int32{}
	}
	return m, err
}

// Program returns the program that m runs.
func (m *Machine) Program() *syntax.Program { return m.program }

// Start makes s the first state. Thread 0 runs the initialisers and then starts
// the others; it has ended already unless it must choose, block or go wrong.
func (m *Machine) Start(s *State) {
	s.heap, s.Marks, s.Threads, s.alone, s.Note = s.heap[:0], s.Marks[:0], s.Threads[:0], nobody, 0
	m.Events = m.Events[:0]
	m.allocate(s, globalsShape)
	m.spawn(s, Value{kind: function, n: int64(m.setup)}, m.bareEntry, 0)
	m.settle(s, 0)
}

// A Move is a step of one thread. Choice picks among its ways to go on: for a
// step that gives true or false, 0 is true.
type Move struct {
	Thread, Choice int32
}

// Moves appends the moves that s allows.
func (m *Machine) Moves(s *State, moves []Move) []Move {
	m.Work += len(s.Threads) * len(s.Threads) / 16
	for i := range int32(len(s.Threads)) {
		if s.alone == nobody || s.alone == i {
			for choice := range m.Choices(s, i) {
				moves = append(moves, Move{i, choice})
			}
		}
	}
	return moves
}

// Step makes one of the Moves of s. After a halt, s has no meaning.
func (m *Machine) Step(s *State, move Move) Halt {
	m.Events = m.Events[:0]
	started := len(s.Threads)
	if s.Threads[move.Thread].depth > 0 {
		s.alone = move.Thread
	}
	halt := m.run(s, move, true)
	m.settle(s, started)
	return halt
}

// settle takes new threads to their first step.
func (m *Machine) settle(s *State, from int) {
	for i := from; i < len(s.Threads); i++ {
		m.run(s, Move{Thread: int32(i)}, false)
	}
}

// Next returns the source of a thread's next step, or nil if it has none.
func (m *Machine) Next(t *Thread) syntax.Node {
	if t.Ended() {
		return nil
	}
	return m.code[t.frame().pc].node
}
