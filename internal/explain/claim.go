package explain

import (
	"fmt"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/result"
)

func (e *explainer) begin(subject Subject, entity, function facts.Value) *Explanation {
	x := &Explanation{Subject: subject, Location: e.at(entity), Sections: []Section{}}
	if e.home = x.Span.File; function != 0 {
		x.Function = e.DB.Label(e.Enclosing(function))
	}
	return x
}

// claim explains the verdict on a claim.
func (e *explainer) claim(claim facts.Value) *Explanation {
	row := e.first("claim", claim, blank, blank)
	verdict := e.first("verdict", claim, blank)
	if row == nil || verdict == nil {
		return &Explanation{}
	}
	x := e.begin(OfClaim, claim, row[2])
	x.shows("verdict", verdict)
	scope, property := e.value("scope_of", claim, blank), row[1]
	if e.name(verdict[1]) == "/unproved" {
		x.Verdict, x.Message = result.Unproved, fmt.Sprintf("%s is not %s", e.scopeName(scope), predicate(e.Word(property)))
		e.failure(x, scope, e.lenientView(claim), property)
		e.add(x, Causal, e.causalFailure(claim)...)
		return x
	}
	x.Verdict, x.Abstract = result.Verified, e.name(verdict[1]) == "/abstract"
	x.Message = fmt.Sprintf("%s is %s", e.scopeName(scope), predicate(e.Word(property)))
	switch v := e.view(e.value("claim_view", claim, verdict[1], blank)); {
	case !e.holds("reduces", claim, verdict[1]):
		e.causalProof(x, claim, scope)
	case !e.holds("begins", blank, scope):
		x.Summary = "No path gets to this block."
	case e.holds("vacuous", claim):
		x.Summary = "The claim holds only because no path gets out, so it says nothing."
		e.success(x, scope, v)
	default:
		x.Summary = "Proved by reduction: " + arguments[e.name(property)]
		if x.Abstract {
			x.Summary += " " + abstractly
		}
		e.success(x, scope, v)
		if property == facts.Value(facts.Pure) {
			e.add(x, Purity, e.each(e.harmless, e.region(scope, v))...)
		}
	}
	return x
}

// harmless notes a step that has an effect, in code that is pure all the same.
func (e *explainer) harmless(point facts.Value, r region) []remark {
	for _, effect := range e.all("effect_in", point, r.start, blank) {
		if e.holds("spoils", effect[2], r.view.semantics) && e.action(point) != "" && !e.leftOut(r, point) {
			return about(point, "the step that %s has an effect, but only on paths that do not come to the normal end", e.action(point))
		}
	}
	return nil
}

// arguments say what holds of code that has an atomicity, or is pure.
var arguments = map[string]string{
	"/atomic":      "on every path, right-movers come first, then at most one step that moves neither way, then left-movers.",
	"/both_mover":  "every step commutes with every step of another thread.",
	"/left_mover":  "every step can be moved ahead of another thread's.",
	"/right_mover": "every step can be put off until after another thread's.",
	"/pure":        "every path to its normal end is atomic, and leaves shared state and held locks as they were.",
	"/bottom":      "no path returns.",
}

const abstractly = "The proof is abstract: it holds if the code is right whatever its pure blocks and unstable variables read."

// failure shows what keeps a scope from having a property.
func (e *explainer) failure(x *Explanation, scope facts.Value, v view, property facts.Value) {
	pure := property == facts.Value(facts.Pure)
	if pure {
		if c := e.impurity(scope, v); c != nil {
			x.shows("impure", []facts.Value{scope, v.semantics})
			x.Summary, x.Path = "A path to its normal end has an effect:", e.causeSteps(c)
			return
		}
		property = facts.Value(facts.Atomic)
	}
	if p := e.failingPath(scope, v, property, pure); p != nil && e.err == nil {
		e.showPath(x, p, property)
	}
}

// showPath lays out a path as far as the step at which it exceeds a bound.
func (e *explainer) showPath(x *Explanation, p *path, bound facts.Value) {
	x.shows("outcome", p.outcome[:])
	x.Summary = "The shortest path that fails:"
	if bound != facts.Value(facts.Atomic) {
		w := offender(p, bound)
		x.Path = e.layOut(nil, w, roleCause)
		e.add(x, Causes, e.obstacles(w.leaf.step(), w.leaf.in.view)...)
		return
	}
	s := e.story(p.gap)
	x.Path, x.Help = e.layOut(p.notRight, p.resume, result.Resume), s.help
	x.Path[len(x.Path)-1].Message = s.resume
	e.add(x, Causes, s.remarks...)
}

// function explains the atomicity and the purity that are inferred for a function.
func (e *explainer) function(function facts.Value) *Explanation {
	x := e.begin(OfFunction, function, function)
	name := e.functionName(function)
	if e.holds("external", function) {
		x.Message = e.externalText(function)
		x.Summary = "It has no body here, so what is declared of it is trusted."
		x.shows("external_mover", e.first("external_mover", function, blank))
		return x
	}
	v, atomic := e.bestView(function), facts.Value(facts.Atomic)
	inferred := e.first("atomicity", function, blank)
	x.shows("atomicity", inferred)
	p := e.failingPath(function, v, atomic, true)
	switch {
	case inferred != nil:
		x.Message = fmt.Sprintf("%s is %s", name, predicate(e.Word(inferred[1])))
	case p != nil:
		x.Message = name + " is compound"
	default:
		x.Message, inferred = name+" is atomic", []facts.Value{function, atomic}
	}
	if abrupt := e.first("abrupt_atomicity", function, blank); abrupt != nil && e.name(abrupt[1]) != "/bottom" {
		x.Message += fmt.Sprintf(", and %s where it leaves by a break", predicate(e.Word(abrupt[1])))
		x.shows("abrupt_atomicity", abrupt)
	}
	if p == nil {
		if p = e.failingPath(function, v, atomic, false); p != nil && e.name(p.outcome[2]) == "/assertion" {
			x.Message += ", but compound on the way to an assertion"
		}
	}
	if p != nil && e.err == nil {
		e.showPath(x, p, atomic)
	} else {
		x.Summary = "Inferred by reduction: " + arguments[e.name(inferred[1])]
		if x.Abstract = e.name(v.semantics) == "/abstract"; x.Abstract {
			x.Summary += " " + abstractly
		}
		e.success(x, function, v)
	}
	e.add(x, Purity, e.purity(function))
	return x
}

// bestView returns the concrete view of a function, unless the abstract one shows more.
func (e *explainer) bestView(function facts.Value) view {
	concrete, abstract := e.atom("/concrete"), e.atom("/abstract")
	own := e.view(e.value("own_view", function, concrete, blank))
	if !e.holds("own_view", function, abstract, blank) {
		return own
	}
	better := e.holds("outcome", function, own.id, blank, facts.Value(facts.Compound))
	for _, best := range e.all("best_rank", function, blank, blank) {
		better = better || !e.holds("worst_rank", function, best[1], concrete, best[2])
	}
	if better {
		return e.ownView(function)
	}
	return own
}

// ownView returns the view of a function that allows the most.
func (e *explainer) ownView(function facts.Value) view {
	if id := e.value("own_view", function, e.atom("/abstract"), blank); id != 0 {
		return e.view(id)
	}
	return e.view(e.value("own_view", function, e.atom("/concrete"), blank))
}

// purity says whether a named function is pure, and why not.
func (e *explainer) purity(function facts.Value) remark {
	name := e.functionName(function)
	switch c := e.impurity(function, e.ownView(function)); {
	case !e.holds("named", function):
		return remark{}
	case e.holds("pure_function", function):
		return remark{text: name + " is pure"}
	case c != nil:
		return remark{fmt.Sprintf("%s is not pure: it %s", name, e.causeText(c)), c.point, roleCause}
	}
	return remark{text: name + " has no effect, but is not pure, since it is not atomic"}
}
