package causal

import (
	"slices"

	"github.com/atomvet/atomvet/internal/cap/machine"
	"github.com/atomvet/atomvet/internal/cap/stateset"
	"github.com/atomvet/atomvet/internal/cap/syntax"
)

// bytesPerState is the size of state that counts as one state more.
const bytesPerState = 512

// survey finds the threads that run each claim, unless the program's states
// cannot all be listed. It goes depth first, to meet a limit soon if there is one.
func (c *checker) survey() (runners map[*syntax.Claim]map[int32]bool, cut Outcome) {
	runners, c.budget = map[*syntax.Claim]map[int32]bool{}, c.States
	note := func(s *machine.State) {
		for _, e := range c.machine.Events {
			if e.Action == machine.Enter {
				if runners[e.Claim] == nil {
					runners[e.Claim] = map[int32]bool{}
				}
				runners[e.Claim][s.Threads[e.Thread].Lineage] = true
			}
		}
	}
	c.start()
	note(&c.state)
	for pending := []int32{0}; len(pending) > 0; {
		id := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if !c.visit(id) {
			return nil, Budget
		}
		for _, move := range slices.Backward(c.moves) {
			if reason := c.step(move); reason.IsLimit() {
				return nil, outcomeAt(reason)
			} else if reason != machine.Running {
				continue
			}
			note(&c.next)
			if to, added := c.states.Add(c.machine.Encode(&c.next), id, move); added {
				pending = append(pending, to)
			}
		}
	}
	return runners, ""
}

// search returns "" if it has seen every coloured state and none fails. It goes
// breadth first, for a short chain.
func (c *checker) search(colours *colouring) Outcome {
	c.machine.Guessed, c.machine.Uninterrupted = colours.guessed, colours.uninterrupted
	c.start()
	for id := int32(0); int(id) < c.states.Len(); id++ {
		if !c.visit(id) {
			return Budget
		}
		for _, move := range c.moves {
			if reason := c.step(move); reason.IsLimit() {
				return outcomeAt(reason)
			} else if reason != machine.Running || !colours.apply(&c.next, c.machine.Events) {
				continue
			}
			if failed(&c.next) {
				colours.chain = c.chain(colours, append(c.states.Path(id), move))
				return Interfered
			}
			c.states.Add(c.machine.Encode(&c.next), id, move)
		}
	}
	return ""
}

func (c *checker) start() {
	c.states.Reset()
	c.machine.Start(&c.state)
	c.states.Add(c.machine.Encode(&c.state), stateset.None, machine.Move{})
}

// visit makes a stored state the current one, if the budget allows.
func (c *checker) visit(id int32) bool {
	data := c.states.State(id)
	if c.budget -= 1 + len(data)/bytesPerState; c.budget < 0 || id%1024 == 0 && c.stopped() {
		return false
	}
	c.machine.Decode(&c.state, data)
	c.moves = c.machine.Moves(&c.state, c.moves[:0])
	// A test of an unknown index of a long array has as many successors.
	c.budget -= len(c.moves) * len(data) / (64 * bytesPerState)
	return c.budget >= 0
}

func (c *checker) step(move machine.Move) machine.Reason {
	if c.states.Full() {
		return machine.TooMuchMemory
	}
	c.next.CopyFrom(&c.state)
	return c.machine.Step(&c.next, move).Reason
}

func outcomeAt(limit machine.Reason) Outcome {
	switch limit {
	case machine.TooDeep:
		return Recursion
	case machine.TooManyThreads:
		return UnboundedFork
	case machine.NeedsExternal:
		return External
	default:
		return Budget
	}
}
