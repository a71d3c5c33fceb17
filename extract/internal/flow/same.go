package flow

import (
	"cmp"
	"slices"

	"github.com/atomvet/atomvet/facts"
)

// emitSameAccesses ties together the points that touch one location from one piece of source.
func (e *emitter) emitSameAccesses() {
	g := &e.graph
	var accesses []int32
	for _, s := range g.order {
		if g.steps[s].isPoint && e.nodeOf(s).kind == accessNode {
			accesses = append(accesses, s)
		}
	}
	bySource := func(s, t int32) int {
		a, b := e.nodeOf(s), e.nodeOf(t)
		return cmp.Or(cmp.Compare(a.span.Start, b.span.Start), cmp.Compare(a.span.End, b.span.End), cmp.Compare(a.entity, b.entity))
	}
	slices.SortStableFunc(accesses, bySource)
	for first, i := 0, 1; i < len(accesses); i++ {
		if bySource(accesses[first], accesses[i]) == 0 {
			facts.SameAccess.Add(e.DB, g.steps[accesses[i]].point, g.steps[accesses[first]].point)
		} else {
			first = i
		}
	}
}
