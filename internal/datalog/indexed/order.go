package indexed

import (
	"cmp"
	"math"
	"slices"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog/program"
	"github.com/atomvet/atomvet/internal/datalog/table"
)

// Costs, in units of reading one row in order.
const (
	probeCost = 2
	setCost   = 0.7
	indexCost = 4 // for each row of an index that must be built
)

// An orderer searches the orders of a body for the cheapest: greedily at
// first, then by branch and bound for as long as a better plan could pay.
type orderer struct {
	*Model
	rule   *program.Rule
	values []facts.Value // of the constants
	scans  bool          // the join runs once, so its first premise needs no index

	path, best []int
	bestCost   float64
	visited    int
}

// A prefix is the estimated result of the first literals of an order.
type prefix struct {
	known    []bool
	distinct []float64 // by slot: how many values it takes
	rows     float64
	cost     float64
	started  bool // a premise has been ranged over
}

// A choice is the estimated effect of a premise on each row of a prefix.
type choice struct {
	literal int
	factor  float64 // rows out
	work    float64 // for each row in
	setup   float64
}

// order returns the literals of the body in the order to run them. The plan
// will be run on about the given number of rows, with known slots set.
func (o *orderer) order(known []bool, first int, rows float64) []int {
	o.bestCost = math.Inf(1)
	o.path = make([]int, 0, len(o.rule.Body))
	p := prefix{known: slices.Clone(known), distinct: make([]float64, len(known)), rows: rows, started: !o.scans}
	o.takeTests(&p)
	if first != noDelta {
		c := o.estimate(&p, first)
		p = o.take(&p, c)
	}
	o.search(&p)
	return o.best
}

// nearlyAsWritten is the written order, but for the first literal and for tests,
// which go as early as they can. After a delta or a known head, premises that
// share a variable with what is known go before those that do not.
func (o *orderer) nearlyAsWritten(known []bool, first int) []int {
	o.path = nil
	p := prefix{known: slices.Clone(known)}
	connected := func(slot program.Slot) bool {
		return slot != program.Wildcard && p.known[slot] && !o.rule.Operands[slot].Constant
	}
	for o.takeTests(&p); len(o.path) < len(o.rule.Body); o.takeTests(&p) {
		rest := slices.DeleteFunc(inOrder(len(o.rule.Body)), func(i int) bool {
			return !o.rule.Body[i].Positive() || slices.Contains(o.path, i)
		})
		next := rest[0]
		if slices.Contains(rest, first) {
			next = first
		} else if i := slices.IndexFunc(rest, func(i int) bool { return slices.ContainsFunc(o.rule.Body[i].Args, connected) }); i >= 0 && (first != noDelta || !o.scans) {
			next = rest[i]
		}
		o.path = append(o.path, next)
		o.rule.Body[next].Bind(p.known)
	}
	return o.path
}

// takeTests places every literal that is ready and cannot add rows for free.
func (o *orderer) takeTests(p *prefix) {
	for again := true; again; {
		again = false
		for i := range o.rule.Body {
			if l := &o.rule.Body[i]; !l.Positive() && !slices.Contains(o.path, i) && l.Ready(p.known) {
				o.path = append(o.path, i)
				l.Bind(p.known)
				again = true
			}
		}
	}
}

func (o *orderer) search(p *prefix) {
	if len(o.path) == len(o.rule.Body) {
		if o.best == nil || p.cost < o.bestCost {
			o.best, o.bestCost = slices.Clone(o.path), p.cost
		}
		return
	}
	choices := make([]choice, 0, 8)
	for i := range o.rule.Body {
		if o.rule.Body[i].Positive() && !slices.Contains(o.path, i) {
			choices = append(choices, o.estimate(p, i))
		}
	}
	slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(a.factor, b.factor) })
	depth := len(o.path)
	for _, c := range choices {
		if o.best != nil && (o.exhausted() || p.cost+p.rows*c.work+c.setup >= o.bestCost) {
			continue
		}
		o.visited++
		next := o.take(p, c)
		o.search(&next)
		o.path = o.path[:depth]
	}
}

// exhausted reports whether planning has cost a fair part of the best plan.
func (o *orderer) exhausted() bool {
	const costOfVisit, mostVisits = 400, 2000
	return o.visited > mostVisits || float64(o.visited)*costOfVisit > o.bestCost
}

func (o *orderer) take(p *prefix, c choice) prefix {
	l := &o.rule.Body[c.literal]
	t := o.relations[l.Relation.ID].Table
	next := prefix{
		known: slices.Clone(p.known), distinct: slices.Clone(p.distinct), started: p.started,
		// Never counting on less than a row keeps a bad guess from hiding a cross product.
		rows: max(1, p.rows*c.factor), cost: p.cost + p.rows*c.work + c.setup,
	}
	for column, slot := range l.Args {
		if slot == program.Wildcard || o.rule.Operands[slot].Constant {
			continue
		}
		next.started = true
		if distinct := float64(t.Len()) / t.FanOut(1<<column); next.distinct[slot] == 0 || distinct < next.distinct[slot] {
			next.distinct[slot] = distinct
		}
	}
	o.path = append(o.path, c.literal)
	l.Bind(next.known)
	o.takeTests(&next)
	return next
}

// estimate assumes that the smaller of two sets of keys is within the larger.
func (o *orderer) estimate(p *prefix, literal int) choice {
	l := &o.rule.Body[literal]
	t := o.relations[l.Relation.ID].Table
	size := max(1, float64(t.Len()))
	var keys, variableKeys table.Columns
	share, probes, binds := 1.0, 1.0, false
	for column, slot := range l.Args {
		switch {
		case slot == program.Wildcard:
		case o.rule.Operands[slot].Constant:
			keys |= 1 << column
			share *= t.Share(column, o.values[slot])
		case p.known[slot]:
			keys, variableKeys = keys|1<<column, variableKeys|1<<column
			probes = max(probes, p.distinct[slot])
		default:
			binds = true
		}
	}
	c := choice{literal: literal, factor: size * share, work: size}
	if variableKeys != 0 {
		fanOut := t.FanOut(variableKeys)
		c.factor = min(fanOut*share, t.FanOut(keys)) * min(1, size/fanOut/probes)
	}
	if !binds {
		c.factor = min(c.factor, 1)
	}
	switch {
	case keys != 0 && len(l.Args) == 1:
		c.work = setCost
	case keys != 0 && p.started:
		if c.work = probeCost + c.factor; t.Lead(keys) != 0 {
			c.setup = indexCost * size
		}
	case keys == 0 && !binds:
		c.work = setCost
	}
	return c
}
