package explain

import (
	"fmt"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/result"
)

// runOf returns the run in which the code at a point is judged.
func (e *explainer) runOf(point facts.Value) facts.Value {
	if e.holds("unused", e.value("point_in", point, blank)) {
		return e.atom("/spare")
	}
	return e.atom("/live")
}

// nearMiss says how a lock that is wanted at a point comes not to be held, if
// that is more than its never being taken.
func (e *explainer) nearMiss(point, term facts.Value) (string, bool) {
	name := e.lockTerm(term)
	if location := e.value("taken_from", term, blank); e.holds("reassigned", location) {
		return name + " may be assigned another lock, so holding it proves nothing", true
	}
	if l := e.first("lock_name", term, blank, blank); l != nil && e.holds("may_lack", point, l[1], l[2]) {
		return name + " is held on some paths to here, but perhaps not on all", true
	}
	return "", false
}

func (e *explainer) describeUnguarded(f *result.Finding) {
	row := e.first("unguarded", f.Subject, blank, blank)
	if row == nil {
		return
	}
	guard, variable := e.lockTerm(row[1]), e.variable(f.Subject)
	if e.name(row[2]) == "/held_shared" {
		f.Message = fmt.Sprintf("%s writes %s while holding its guard %s only for reading", f.Function, variable, guard)
		f.Label = "other readers may be using " + variable
		f.Help = []string{fmt.Sprintf("hold %s for writing here", guard)}
	} else {
		f.Message = fmt.Sprintf("%s uses %s without holding its guard %s", f.Function, variable, guard)
		f.Label = "holds " + e.locksHeld(f.Subject, e.runOf(f.Subject))
		e.wantLock(f, row[1], guard, "access")
	}
	e.addRemarks(f, remark{fmt.Sprintf("%s is declared with a guard", variable), e.location(f.Subject), roleDeclaration})
}

// wantLock proposes to take a lock that is missing, unless it may have been taken.
func (e *explainer) wantLock(f *result.Finding, term facts.Value, name, step string) {
	if miss, is := e.nearMiss(f.Subject, term); is {
		f.Label = miss
		return
	}
	help := fmt.Sprintf("hold %s around this %s", name, step)
	function, l := e.value("point_in", f.Subject, blank), e.first("lock_name", term, blank, blank)
	if e.Language == config.CAP && e.holds("named", function) && !e.holds("starts", function, facts.Value(facts.AsThread)) && l != nil && e.holds("absolute", l[1]) {
		help += fmt.Sprintf(", or declare that %s requires it", f.Function)
	}
	f.Help = append(f.Help, help)
}

func (e *explainer) describeUnmet(f *result.Finding) {
	row := e.first("unmet", f.Subject, blank, blank)
	if row == nil {
		return
	}
	callee, name := e.functionName(row[1]), e.lockTerm(row[2])
	f.Message = fmt.Sprintf("%s calls %s without holding %s", f.Function, callee, name)
	f.Label = "holds " + e.locksHeld(f.Subject, e.runOf(f.Subject))
	if e.holds("fork", f.Subject) {
		f.Label = "a new thread holds no lock"
	} else if l := e.first("lock_name", row[2], blank, blank); l != nil && e.holds("absolute", l[1]) {
		e.wantLock(f, row[2], name, "call")
	} else {
		f.Message = fmt.Sprintf("%s calls %s without holding the lock that it requires as %s", f.Function, callee, name)
	}
	e.addRemarks(f, remark{fmt.Sprintf("%s requires %s", callee, name), row[1], roleDeclaration})
}

func (e *explainer) describeMisuse(f *result.Finding) {
	step := e.first("lock_step", f.Subject, blank, blank)
	if step == nil {
		return
	}
	name, verb := e.lockTerm(step[2]), "frees"
	if e.name(step[1]) == "/suspend" {
		verb = "waits on"
	}
	switch reason := e.value("misuse", f.Subject, blank); e.name(reason) {
	case "/not_held":
		f.Message = fmt.Sprintf("%s %s %s, which it may not hold", f.Function, verb, name)
		f.Label = "holds " + e.locksHeld(f.Subject, e.runOf(f.Subject))
		if miss, is := e.nearMiss(f.Subject, step[2]); is {
			f.Label = miss
		}
	case "/other_mode":
		wanted, held := "writing", "reading"
		if e.name(step[1]) == "/release_shared" {
			wanted, held = held, wanted
		}
		f.Message = fmt.Sprintf("%s %s %s as if held for %s, but may hold it for %s", f.Function, verb, name, wanted, held)
		f.Label = "taken for " + held
	case "/held":
		f.Message = fmt.Sprintf("%s takes %s while holding it", f.Function, name)
		f.Label = "blocks for ever, since the lock is not re-entrant"
		e.addRemarks(f, e.alreadyHeld(f.Subject, reason, name))
	}
}

// alreadyHeld says how a thread comes to hold the lock that it is taking.
func (e *explainer) alreadyHeld(point, reason facts.Value, name string) remark {
	d := e.derive("misuse", point, reason)
	if call := d.premise("hands"); call != nil {
		return remark{fmt.Sprintf("%s holds it when it makes this call", e.owner(call[0])), call[0], result.Call}
	}
	if l := d.premise("operates"); l != nil && e.holds("has_taken", point, l[2], l[3]) {
		if taken := e.trace(e.derive("has_taken", point, l[2], l[3]), "takes", "may_hold"); taken != nil {
			return remark{name + " is already taken", taken[0], roleCause}
		}
	}
	return remark{text: fmt.Sprintf("every caller of %s holds %s", e.owner(point), name)}
}

func (e *explainer) describeRace(f *result.Finding) {
	point, plain := f.Subject, e.atom("/plain")
	f.Message = fmt.Sprintf("%s has a data race on %s", f.Function, e.variable(point))
	f.Label = e.action(point)
	e.addRemarks(f, e.conflict(point, plain, e.atom("/live")))
	rival := e.rival(point, plain)
	switch row := e.first("one_sided", point, plain, rival, blank, blank); {
	case row != nil && row[3] == rival:
		f.Help = []string{fmt.Sprintf("hold %s here too", e.keyName(row[4]))}
	case row != nil:
		f.Help = []string{fmt.Sprintf("hold %s at %s too", e.keyName(row[4]), e.where(rival))}
	case e.wantsGuard(point):
		f.Help = []string{fmt.Sprintf("guard %s with a lock", e.variable(point))}
	}
}
