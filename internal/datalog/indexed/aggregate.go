package indexed

import (
	"slices"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog/program"
	"github.com/atomvet/atomvet/internal/datalog/table"
)

// countsRepeats reports whether a solution that came twice would change r.
func countsRepeats(r program.Reduction) bool {
	return r.Reducer == program.Count || r.Reducer == program.Sum
}

// groups folds the solutions of a join.
type groups struct {
	*program.Aggregate
	join   *join
	keys   *table.Table
	index  *table.Index // of keys
	totals []int64      // for each row of keys, one for each reduction
	seen   *table.Table // the solutions, if they can come twice and that matters
	tuple  []facts.Value
	recent uint32 // the group of the last solution

	solutions int
}

func newGroups(j *join) *groups {
	a := j.rule.Aggregate
	g := &groups{Aggregate: a, join: j, keys: table.New(len(a.Keys)), tuple: make([]facts.Value, len(a.Members))}
	hidesColumns := func(s step) bool { return s.Positive() && !s.once && slices.Contains(s.Args, program.Wildcard) }
	if slices.ContainsFunc(a.Reductions, countsRepeats) && slices.ContainsFunc(j.steps, hidesColumns) {
		g.seen = table.New(len(a.Members))
	}
	return g
}

// add folds in the solution that the join's slots hold.
func (g *groups) add() {
	j := g.join
	for i, slot := range g.Members {
		g.tuple[i] = j.slots[slot]
	}
	if g.seen != nil {
		if !g.seen.Insert(g.tuple) {
			return
		}
		j.checkRoom(g.seen)
	}
	// The solutions of a user's rule are held to the limit on facts, though none is kept.
	if g.solutions++; g.solutions == j.limit.Max+1 && !j.rule.Head.Trusted {
		j.stop(j.limit.Spend(j.rule, g.solutions))
	}
	first := g.find(g.tuple[:len(g.Keys)])
	totals := g.totals[int(g.recent)*len(g.Reductions):]
	for i, r := range g.Reductions {
		n := int64(1)
		if r.Reducer != program.Count {
			n = g.number(r, j.slots[r.Arg])
		}
		switch {
		case first || countsRepeats(r):
			totals[i] += n
		case r.Reducer == program.Min:
			totals[i] = min(totals[i], n)
		default:
			totals[i] = max(totals[i], n)
		}
	}
}

// find makes the group of key the recent one, and reports whether it is new.
func (g *groups) find(key []facts.Value) (isNew bool) {
	switch {
	case g.keys.Len() > 0 && slices.Equal(g.keys.Row(g.recent), key):
	case g.keys.Insert(key):
		g.recent, isNew = g.keys.Len()-1, true
		g.totals = append(g.totals, make([]int64, len(g.Reductions))...)
		g.join.checkRoom(g.keys)
	default:
		if g.index == nil {
			g.index = g.keys.Index(g.keys.AllColumns(), 0)
		}
		g.index.CatchUp()
		g.recent = g.index.Row(g.index.First(key))
	}
	return isNew
}

func (g *groups) number(r program.Reduction, v facts.Value) int64 {
	c := g.join.constants.Constant(v)
	if c.Kind != facts.NumberConstant {
		g.join.stop(g.join.rule.Errorf("%s failed: %v is not a number", r.Reducer, program.ToMangle(c)))
	}
	return c.Number
}

// finish solves what follows the reductions, for each group, in a join that
// the caller may prepare.
func (g *groups) finish(then *join) {
	known := then.rule.Known()
	for _, slot := range g.Keys {
		known[slot] = true
	}
	for _, r := range g.Reductions {
		known[r.Result] = true
	}
	then.compile(g.Then, inOrder(len(g.Then)), known, then.rule.Args)
	for row := uint32(0); row < g.keys.Len() && then.spend(1); row++ {
		for i, v := range g.keys.Row(row) {
			then.slots[g.Keys[i]] = v
		}
		for i, r := range g.Reductions {
			then.slots[r.Result] = then.constants.Number(g.totals[int(row)*len(g.Reductions)+i])
		}
		then.solve(0)
		then.stop(then.doubt)
	}
}

// aggregate derives one fact for each group of the join's solutions.
func (j *join) aggregate() {
	g := newGroups(j)
	j.sink = g.add
	if j.run(); j.err != nil {
		return
	}
	doubt := j.doubt
	j.sink, j.doubt = nil, nil
	g.finish(j)
	j.doubt = doubt
}
