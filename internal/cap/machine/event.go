package machine

import "github.com/atomvet/atomvet/internal/cap/syntax"

// A Reason says why a run cannot go on.
type Reason uint8

// The reasons. From FailedAssertion to NotANumber the program went wrong; the
// later ones are the machine's own limits, past which nothing is known.
const (
	Running Reason = iota
	FailedAssertion
	UnheldLock
	NotAnObject
	OutOfRange
	NotAFunction
	DivisionByZero
	NotANumber

	NeedsExternal
	TooDeep
	TooManyThreads
	TooMuchMemory
)

var reasons = [...]string{
	Running:         "running",
	FailedAssertion: "the assertion fails",
	UnheldLock:      "the thread frees a lock that it does not hold",
	NotAnObject:     "null, or a value of another type, is used as an object",
	OutOfRange:      "the index is out of range",
	NotAFunction:    "the value called is no function with that many parameters",
	DivisionByZero:  "division by zero",
	NotANumber:      "arithmetic on a value that is no number",
	NeedsExternal:   "the result of an external function is needed",
	TooDeep:         "the limit on nested calls was reached",
	TooManyThreads:  "the limit on forks was reached",
	TooMuchMemory:   "the limit on the memory of one state was reached",
}

func (r Reason) String() string { return reasons[r] }

// IsLimit reports whether the machine gave up, and not the program.
func (r Reason) IsLimit() bool { return r >= NeedsExternal }

// A Halt is the end of a run in the middle. The zero Halt is none.
type Halt struct {
	Reason Reason
	At     syntax.Node // may be nil
}

// An Action is what an [Event] did.
type Action uint8

// The actions.
const (
	Read Action = iota
	Write
	Fail // of a CAS, SC or VL
	Validate
	Acquire
	Release
	AcquireRead
	ReleaseRead
	Choose // also a try_acquire that failed
	Fork
	CallExternal
	Enter
	Leave         // a claim, at its normal end
	LeaveAbruptly // a claim, by break, continue or return
)

// An Event is one action of a step. Private work has none, except that claims
// are always entered and left in sight.
type Event struct {
	Action Action
	Thread int32
	Node   syntax.Node
	Cell   int32 // the location or the lock; for Fork, the new thread
	Value  Value // read, written or chosen; for Enter, true if the choice was 0 or there was none

	Var   *syntax.Var   // of an access
	Claim *syntax.Claim // entered or left
}

// Holds reports whether the event's Value is true.
func (e Event) Holds() bool { return e.Value.isTrue() }

func (m *Machine) record(action Action, thread int32, in *instruction, cell int32, value Value) {
	if m.Record {
		m.Events = append(m.Events, Event{action, thread, in.node, cell, value, in.variable, in.claim})
	}
}
