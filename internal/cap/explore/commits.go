package explore

import "slices"

// A commitGraph holds the states in which an uninterrupted claim has changed
// something that others can see. If the claim cannot finish from one of them,
// the other threads never get to see the change, as in a real run they would.
type commitGraph struct {
	claimAt      map[int32]int // by state: the claim's Index
	predecessors map[int32][]int32
	finishing    []int32 // the states that are one move from the claim's end
	stuck        []int
}

func (g *commitGraph) add(state int32, claim int) {
	if g.claimAt == nil {
		g.claimAt, g.predecessors = map[int32]int{}, map[int32][]int32{}
	}
	g.claimAt[state] = claim
}

func (g *commitGraph) connect(from, to int32, stillCommitted bool) {
	if stillCommitted {
		g.predecessors[to] = append(g.predecessors[to], from)
	} else {
		g.finishing = append(g.finishing, from)
	}
}

// halted records that a committed claim went wrong.
func (g *commitGraph) halted(claim int) {
	if !slices.Contains(g.stuck, claim) {
		g.stuck = append(g.stuck, claim)
	}
}

// stuckClaims returns the claims that may block, loop for ever or go wrong once committed.
func (g *commitGraph) stuckClaims() []int {
	for pending := g.finishing; len(pending) > 0; pending = pending[1:] {
		if _, unmarked := g.claimAt[pending[0]]; unmarked {
			delete(g.claimAt, pending[0])
			pending = append(pending, g.predecessors[pending[0]]...)
		}
	}
	for _, claim := range g.claimAt {
		g.halted(claim)
	}
	slices.Sort(g.stuck)
	return g.stuck
}
