package machine

import "slices"

// control executes the instructions for calls, threads and claims.
func (m *Machine) control(s *State, t *Thread, in *instruction, move Move) Reason {
	switch in.op {
	case opCall:
		return m.call(s, t, in)
	case opReturn:
		result := t.pop()
		t.stack, t.frames = t.stack[:t.frame().base], t.frames[:len(t.frames)-1]
		t.push(result)
		t.frame().pc++
	case opBreakOut:
		t.frames = t.frames[:len(t.frames)-1]
		caller := t.frame()
		call := &m.code[caller.pc]
		t.stack, caller.pc = t.stack[:caller.base+call.slots], call.b
	case opExternal:
		return m.callExternal(t, in, move)
	case opFork, opStart:
		return m.fork(s, t, in, move)
	case opEnd:
		t.stack, t.frames, t.links, t.own, t.forks = t.stack[:0], t.frames[:0], t.links[:0], Value{}, 0
	case opAwait: // it is passed only once it may be
	case opEnter:
		m.enter(t, in, move)
	case opLeave:
		m.leave(s, t, in, move)
	default:
	}
	return Running
}

func (m *Machine) call(s *State, t *Thread, in *instruction) Reason {
	callee := *t.peek(in.a)
	index, captured := int32(callee.n), []Value(nil)
	switch {
	case callee.kind == function && callee.n == idleFunction:
		t.drop(in.a)
		*t.peek(0) = Value{}
		return Running
	case callee.kind == unknown:
		return NeedsExternal
	case callee.kind == reference && m.shapeOf(s, callee).function != noFunction:
		closure := m.shapeOf(s, callee)
		index, captured = closure.function, s.heap[callee.n+1:callee.n+int64(closure.size)]
	case callee.kind != function:
		return NotAFunction
	}
	r := &m.routines[index]
	if r.parameters != in.a {
		return NotAFunction
	}
	if len(t.frames) > m.Limits.Depth || m.ignoreValues && t.recurs() {
		return TooDeep
	}
	base := len(t.stack) - int(in.a) - 1
	t.stack = append(slices.Delete(t.stack, base, base+1), captured...)
	for len(t.stack) < base+int(r.slots) {
		t.push(Value{})
	}
	t.frame().pc--
	t.frames = append(t.frames, frame{r.entry, int32(base)})
	return Running
}

// recurs reports whether the call just passed is also in progress further out.
func (t *Thread) recurs() bool {
	call := t.frame().pc - 1
	return slices.ContainsFunc(t.frames[:len(t.frames)-1], func(f frame) bool { return f.pc == call })
}

func (m *Machine) callExternal(t *Thread, in *instruction, move Move) Reason {
	var result Value
	if m.ignoreValues {
		result.kind = unknown
		m.record(CallExternal, move.Thread, in, 0, result)
	} else if in.b == 1 {
		return NeedsExternal
	}
	t.drop(in.a)
	t.push(result)
	return Running
}

func (m *Machine) fork(s *State, t *Thread, in *instruction, move Move) Reason {
	if in.op == opFork && len(s.Threads) > m.Limits.Forks+len(m.roots) {
		return TooManyThreads
	}
	if !m.fits(s, threadLocalsShape) {
		return TooMuchMemory
	}
	body := t.pop()
	m.publish(s, Value{kind: reference})
	m.publish(s, body)
	t.commit()
	var lineage int32
	if m.ignoreValues {
		born := birth{t.Lineage, t.forks}
		if t.forks++; m.lineages[born] == 0 {
			m.lineages[born] = int32(len(m.lineages)) + 1
		}
		lineage = m.lineages[born]
	}
	if in.op == opFork {
		m.record(Fork, move.Thread, in, int32(len(s.Threads)), body)
	}
	m.spawn(s, body, m.entry, lineage)
	return Running
}

func (m *Machine) spawn(s *State, body Value, pc, lineage int32) {
	t := s.addThread()
	t.Lineage, t.frames = lineage, append(t.frames, frame{pc: pc})
	t.push(body)
	if m.shapes[threadLocalsShape].size > 1 {
		t.own = m.allocate(s, threadLocalsShape)
	}
}

func (m *Machine) enter(t *Thread, in *instruction, move Move) {
	m.record(Enter, move.Thread, in, 0, truth(move.Choice == 0))
	if m.Uninterrupted != nil && m.Uninterrupted(in.claim, t) {
		if t.depth++; t.depth == 1 {
			t.outermost = int32(in.claim.Index)
		}
	}
}

func (m *Machine) leave(s *State, t *Thread, in *instruction, move Move) {
	m.record(Leave+Action(in.a), move.Thread, in, 0, Value{})
	if m.Uninterrupted == nil || !m.Uninterrupted(in.claim, t) {
		return
	}
	if t.depth--; t.depth > 0 {
		return
	}
	if s.alone == move.Thread {
		s.alone = nobody
	}
	t.outermost, t.committed = 0, false
	for i := range t.holds {
		t.holds[i].recent = false
	}
}

func (t *Thread) commit() { t.committed = t.depth > 0 }
