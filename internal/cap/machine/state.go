package machine

const nobody = -1

// A State is the memory and the threads of a run. The zero State is ready for
// Start, Decode or CopyFrom, which reuse its storage.
type State struct {
	Threads []Thread // in the order they started
	// Marks has a byte for each cell if values are ignored. Marks and Notes
	// belong to the machine's user, and are part of the state.
	Marks []uint8
	Note  uint64

	heap  []Value // objects end to end, the globals first
	alone int32   // the thread that is inside an uninterrupted claim, or nobody
}

// A Thread is one thread of a [State].
type Thread struct {
	Note uint64
	// Lineage is the same for the same thread in every run, if values are ignored.
	Lineage int32

	stack  []Value // the slots and operands of each frame
	frames []frame
	holds  []hold
	links  []link
	own    Value // the object of its thread-locals
	forks  int32 // how many it has made, if values are ignored

	depth     int32 // uninterrupted claims entered and not left
	outermost int32 // the Index of the first of them
	committed bool  // since entering it, the thread changed something that others can see
}

type frame struct {
	pc   int32 // in a caller, of the call
	base int32 // of its slots in the stack
}

// A birth names a thread by its parent's lineage and its place among the children.
type birth struct{ parent, ordinal int32 }

// Ended reports whether the thread has run to its end.
func (t *Thread) Ended() bool { return len(t.frames) == 0 }

func (t *Thread) frame() *frame { return &t.frames[len(t.frames)-1] }

func (t *Thread) push(v Value) { t.stack = append(t.stack, v) }

// peek returns the operand that has depth others above it.
func (t *Thread) peek(depth int32) *Value { return &t.stack[int32(len(t.stack))-1-depth] }

func (t *Thread) drop(count int32) { t.stack = t.stack[:int32(len(t.stack))-count] }

func (t *Thread) pop() Value {
	v := *t.peek(0)
	t.drop(1)
	return v
}

func (t *Thread) slot(index int32) *Value { return &t.stack[t.frame().base+index] }

// Ended reports whether every thread has.
func (s *State) Ended() bool {
	for i := range s.Threads {
		if !s.Threads[i].Ended() {
			return false
		}
	}
	return true
}

// Alone reports whether a thread has begun an uninterrupted claim and not left it.
func (s *State) Alone() bool { return s.alone != nobody }

// Committed returns the Index of the uninterrupted claim that is under way, if
// it has changed something that other threads can see.
func (s *State) Committed() (claim int, ok bool) {
	if s.alone == nobody {
		return 0, false
	}
	t := &s.Threads[s.alone]
	return int(t.outermost), t.committed
}

// CopyFrom makes s equal to other.
func (s *State) CopyFrom(other *State) {
	s.heap = append(s.heap[:0], other.heap...)
	s.Marks = append(s.Marks[:0], other.Marks...)
	s.alone, s.Note, s.Threads = other.alone, other.Note, s.Threads[:0]
	for i := range other.Threads {
		from, t := &other.Threads[i], s.addThread()
		t.stack = append(t.stack, from.stack...)
		t.frames = append(t.frames, from.frames...)
		t.holds = append(t.holds, from.holds...)
		t.links = append(t.links, from.links...)
		t.Note, t.Lineage, t.own, t.forks = from.Note, from.Lineage, from.own, from.forks
		t.depth, t.outermost, t.committed = from.depth, from.outermost, from.committed
	}
}

// addThread appends an empty thread, with the storage of an earlier one if it can.
func (s *State) addThread() *Thread {
	if len(s.Threads) == cap(s.Threads) {
		s.Threads = append(s.Threads, Thread{})
	} else {
		s.Threads = s.Threads[:len(s.Threads)+1]
	}
	t := &s.Threads[len(s.Threads)-1]
	t.stack, t.frames, t.holds, t.links = t.stack[:0], t.frames[:0], t.holds[:0], t.links[:0]
	t.Note, t.Lineage, t.own, t.forks = 0, 0, Value{}, 0
	t.depth, t.outermost, t.committed = 0, 0, false
	return t
}

// Size returns the number of cells of memory, garbage included.
func (s *State) Size() int { return len(s.heap) }
