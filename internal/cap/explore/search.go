package explore

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/atomvet/atomvet/internal/cap/machine"
	"github.com/atomvet/atomvet/internal/cap/stateset"
	"github.com/atomvet/atomvet/internal/cap/syntax"
)

// Why a search is cut short, beside the machine's own limits.
const (
	outOfStates      = "the budget of states was spent"
	interrupted      = "the search was interrupted"
	tooManyArguments = "a function has too many combinations of arguments to try all"
)

const (
	// workPerState is the most work that is usual for a state. A search that
	// takes more is charged by its work, so that the budget bounds its time.
	workPerState = 256
	// longestStride bounds the steps of an uninterrupted claim that are taken
	// without storing a state, so that a loop in it is noticed.
	longestStride = 24
)

// A searcher runs breadth-first searches of the machine's current client.
type searcher struct {
	machine      *machine.Machine
	free, serial *stateset.Set
	totals       Totals

	shouldStop func() bool
	nextPoll   int
	stopped    bool

	selected     []bool // the uninterrupted claims, by Index
	state, next  machine.State
	moves, inner []machine.Move
}

// A goal is the task of one search.
type goal struct {
	serial []*syntax.Claim // the uninterrupted claims
	wanted *runs           // if not nil, stop once all its outcomes are found
	limit  int
}

// runs is what one search found.
type runs struct {
	states   *stateset.Set
	serial   []*syntax.Claim
	outcomes []ending // shortest first
	has      map[string]bool
	failures []ending
	stuck    []*syntax.Claim // those that may not finish once they have committed
	foundAll bool
	cut      string
}

// An ending is the run that leads to a stored state and then makes more moves.
type ending struct {
	state     int32
	more      []machine.Move
	outcome   string
	assertion syntax.Node
}

func newSearcher(m *machine.Machine, shouldStop func() bool) *searcher {
	s := &searcher{machine: m, free: stateset.New(), serial: stateset.New(), shouldStop: shouldStop}
	s.selected = make([]bool, len(m.Program().Claims))
	m.Uninterrupted = func(claim *syntax.Claim, _ *machine.Thread) bool { return s.selected[claim.Index] }
	return s
}

func (s *searcher) uninterrupt(claims []*syntax.Claim) {
	clear(s.selected)
	for _, claim := range claims {
		s.selected[claim.Index] = true
	}
}

func (s *searcher) spent() int { return max(s.totals.States, s.machine.Work/workPerState) }

// charge counts work that is not the machine's.
func (s *searcher) charge(work int) { s.machine.Work += work }

// mayGoOn reports whether less than end is spent, and nobody asked to stop.
func (s *searcher) mayGoOn(end int) bool {
	spent := s.spent()
	if spent >= s.nextPoll && !s.stopped {
		s.nextPoll, s.stopped = spent+4096, s.shouldStop()
	}
	return spent < end && !s.stopped
}

func (s *searcher) search(states *stateset.Set, g goal) *runs {
	m, end := s.machine, s.spent()+g.limit
	found := &runs{states: states, serial: g.serial, has: map[string]bool{}}
	var commits commitGraph
	var missing int
	if g.wanted != nil {
		missing = len(g.wanted.outcomes)
	}
	s.uninterrupt(g.serial)
	states.Reset()
	if states == s.serial {
		defer func() { s.totals.Compared += states.Len() }()
	}
	m.Start(&s.state)
	states.Add(m.Encode(&s.state), stateset.None, machine.Move{})
	s.totals.States++
	for id := int32(0); int(id) < states.Len(); id++ {
		if !s.mayGoOn(end) || states.Len() > g.limit || states.Full() {
			found.cut = outOfStates
			return found
		}
		m.Decode(&s.state, states.State(id))
		if !s.state.Ended() {
			s.expand(found, id, &commits)
		} else if outcome, isNew := found.addOutcome(m.Outcome(&s.state), id, nil); isNew && g.wanted != nil && g.wanted.has[outcome] {
			if missing--; missing == 0 {
				found.foundAll = true
				return found
			}
		}
	}
	for _, index := range commits.stuckClaims() {
		found.stuck = append(found.stuck, m.Program().Claims[index])
	}
	return found
}

// expand adds the successors of the current state.
func (s *searcher) expand(found *runs, id int32, commits *commitGraph) {
	claim, committed := s.state.Committed()
	if committed {
		commits.add(id, claim)
	}
	s.moves = s.machine.Moves(&s.state, s.moves[:0])
	for i, move := range s.moves {
		next := &s.state
		if i < len(s.moves)-1 {
			next = &s.next
			next.CopyFrom(&s.state)
		}
		halt := s.stride(next, move, nil)
		claim, stillCommitted := next.Committed()
		if halt.Reason != machine.Running {
			if found.addHalt(halt, id, []machine.Move{move}); stillCommitted {
				commits.halted(claim)
			}
			continue
		}
		to, added := found.states.Add(s.machine.Encode(next), id, move)
		if added {
			s.totals.States++
		}
		if committed {
			commits.connect(id, to, stillCommitted)
		}
	}
}

// stride makes a move, and then those that an uninterrupted claim has no
// choice about. It appends them to taken, unless that is nil.
func (s *searcher) stride(state *machine.State, move machine.Move, taken *[]machine.Move) machine.Halt {
	for steps := 1; ; steps++ {
		if taken != nil {
			*taken = append(*taken, move)
		}
		halt := s.machine.Step(state, move)
		if halt.Reason != machine.Running || !state.Alone() || steps == longestStride {
			return halt
		}
		if s.inner = s.machine.Moves(state, s.inner[:0]); len(s.inner) != 1 {
			return halt
		}
		move = s.inner[0]
	}
}

// schedule returns every move of a run.
func (s *searcher) schedule(found *runs, end ending) (moves []machine.Move) {
	s.uninterrupt(found.serial)
	s.machine.Start(&s.state)
	for _, move := range append(found.states.Path(end.state), end.more...) {
		s.stride(&s.state, move, &moves)
	}
	return moves
}

// sample adds the endings of random runs. A breadth-first search that was cut
// short may not have come to the end of any.
func (s *searcher) sample(found *runs, limit int) {
	const longestRun = 2000
	random := rand.New(rand.NewPCG(1, 2))
	for end := s.machine.Work + limit*workPerState; s.machine.Work < end && s.mayGoOn(math.MaxInt); s.charge(workPerState) {
		var halt machine.Halt
		var moves []machine.Move
		for s.machine.Start(&s.state); len(moves) < longestRun && halt.Reason == machine.Running && s.machine.Work < end; {
			if s.moves = s.machine.Moves(&s.state, s.moves[:0]); len(s.moves) == 0 {
				break
			}
			moves = append(moves, s.moves[random.IntN(len(s.moves))])
			halt = s.stride(&s.state, moves[len(moves)-1], nil)
			s.charge(len(s.moves))
		}
		if halt.Reason != machine.Running {
			found.addHalt(halt, 0, moves)
		} else if s.state.Ended() {
			found.addOutcome(s.machine.Outcome(&s.state), 0, moves)
		}
	}
}

func (r *runs) addOutcome(encoded []byte, state int32, more []machine.Move) (outcome string, isNew bool) {
	if r.has[string(encoded)] {
		return "", false
	}
	outcome = string(encoded)
	r.has[outcome], r.outcomes = true, append(r.outcomes, ending{state: state, more: more, outcome: outcome})
	return outcome, true
}

func (r *runs) addHalt(halt machine.Halt, state int32, more []machine.Move) {
	switch {
	case halt.Reason.IsLimit() && r.cut == "":
		r.cut = halt.Reason.String()
	case halt.Reason == machine.FailedAssertion && !slices.ContainsFunc(r.failures, func(e ending) bool { return e.assertion == halt.At }):
		r.failures = append(r.failures, ending{state: state, more: slices.Clone(more), assertion: halt.At})
	}
}
