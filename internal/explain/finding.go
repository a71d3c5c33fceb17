package explain

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/result"
)

// Findings gives each finding its message, places, notes and help.
//
// Several points can share one piece of source. Their findings get one message,
// so that the caller can tell them for repeats.
func Findings(ctx context.Context, a *analysis.Analysis, findings []result.Finding) error {
	e := newExplainer(ctx, a)
	for i := 0; i < len(findings) && e.err == nil; i++ {
		e.describe(&findings[i])
	}
	return e.err
}

func (e *explainer) describe(f *result.Finding) {
	switch f.Rule {
	case "not-atomic", "wrong-mover":
		e.describeMover(f)
	case "not-pure":
		e.describeImpure(f)
	case "never-terminates":
		e.describeVacuous(f)
	case "unguarded-access":
		e.describeUnguarded(f)
	case "missing-lock":
		e.describeUnmet(f)
	case "lock-misuse":
		e.describeMisuse(f)
	case "data-race":
		e.describeRace(f)
	case "stale-read":
		e.describeStale(f)
	}
	if f.Message == "" {
		kind, _ := result.KindOf(f.Rule)
		f.Message = fmt.Sprintf("in %s: %s", f.Function, strings.ToLower(kind.Summary))
	}
}

func (e *explainer) related(entity facts.Value, role result.Role, message string) result.Related {
	return result.Related{Location: e.at(entity), Role: role, Message: message}
}

// addRemarks adds notes. Those that point somewhere are related places too, conflicts first.
func (e *explainer) addRemarks(f *result.Finding, remarks ...remark) {
	var others []result.Related
	for _, r := range remarks {
		if e.DB.Span(r.at).File == nil {
			f.Notes = append(f.Notes, r.text)
			continue
		}
		note := e.related(r.at, r.role, r.text)
		if note.AsNote = true; slices.Contains(f.Related, note) || slices.Contains(others, note) {
			continue
		}
		if f.Shown != nil {
			f.Shown = append(f.Shown, note)
		}
		if r.role == result.Conflict {
			f.Related = append(f.Related, note)
		} else {
			others = append(others, note)
		}
	}
	f.Related = append(f.Related, others...)
}

// describeMover explains a claim of an atomicity that some path exceeds.
func (e *explainer) describeMover(f *result.Finding) {
	scope, bound := e.value("scope_of", f.Subject, blank), e.value("claim", f.Subject, blank, blank)
	f.Message = fmt.Sprintf("%s is not %s", e.scopeName(scope), predicate(e.Word(bound)))
	p := e.failingPath(scope, e.lenientView(f.Subject), bound, false)
	switch {
	case p == nil || e.err != nil:
	case bound == facts.Value(facts.Atomic):
		e.describeGap(f, p)
		e.addRemarks(f, e.causalFailure(f.Subject)...)
	default:
		e.describeNonMover(f, p, bound)
	}
}

// offender returns the first step of a path that breaks a mover claim.
func offender(p *path, bound facts.Value) *witness {
	switch {
	case bound == facts.Value(facts.LeftMover) || p.notRight == nil:
		return p.notLeft
	case bound == facts.Value(facts.RightMover) || p.notLeft == nil || p.notRight.index < p.notLeft.index:
		return p.notRight
	}
	return p.notLeft
}

func (e *explainer) describeNonMover(f *result.Finding, p *path, bound facts.Value) {
	w := offender(p, bound)
	deed, verdict := e.deed(w), ", which is "+predicate(e.Word(w.leaf.step().mover))
	if e.holds("call", w.leaf.point(), blank) {
		verdict = ""
	} else if w.leaf.step().mover == facts.Value(facts.Atomic) {
		verdict = ", which moves neither way"
	}
	f.Related = append(f.Related, e.related(w.leaf.point(), roleCause, deed+verdict))
	f.Shown = append(f.Shown, e.shown(w, roleCause, deed, verdict))
	e.addCalls(f, w)
	e.addRemarks(f, e.obstacles(w.leaf.step(), w.leaf.in.view)...)
	if scope := p.outcome[0]; e.holds("named", scope) && e.holds("abrupt_atomicity", scope, e.atom("/bottom")) && !e.holds("outcome", scope, p.view.id, blank, facts.Value(facts.Compound)) {
		if inferred := e.value("atomicity", scope, blank); e.holds("exceeds", inferred, bound) {
			f.Notes = append(f.Notes, fmt.Sprintf("%s is %s", e.functionName(scope), predicate(e.Word(inferred))))
		}
	}
}

func (e *explainer) describeImpure(f *result.Finding) {
	scope, v := e.value("scope_of", f.Subject, blank), e.lenientView(f.Subject)
	if c := e.impurity(scope, v); c != nil {
		f.Message = fmt.Sprintf("%s is not pure: it %s", e.scopeName(scope), c.text)
		consequence := ", on a path to the normal end"
		if e.holds("ends", c.point, scope, blank) {
			consequence = ""
		}
		f.Related = append(f.Related, e.related(c.leaf, roleCause, c.text))
		f.Shown = append(f.Shown, e.related(c.point, roleCause, e.causeText(c)+consequence))
		for listed := 0; c.inner != nil && listed < mostCalls; c, listed = c.inner, listed+1 {
			f.Related = append(f.Related, e.related(c.point, result.Call, "calls "+e.owner(c.inner.point)))
		}
		return
	}
	f.Message = e.scopeName(scope) + " is not pure: it is not atomic"
	if p := e.failingPath(scope, v, facts.Value(facts.Atomic), true); p != nil && e.err == nil {
		e.describeGap(f, p)
	}
}

func (e *explainer) describeVacuous(f *result.Finding) {
	scope := e.value("scope_of", f.Subject, blank)
	f.Message = e.scopeName(scope) + " never ends, so its claim says nothing"
	f.Label = "holds only because no path gets out"
}
