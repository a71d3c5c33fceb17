package machine

import "slices"

// A hold is a lock that a thread has. Any object can serve as a lock. There is
// no count: a synchronized remembers whether it was the one that took the lock.
type hold struct {
	object  int32
	reading bool
	recent  bool // it was taken inside the uninterrupted claim that is under way
}

func (t *Thread) holding(lock Value, reading bool) int {
	if lock.kind != reference {
		return -1
	}
	for i, h := range slices.Backward(t.holds) {
		if h.object == int32(lock.n) && h.reading == reading {
			return i
		}
	}
	return -1
}

// available reports whether taking a lock would not block. It may still go wrong.
func (s *State) available(lock Value, reading bool) bool {
	for i := range s.Threads {
		t := &s.Threads[i]
		if len(t.holds) > 0 && (t.holding(lock, false) >= 0 || !reading && t.holding(lock, true) >= 0) {
			return false
		}
	}
	return true
}

func (t *Thread) reenters(in *instruction) bool {
	return in.op == opSynchronize && t.holding(*t.peek(0), false) >= 0
}

func (m *Machine) acquire(s *State, t *Thread, in *instruction, move Move) Reason {
	lock := *t.peek(0)
	if lock.kind != reference {
		return notAnObject(lock)
	}
	takes := !t.reenters(in) && (in.op != opTryAcquire || move.Choice == 0 && s.available(lock, false))
	t.drop(1)
	switch {
	case in.op == opTryAcquire:
		if t.push(truth(takes)); !takes {
			m.record(Choose, move.Thread, in, 0, truth(false))
		}
	case in.op == opSynchronize && takes:
		*t.slot(in.a) = lock
	case in.op == opSynchronize:
		*t.slot(in.a) = Value{}
	}
	if !takes {
		return Running
	}
	action := Acquire
	if in.op == opAcquireRead {
		action = AcquireRead
	}
	t.holds = append(t.holds, hold{int32(lock.n), action == AcquireRead, t.depth > 0})
	if s.shared(lock) {
		m.record(action, move.Thread, in, lock.cell(), lock)
	}
	return Running
}

func (m *Machine) release(s *State, t *Thread, in *instruction, move Move) Reason {
	var lock Value
	if in.op == opUnsynchronize {
		lock = *t.slot(in.a)
	} else {
		lock = *t.peek(0)
	}
	i := t.holding(lock, in.op == opReleaseRead)
	switch {
	case i >= 0:
	case in.op == opUnsynchronize && (!lock.isTrue() || in.b == 1):
		return Running
	case lock.kind != reference:
		return notAnObject(lock)
	default:
		return UnheldLock
	}
	if in.op != opUnsynchronize {
		t.drop(1)
	}
	if !t.holds[i].recent {
		t.commit()
	}
	t.holds = slices.Delete(t.holds, i, i+1)
	action := Release
	if in.op == opReleaseRead {
		action = ReleaseRead
	}
	if s.shared(lock) {
		m.record(action, move.Thread, in, lock.cell(), lock)
	}
	return Running
}
