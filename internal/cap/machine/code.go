package machine

import "github.com/atomvet/atomvet/internal/cap/syntax"

type opcode uint8

// The instructions of a stack machine. The comments give operands, top last.
const (
	opConstant opcode = iota // pushes constants[a]
	opDrop
	opDuplicate
	opGet      // pushes slot a
	opSet      // value: into slot a
	opUnary    // x: operator a
	opBinary   // x y: operator a
	opJump     // to a
	opGlobal   // pushes the address of cell a of the globals
	opOwn      // pushes the address of cell a of the thread-locals
	opField    // object: the address of its cell a, if it has shape b
	opNew      // pushes an object of shape a
	opClosure  // b boxes: a closure of shape a
	opCall     // a arguments, above the callee; the callee's break goes to b
	opReturn   // result
	opBreakOut // ends the function abruptly
	opAssert   // condition
	opKeep     // value: into cell a of the globals, for the outcome only
	opLeave    // the claim; abruptly if a is 1
	opEnd      // of the thread

	// The rest may begin a step.
	opJumpUnless // condition: to a
	opElement    // address index: the element's address; b is 1 + the slot that held the index, or 0
	opEnter      // the claim
	opChoose
	opAwait      // blocks until thread 1 has forked or ended
	opFork       // function
	opStart      // function: like opFork, but from the setup and never a step
	opExternal   // a arguments; b is 1 if the result is used
	opLoad       // address; b is 1 if the value is an index
	opLL         // address
	opVL         // address
	opStore      // address value
	opInitialise // address value: into every element
	opSC         // address value
	opCAS        // address old new
	opAcquire    // lock
	opAcquireRead
	opTryAcquire
	opSynchronize // lock: acquires it unless it is held; slot a becomes the lock if so, else null
	opRelease
	opReleaseRead
	opUnsynchronize // frees the lock in slot a, if any; b is 1 if it need not be held

	firstStepOp = opJumpUnless
)

type instruction struct {
	op   opcode
	a, b int32
	// live has a bit for each of the first 64 slots that may yet be read.
	live     uint64
	slots    int32 // of the function that it is in
	node     syntax.Node
	variable *syntax.Var
	claim    *syntax.Claim
}

// A routine is compiled code. Its slots are its parameters, the boxes of the
// variables it captures, and then its locals.
type routine struct {
	entry, parameters, slots int32
}

// An image is a compiled program. The code of a client follows the rest, and
// is replaced by the next client's.
type image struct {
	program   *syntax.Program
	code      []instruction
	routines  []routine // the program's functions by Index, then made-up ones
	constants []Value
	texts     []string
	shapes    []shape
	offsets   []int32 // of each variable in its object, by Index

	constructors []int32 // routines, by the struct's Index
	gates        map[*syntax.Func]int32
	initialiser  int32 // the routine that initialises the globals
	// A thread starts at one of these with its function on the stack.
	entry, bareEntry int32

	// The sizes before any client.
	fixed struct{ code, routines, constants, globals int }
}

// markLiveSlots fills in live for one routine's code, which starts at entry.
// A dead slot is left out of an encoded state, so fewer states differ.
func markLiveSlots(code []instruction, entry int32) {
	for changed := true; changed; {
		changed = false
		for pc := int32(len(code)) - 1; pc >= entry; pc-- {
			if live := liveBefore(code, pc); live != code[pc].live {
				code[pc].live, changed = live, true
			}
		}
	}
}

func liveBefore(code []instruction, pc int32) uint64 {
	switch in := &code[pc]; in.op {
	case opReturn, opBreakOut, opEnd:
		return 0
	case opJump:
		return code[in.a].live
	case opJumpUnless:
		return code[in.a].live | code[pc+1].live
	case opCall:
		return code[in.b].live | code[pc+1].live
	case opGet, opUnsynchronize:
		return code[pc+1].live | 1<<in.a
	case opSet, opSynchronize:
		return code[pc+1].live &^ (1 << in.a)
	default:
		return code[pc+1].live
	}
}
