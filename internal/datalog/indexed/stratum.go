package indexed

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/atomvet/atomvet/internal/datalog/program"
	"github.com/atomvet/atomvet/internal/datalog/table"
)

// An evaluation is the work on one stratum.
type evaluation struct {
	*Model
	ctx      context.Context
	stratum  *program.Stratum
	grown    []*relation     // in this round
	doubtful []*program.Rule // those in which a built-in has failed
	joins    uint32          // run so far
}

// A variant is a rule with the choice of the premise that reads the delta.
type variant struct {
	rule  *program.Rule
	delta int // index in the body, or noDelta
	// Other premises of the stratum. Those before the delta see only old rows,
	// so that two new facts meet once and not twice.
	before, after []*relation
	join          *join
	overruns      int
}

const noDelta = -1

func (m *Model) evaluate(ctx context.Context, s *program.Stratum) error {
	e := &evaluation{Model: m, ctx: ctx, stratum: s}
	var deltas []*relation
	for _, r := range s.Relations {
		if m.load(r); m.relations[r.ID].Len() > 0 {
			deltas = append(deltas, &m.relations[r.ID])
		}
	}
	for _, r := range s.Relations {
		for _, rule := range r.Rules {
			if err := e.start(rule); err != nil {
				return err
			}
		}
	}
	for round := uint32(1); len(deltas)+len(e.grown) > 0; round++ {
		for _, r := range deltas {
			for _, v := range r.readers {
				if err := e.run(v); err != nil {
					return err
				}
			}
		}
		deltas = e.endRound(round, deltas)
	}
	for _, r := range s.Relations {
		m.relations[r.ID].readers = nil
		m.relations[r.ID].Seal()
	}
	return e.resolveDoubts()
}

// start runs a rule that reads only finished relations, and enlists any other
// with the relations whose deltas it joins.
func (e *evaluation) start(rule *program.Rule) error {
	var recursive []int
	var relations []*relation
	for i := range rule.Body {
		if l := &rule.Body[i]; l.Positive() {
			if r := &e.relations[l.Relation.ID]; l.Relation.Stratum == e.stratum {
				recursive, relations = append(recursive, i), append(relations, r)
			} else if r.Len() == 0 {
				return nil
			}
		}
	}
	for i, r := range relations {
		r.readers = append(r.readers, &variant{rule: rule, delta: recursive[i], before: relations[:i], after: relations[i+1:]})
	}
	if len(recursive) > 0 {
		return nil
	}
	return e.run(&variant{rule: rule, delta: noDelta})
}

// endRound makes the rows of this round the next deltas.
func (e *evaluation) endRound(round uint32, deltas []*relation) []*relation {
	for _, r := range deltas {
		r.old = r.visible
	}
	for _, r := range e.grown {
		r.visible, r.grew = r.Len(), false
		if e.stratum.Recursive {
			r.rounds = append(r.rounds, border{round, r.visible})
		}
	}
	deltas, e.grown = e.grown, deltas[:0]
	return deltas
}

// starved reports whether a premise of v has no rows to see yet.
func (v *variant) starved() bool {
	return slices.ContainsFunc(v.before, func(r *relation) bool { return r.old == 0 }) ||
		slices.ContainsFunc(v.after, func(r *relation) bool { return r.visible == 0 })
}

// Reading the clock costs as much as a tiny join, so only one in timedEvery
// of those is timed, and counted for all.
const (
	timedEvery = 31
	tinyDelta  = 32
)

func (e *evaluation) run(v *variant) error {
	if v.starved() {
		return nil
	}
	e.joins++
	weight := time.Duration(1)
	if v.join != nil && v.join.deltaRows() < tinyDelta {
		if e.joins%timedEvery != 0 {
			return e.fire(v)
		}
		weight = timedEvery
	}
	began := time.Now()
	err := e.fire(v)
	e.costs[v.rule.ID].Time += weight * time.Since(began)
	return err
}

func (e *evaluation) fire(v *variant) error {
	if v.join == nil || v.join.outgrown() {
		v.join = e.plan(v)
	}
	j := v.join
	if j.rule.Aggregate != nil {
		j.aggregate()
	} else {
		j.run()
	}
	if j.doubt != nil && !slices.Contains(e.doubtful, v.rule) {
		e.doubtful = append(e.doubtful, v.rule)
	}
	e.account(j)
	e.costs[j.rule.ID].Tried += j.tried - j.booked
	j.booked = j.tried
	if errors.Is(j.err, errOverrun) {
		v.join = nil
		v.overruns++
		return e.fire(v)
	}
	return j.err
}

// account books the rows that j has added since it was last called.
func (e *evaluation) account(j *join) {
	if j.added == 0 {
		return
	}
	if !j.head.grew {
		j.head.grew = true
		e.grown = append(e.grown, j.head)
	}
	e.costs[j.rule.ID].Facts += j.added
	e.derived.Add(int64(j.added))
	if err := e.limit.Spend(j.rule, j.added); err != nil {
		j.stop(err)
	}
	j.checkRoom(j.head.Table)
	j.added = 0
}

func (j *join) checkRoom(t *table.Table) {
	if t.Len() > table.MaxRows-2*pollEvery {
		j.stop(j.rule.Errorf("%s has more facts than a table can hold", j.rule.Head.Name))
	}
}

// resolveDoubts decides whether a built-in that failed is an error. A plan may
// try fn:div before the premise that rules out zero, so a failure counts only
// if it also happens in the written order.
func (e *evaluation) resolveDoubts() error {
	for _, rule := range e.doubtful {
		j := e.planAsWritten(rule)
		j.poll = func() { j.stop(context.Cause(e.ctx)) }
		j.sink = func() { j.stop(j.doubt) }
		j.run()
		if j.stop(j.doubt); j.err != nil {
			return j.err
		}
	}
	return nil
}
