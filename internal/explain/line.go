package explain

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/result"
)

// regionsOf groups points by their functions, each under the view that its atomicity is inferred in.
func (e *explainer) regionsOf(points []facts.Value) (regions []region) {
	index := map[facts.Value]int{}
	for _, point := range points {
		function := e.value("point_in", point, blank)
		if _, known := index[function]; !known {
			index[function] = len(regions)
			regions = append(regions, region{scope: function, start: e.value("begins", blank, function), view: e.bestView(function)})
		}
		r := &regions[index[function]]
		r.points = append(r.points, point)
	}
	return regions
}

// line explains the steps on one line, or returns nil if none is of any note.
func (e *explainer) line(points []facts.Value) *Explanation {
	points = slices.DeleteFunc(slices.Clone(points), func(point facts.Value) bool { return e.action(point) == "" })
	if len(points) == 0 {
		return nil
	}
	leftmost := slices.MinFunc(points, func(a, b facts.Value) int { return cmp.Compare(e.DB.Span(a).Start, e.DB.Span(b).Start) })
	x := e.begin(OfLine, leftmost, leftmost)
	regions, margin := e.regionsOf(points), &Line{}
	var actions []string
	for _, r := range regions {
		own := e.margins(r, x.Span.File)[x.Line]
		margin.Movers = append(margin.Movers, own.Movers...)
		for _, point := range r.points {
			// Both outcomes of an attempt are on the line, and the headline has room for neither.
			if kind := e.accessKind(point); kind != "/failed_swap" && kind != "/broken_link" {
				actions = append(actions, e.attempt(point))
			}
			x.shows("step_mover", e.first("step_mover", point, r.view.id, blank))
			x.shows("calm", e.first("calm", point, r.view.run, blank, blank))
			x.shows("retried", e.first("retried", point, blank))
			x.shows("goes_round", e.first("goes_round", point, r.view.semantics))
			for _, row := range e.all("target", point, blank) {
				x.shows("target", row)
			}
		}
	}
	x.Message = fmt.Sprintf("%s %s", e.owner(leftmost), list(unique(actions[:min(len(actions), lookAround)])))
	x.Listing = []Line{sourceLine(x.Span.File, x.Line, margin)}
	e.add(x, Accesses, e.each(e.access, regions...)...)
	e.add(x, Windows, e.each(e.window, regions...)...)
	e.add(x, Locks, e.each(e.lockStep, regions...)...)
	e.add(x, Loops, append(e.each(e.loop, regions...), e.each(e.dropped, regions...)...)...)
	e.add(x, Calls, e.each(e.call, regions...)...)
	e.add(x, Around, e.claimsAround(regions)...)
	return x
}

// attempt is [explainer.action], without saying that a step which can fail succeeds.
func (e *explainer) attempt(point facts.Value) string {
	switch kind := e.accessKind(point); kind {
	case "/swap", "/store_linked", "/validate":
		return fmt.Sprintf("tries the %s on %s", checkNames[kind], e.variable(point))
	}
	return e.action(point)
}

// claimsAround gives the verdict on each claim that some points are in.
func (e *explainer) claimsAround(regions []region) (remarks []remark) {
	seen := map[facts.Value]bool{}
	for _, r := range regions {
		for _, point := range r.points {
			for _, reached := range e.all("reaches", point, blank, r.view.id, blank) {
				scope := e.value("begins", reached[1], blank)
				for _, row := range e.all("scope_of", blank, scope) {
					if !seen[row[0]] {
						seen[row[0]], remarks = true, append(remarks, e.verdictOn(row[0], scope))
					}
				}
			}
		}
	}
	return remarks
}

func (e *explainer) verdictOn(claim, scope facts.Value) remark {
	property := e.value("claim", claim, blank, blank)
	if !e.holds("verdict", claim, e.atom("/unproved")) {
		return remark{text: fmt.Sprintf("%s (%s) is verified to be %s", e.scopeName(scope), e.where(claim), predicate(e.Word(property)))}
	}
	text := fmt.Sprintf("%s (%s) is not %s", e.scopeName(scope), e.where(claim), predicate(e.Word(property)))
	if property == facts.Value(facts.Atomic) {
		if p := e.failingPath(scope, e.lenientView(claim), property, false); p != nil && e.err == nil {
			text += ": it " + e.inBrief(p.gap)
		}
	}
	return remark{text: text}
}

// lockStep gives the mover of a lock step, and the locks that are held at any other.
func (e *explainer) lockStep(point facts.Value, r region) []remark {
	switch {
	case e.holds("reentrant", point, r.view.entry):
		return e.reentry(point, r)
	case e.lockOperation(point) != "":
		return about(point, "the step that %s is %s", e.action(point), predicate(e.Word(e.value("step_mover", point, r.view.id, blank))))
	case e.holds("minds_locks", point):
		return about(point, "the thread holds %s", e.locksHeld(point, r.view.run))
	}
	return nil
}

func (e *explainer) dropped(point facts.Value, r region) []remark {
	if e.holds("loops_back", point, blank) || !e.holds("left_out", point, r.start, r.view.id, e.atom("/dropped")) {
		return nil
	}
	return about(point, "the step that %s is made only in iterations that are dropped", e.action(point))
}

// variableUses explains each access to a variable or a field.
func (e *explainer) variableUses(location facts.Value) *Explanation {
	x := e.begin(OfVariable, location, 0)
	var points []facts.Value
	racy := false
	for _, row := range e.all("touches", blank, location, blank) {
		points = append(points, row[0])
		if conflict := e.first("racy", row[0], e.runOf(row[0])); conflict != nil {
			racy = true
			x.shows("racy", conflict)
		} else {
			x.shows("calm", e.first("calm", row[0], e.runOf(row[0]), blank, blank))
		}
	}
	switch name := e.Title(location); {
	case len(points) == 0:
		x.Message = "no step reads or writes " + name
	case racy:
		x.Message = "some accesses to " + name + " conflict"
	default:
		x.Message = "no access to " + name + " has a conflict"
	}
	e.add(x, Accesses, e.each(e.access, e.regionsOf(points)...)...)
	return x
}

// stepFindings returns the findings that the profile reports at some points.
func (e *explainer) stepFindings(points []facts.Value) (findings []result.Finding) {
	home := e.home
	e.home = nil
	defer func() { e.home = home }()
	for _, point := range points {
		for _, row := range e.all("finding", blank, point, blank) {
			f := result.Finding{
				Rule: e.Word(row[0]), Function: e.DB.Label(e.Enclosing(row[2])), Location: e.at(point), Subject: point, Related: []result.Related{},
			}
			if f.Severity = e.Profile.Severity(f.Rule, e.Language); f.Severity != config.Off {
				e.describe(&f)
				findings = append(findings, f)
			}
		}
	}
	sorted := result.Result{Findings: findings}
	sorted.Sort()
	return slices.CompactFunc(findings, func(a, b result.Finding) bool { return a.Location == b.Location && a.Message == b.Message })
}
