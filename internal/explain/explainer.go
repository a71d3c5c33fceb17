// Package explain puts what the rules derived into the words of the user's code.
//
// It decides nothing. Each sentence is read off a derivation or a relation, and
// what no verdict needs is derived by rules/explanations.mg. It knows a program
// only by its facts, labels and spans, so it serves every language.
package explain

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/datalog"
)

// blank matches every value in a pattern.
const blank = datalog.Any

// An explainer reads one analysis, and remembers what explanations share.
//
// A relation is evaluated when it is first read. If that fails, err keeps the
// reason and every relation reads as empty, so only the entry points check it.
type explainer struct {
	*analysis.Analysis
	ctx      context.Context
	err      error
	required map[string]bool

	paths   map[outcome]*path
	stories map[telling]*story
	effects map[scopeEffect]*cause
	loops   map[facts.Value]remark
	// home is the file whose places are given by their line alone, if any.
	home *facts.File
	// budget is how many more callees an explanation may look into, and spent says that it wanted more.
	budget int
	spent  bool
}

func newExplainer(ctx context.Context, a *analysis.Analysis) *explainer {
	return &explainer{
		Analysis: a, ctx: ctx, budget: math.MaxInt, required: map[string]bool{},
		paths: map[outcome]*path{}, stories: map[telling]*story{}, effects: map[scopeEffect]*cause{}, loops: map[facts.Value]remark{},
	}
}

func (e *explainer) ready(relation string) bool {
	if e.err == nil && !e.required[relation] {
		e.err, e.required[relation] = e.Require(e.ctx, relation), true
	}
	return e.err == nil
}

// all returns the facts that fit a pattern, in an order that no engine affects.
func (e *explainer) all(relation string, pattern ...facts.Value) [][]facts.Value {
	if !e.ready(relation) {
		return nil
	}
	return slices.SortedFunc(e.Match(relation, pattern...), slices.Compare)
}

// first returns the first of [explainer.all], or nil.
func (e *explainer) first(relation string, pattern ...facts.Value) (least []facts.Value) {
	if !e.ready(relation) {
		return nil
	}
	for row := range e.Match(relation, pattern...) {
		if least == nil || slices.Compare(row, least) < 0 {
			least = row
		}
	}
	return least
}

// value returns what the first fact has for the first blank of a pattern, or 0.
func (e *explainer) value(relation string, pattern ...facts.Value) facts.Value {
	if row := e.first(relation, pattern...); row != nil {
		return row[slices.Index(pattern, blank)]
	}
	return 0
}

// holds reports whether any fact fits a pattern.
func (e *explainer) holds(relation string, pattern ...facts.Value) bool {
	if !e.ready(relation) {
		return false
	}
	if !slices.Contains(pattern, blank) {
		return e.Has(relation, pattern...)
	}
	for range e.Match(relation, pattern...) {
		return true
	}
	return false
}

// A derivation is the last step by which a fact came to be.
type derivation datalog.Step

// derive explains a fact that holds.
func (e *explainer) derive(relation string, tuple ...facts.Value) derivation {
	if e.err == nil {
		e.err = e.ctx.Err()
	}
	if !e.ready(relation) {
		return derivation{}
	}
	step, holds := e.Derive(relation, tuple...)
	if !holds {
		e.err = fmt.Errorf("%s has no derivation", e.Show(datalog.Fact{Relation: relation, Tuple: tuple}))
	}
	return derivation(step)
}

// premise returns the first premise of a relation, or nil.
func (d derivation) premise(relation string) []facts.Value {
	for _, fact := range d.Premises {
		if fact.Relation == relation {
			return fact.Tuple
		}
	}
	return nil
}

// trace follows the premises of some relations, which carry a fact along the
// code, back to a premise of the relation that it starts from. It may find none.
func (e *explainer) trace(d derivation, source string, carriers ...string) []facts.Value {
	for {
		if found := d.premise(source); found != nil {
			return found
		}
		i := slices.IndexFunc(d.Premises, func(f datalog.Fact) bool { return slices.Contains(carriers, f.Relation) })
		if i < 0 {
			return nil
		}
		d = e.derive(d.Premises[i].Relation, d.Premises[i].Tuple...)
	}
}

// atom returns the value of a name such as "/read".
func (e *explainer) atom(name string) facts.Value { return e.DB.Name(name) }

// name is the inverse of [explainer.atom]. It gives "" for an entity.
func (e *explainer) name(v facts.Value) string { return e.DB.Constant(v).Text }

// A view is one of the sets of assumptions that a function is judged under.
type view struct{ id, semantics, run, entry facts.Value }

func (e *explainer) view(id facts.Value) view {
	if row := e.first("view", id, blank, blank, blank); row != nil {
		return view{id, row[1], row[2], row[3]}
	}
	return view{}
}

// lenientView returns the view of a claim that allows the most. What fails
// there is not mended by any pure block or unstable variable.
func (e *explainer) lenientView(claim facts.Value) view {
	if id := e.value("claim_view", claim, e.atom("/abstract"), blank); id != 0 {
		return e.view(id)
	}
	return e.view(e.value("claim_view", claim, e.atom("/concrete"), blank))
}
