package machine

import "github.com/atomvet/atomvet/internal/cap/syntax"

// fuel bounds the private work of one step, so that a thread that loops by
// itself passes through states like any other.
const fuel = 2048

// Choices returns the number of ways in which a thread can step: 0 if it has
// ended or is blocked.
func (m *Machine) Choices(s *State, thread int32) int32 {
	t := &s.Threads[thread]
	if t.Ended() {
		return 0
	}
	return m.choices(s, t, &m.code[t.frame().pc])
}

func (m *Machine) choices(s *State, t *Thread, in *instruction) int32 {
	twoIf := func(b bool) int32 { return 1 + int32(syntax.Truth(b)) }
	switch in.op {
	case opJumpUnless:
		return twoIf(t.peek(0).kind == unknown)
	case opElement:
		if t.peek(0).kind == unknown {
			return in.a
		}
	case opEnter:
		return twoIf(m.Guessed != nil && m.Guessed(in.claim, t))
	case opChoose:
		return 2
	case opAwait:
		return int32(syntax.Truth(s.Threads[1].Ended() || len(s.Threads) > 1+len(m.roots)))
	case opCAS, opSC, opVL:
		return twoIf(m.ignoreValues)
	case opTryAcquire:
		return twoIf(s.available(*t.peek(0), false))
	case opAcquire, opAcquireRead, opSynchronize:
		if !t.reenters(in) && !s.available(*t.peek(0), in.op == opAcquireRead) {
			return 0
		}
	default:
	}
	return 1
}

// beginsStep reports whether other threads must get a turn before in.
func (m *Machine) beginsStep(s *State, t *Thread, in *instruction) bool {
	switch in.op {
	case opFork:
		return true
	case opExternal:
		return m.ignoreValues
	case opLoad, opLL, opVL, opStore, opInitialise, opSC, opCAS:
		if s.contended(*t.peek(operandsAbove(in.op)), in.variable) {
			return true
		}
	case opAcquire, opAcquireRead, opTryAcquire, opSynchronize, opRelease, opReleaseRead:
		if !t.reenters(in) && s.shared(*t.peek(0)) {
			return true
		}
	case opUnsynchronize:
		return s.shared(*t.slot(in.a))
	default:
	}
	return m.choices(s, t, in) != 1
}

// run executes a thread's instructions up to the start of its next step. If
// stepping is false, that may be the first. An instruction that cannot be
// executed changes nothing, so going wrong can be left for a step of its own.
func (m *Machine) run(s *State, move Move, stepping bool) Halt {
	start := m.Work
	for first := stepping; ; first, move.Choice = false, 0 {
		t := &s.Threads[move.Thread]
		if t.Ended() {
			return Halt{}
		}
		f := t.frame()
		in := &m.code[f.pc]
		if !first && (in.op >= firstStepOp && m.beginsStep(s, t, in) ||
			(in.op == opJump || in.op == opCall) && m.Work-start > fuel) {
			return Halt{}
		}
		m.Work++
		f.pc++
		if reason := m.execute(s, t, in, move); reason != Running {
			if f.pc--; first {
				return Halt{reason, in.node}
			}
			return Halt{}
		}
	}
}

// execute does what in says. The frame's pc is already past it.
func (m *Machine) execute(s *State, t *Thread, in *instruction, move Move) Reason {
	switch in.op {
	case opConstant:
		t.push(m.constants[in.a])
	case opDrop:
		t.drop(1)
	case opDuplicate:
		t.push(*t.peek(0))
	case opGet:
		t.push(*t.slot(in.a))
	case opSet:
		*t.slot(in.a) = t.pop()
	case opUnary, opBinary:
		return m.operate(t, in)
	case opJump:
		t.frame().pc = in.a
	case opJumpUnless:
		if !t.pop().isTrue() || move.Choice == 1 {
			t.frame().pc = in.a
		}
	case opChoose:
		t.push(truth(move.Choice == 0))
		m.record(Choose, move.Thread, in, 0, *t.peek(0))
	case opAssert:
		if !t.peek(0).isTrue() {
			return FailedAssertion
		}
		t.drop(1)
	case opGlobal, opOwn, opField, opElement:
		return m.locate(s, t, in, move.Choice)
	case opNew, opClosure:
		return m.create(s, t, in)
	case opKeep:
		s.heap[in.a] = t.pop()
	case opLoad, opLL, opVL, opStore, opInitialise, opSC, opCAS:
		return m.access(s, t, in, move)
	case opAcquire, opAcquireRead, opTryAcquire, opSynchronize:
		return m.acquire(s, t, in, move)
	case opRelease, opReleaseRead, opUnsynchronize:
		return m.release(s, t, in, move)
	default:
		return m.control(s, t, in, move)
	}
	return Running
}

func (m *Machine) operate(t *Thread, in *instruction) (reason Reason) {
	var result Value
	if in.op == opUnary {
		result, reason = unary(syntax.Token(in.a), *t.peek(0))
	} else if result, reason = m.binary(syntax.Token(in.a), *t.peek(1), *t.peek(0)); reason == Running {
		t.drop(1)
	}
	if reason == Running {
		*t.peek(0) = result
	}
	return reason
}
