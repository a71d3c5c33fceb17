package causal

import (
	"slices"

	"github.com/atomvet/atomvet/internal/cap/machine"
)

// An occurrence is an event of the failing run since the block began.
type occurrence struct {
	machine.Event
	effect
	inBlock bool
	step    int // shared by the events of a proved pair
}

// before reports whether b depends directly on a.
func (a occurrence) before(b occurrence) bool {
	switch {
	case a.Thread == b.Thread:
		return !a.inBlock && a.step <= b.step
	case a.Action == machine.Fork:
		return a.Cell == b.Thread
	}
	return a.step < b.step && a.Cell == b.Cell && a.marks&b.absorbs != 0
}

// chain replays a failing run and returns a shortest chain of dependence from
// the block, through other threads, to the event that turned it red.
func (c *checker) chain(colours *colouring, moves []machine.Move) (links []Link) {
	run := c.occurrences(colours, moves)
	last := len(run) - 1
	next := map[int]int{last: -1}
	first := -1
	for pending := []int{last}; len(pending) > 0 && first < 0; pending = pending[1:] {
		for i, o := range slices.Backward(run) {
			if _, seen := next[i]; seen || !o.before(run[pending[0]]) {
				continue
			}
			if next[i], pending = pending[0], append(pending, i); o.inBlock {
				first = i
				break
			}
		}
	}
	if first < 0 { // the interference is outside the program
		return []Link{{run[last].Node.Span(), c.describe(run[last]) + ", where threads outside the program can get in"}}
	}
	for i := first; i >= 0; i = next[i] {
		links = append(links, Link{run[i].Node.Span(), c.describe(run[i])})
	}
	return links
}

func (c *checker) occurrences(colours *colouring, moves []machine.Move) (run []occurrence) {
	s, step := &c.state, 0
	c.machine.Start(s)
	for _, move := range moves {
		if !s.Alone() {
			step++
		}
		c.machine.Step(s, move)
		// Only a step's first event can be an access.
		if t := &s.Threads[move.Thread]; s.Note&begun != 0 && len(c.machine.Events) > 0 && c.machine.Events[0].Claim == nil {
			e := c.machine.Events[0]
			if effect, counts := colours.effectOf(e, t); counts {
				run = append(run, occurrence{e, effect, t.Lineage == colours.watched.lineage, step})
			}
		}
		if colours.apply(s, c.machine.Events); s.Note&red != 0 {
			break
		}
	}
	return run
}

var verbs = map[machine.Action]string{
	machine.Read: "reads", machine.Fail: "reads", machine.Validate: "validates", machine.Write: "writes",
	machine.Acquire: "takes", machine.AcquireRead: "takes", machine.Release: "frees", machine.ReleaseRead: "frees",
}

func (c *checker) describe(o occurrence) string {
	who := "thread " + c.machine.ThreadName(o.Thread)
	if o.inBlock {
		who = "the block, in " + who + ","
	}
	switch o.Action {
	case machine.Fork:
		return who + " forks thread " + c.machine.ThreadName(o.Cell)
	case machine.CallExternal:
		return who + " calls " + externalOf(o.Event).Name
	default:
		return who + " " + verbs[o.Action] + " " + machine.Subject(o.Node)
	}
}
