package causal

import (
	"slices"

	"github.com/atomvet/atomvet/internal/cap/machine"
	"github.com/atomvet/atomvet/internal/cap/syntax"
)

// A cell's mark has two bits, for being written and being read, in each colour.
// Grey is what a proved pair has touched so far: as it is a single step, all of
// it turns yellow if its thread does.
const (
	written = 1
	read    = 2

	blue   = 0
	yellow = 2
	grey   = 4
)

// A state's Note.
const (
	red   = 1 << iota // the block has met a yellow mark
	begun             // the run of the block to watch has been guessed
	over              // it has ended
	level             // counts entries of the same claim within it
)

// A thread's Note. Each pure block is guessed either to end normally, and is
// then skipped (it runs, but its reads and locks depend on nothing), or to be
// left abruptly, and then counts in full. A wrong guess ends the run.
const (
	isYellow = 1
	isGrey   = 2
	skipped  = 1 << 8  // counts the pure blocks that it is in and skips
	counted  = 1 << 32 // counts those around them that it must leave abruptly
)

// outside is the cell that stands for all that external functions touch.
const outside = 0

// A colouring is the rules of one search.
type colouring struct {
	*checker
	watched  pair
	abstract bool
	single   []Outcome // the kinds of proved pair that are single steps

	assumed map[Link]bool
	chain   []Link
}

func (c *checker) newColouring(watched pair, abstract bool, single ...Outcome) *colouring {
	return &colouring{checker: c, watched: watched, abstract: abstract, single: single, assumed: map[Link]bool{}}
}

func (c *colouring) guessed(claim *syntax.Claim, t *machine.Thread) bool {
	return c.watched == pair{claim, t.Lineage} || c.abstract && c.Pure[claim]
}

func (c *colouring) uninterrupted(claim *syntax.Claim, t *machine.Thread) bool {
	return slices.Contains(c.single, c.proved[pair{claim, t.Lineage}])
}

// failed reports whether the block is red, and no guess that led there can still prove wrong.
func failed(s *machine.State) bool {
	if s.Note&red == 0 {
		return false
	}
	for i := range s.Threads {
		if s.Threads[i].Note >= skipped {
			return false
		}
	}
	return true
}

// apply colours s by the events of a step, and reports whether the run is of further use.
func (c *colouring) apply(s *machine.State, events []machine.Event) bool {
	for _, e := range events {
		t := &s.Threads[e.Thread]
		switch {
		case e.Claim == nil:
			if effect, counts := c.effectOf(e, t); counts && s.Note&(begun|red) == begun {
				c.colour(s, e, effect)
			}
		case c.watched == pair{e.Claim, t.Lineage}:
			if !watch(s, e) {
				return false
			}
		case c.abstract && c.Pure[e.Claim]:
			if !c.guessPure(t, e) {
				return false
			}
		}
	}
	if !s.Alone() && len(c.proved) > 0 {
		settleGrey(s, false)
	}
	return true
}

func watch(s *machine.State, e machine.Event) bool {
	switch watching := s.Note&(begun|over) == begun; {
	case e.Action == machine.Enter && e.Holds():
		if s.Note&begun != 0 {
			return false
		}
		s.Note = begun
	case !watching:
	case e.Action == machine.Enter:
		s.Note += level
	case s.Note >= level:
		s.Note -= level
	default:
		s.Note |= over
		return s.Note&red != 0
	}
	return true
}

func skipping(t *machine.Thread) bool { return t.Note%counted >= skipped }

func (c *colouring) guessPure(t *machine.Thread, e machine.Event) bool {
	switch {
	case e.Action == machine.Enter && e.Holds():
		t.Note += skipped
	case e.Action == machine.Enter:
		t.Note += counted
		return !skipping(t)
	case !skipping(t):
		t.Note -= counted
		return e.Action == machine.LeaveAbruptly
	default:
		t.Note -= skipped
		c.assumed[Link{e.Claim.Keyword, "a pure block that ends normally is skipped"}] = true
		return skipping(t) || e.Action == machine.Leave
	}
	return true
}

// An effect says what an event depends on and what will depend on it, in the
// bits written and read. Freeing a lock depends on nothing and taking one marks
// nothing, since no other thread can touch it in between.
type effect struct {
	absorbs, marks uint8
	divisible      bool // the event is itself two steps
}

var effects = [...]effect{
	machine.Read:        {absorbs: written, marks: read},
	machine.Fail:        {absorbs: written, marks: read},
	machine.Validate:    {absorbs: written, marks: read},
	machine.Write:       {absorbs: written | read, marks: written},
	machine.Acquire:     {absorbs: written | read},
	machine.Release:     {marks: written},
	machine.AcquireRead: {absorbs: written},
	machine.ReleaseRead: {marks: read},
	machine.Choose:      {},
	machine.Fork:        {},
}

func (c *colouring) effectOf(e machine.Event, t *machine.Thread) (_ effect, counts bool) {
	switch {
	case skipping(t) && e.Action != machine.Write && e.Action != machine.Fork:
		return effect{}, false
	case c.abstract && c.Unstable[e.Var]:
		c.assumed[Link{e.Var.NameAt, "the value of the unstable " + e.Var.Name + " does not matter"}] = true
		return effect{}, false
	case e.Action == machine.CallExternal:
		return c.externalEffect(externalOf(e)), true
	}
	return effects[e.Action], true
}

func externalOf(e machine.Event) *syntax.Func {
	if call, direct := e.Node.(*syntax.Call); direct {
		return call.Func
	}
	f, _ := e.Node.(*syntax.Func)
	return f
}

var externalEffects = [...]effect{
	syntax.BothMover:  {},
	syntax.RightMover: effects[machine.Acquire],
	syntax.LeftMover:  effects[machine.Release],
	syntax.Atomic:     effects[machine.Write],
}

func (c *colouring) externalEffect(f *syntax.Func) effect {
	kind, trusted := c.Trusted[f]
	if !trusted {
		return effect{absorbs: written | read, marks: written, divisible: true}
	}
	c.assumed[Link{f.NameAt, "the external function " + f.Name + " is trusted to be " + kind.String()}] = true
	return externalEffects[kind]
}

func (c *colouring) colour(s *machine.State, e machine.Event, effect effect) {
	t := &s.Threads[e.Thread]
	inBlock := t.Lineage == c.watched.lineage
	mark := &s.Marks[outside]
	if e.Action != machine.Fork {
		mark = &s.Marks[e.Cell]
	}
	meetsBlue, meetsYellow := *mark>>blue&effect.absorbs != 0, *mark>>yellow&effect.absorbs != 0
	var child uint64
	switch {
	case inBlock:
		// What is outside the program has threads of its own.
		if meetsYellow || e.Action == machine.CallExternal && (meetsBlue || effect.divisible) {
			s.Note |= red
		}
		*mark |= effect.marks << blue
		child = isYellow
	case meetsBlue || meetsYellow || t.Note&isYellow != 0:
		t.Note |= isYellow
		*mark |= effect.marks << yellow
		child = isYellow
		settleGrey(s, true)
	case s.Alone():
		*mark |= effect.marks << grey
		child = isGrey
	}
	if e.Action == machine.Fork {
		s.Threads[e.Cell].Note |= child
	}
}

// settleGrey turns all that is grey yellow, or else colourless.
func settleGrey(s *machine.State, toYellow bool) {
	for i, mark := range s.Marks {
		if s.Marks[i] = mark % (1 << grey); toYellow {
			s.Marks[i] |= mark >> grey << yellow
		}
	}
	for i := range s.Threads {
		t := &s.Threads[i]
		if t.Note&isGrey != 0 && toYellow {
			t.Note |= isYellow
		}
		t.Note &^= isGrey
	}
}
