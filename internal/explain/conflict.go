package explain

import (
	"cmp"
	"fmt"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/result"
)

// obstacles says what keeps a step of a path from being a better mover.
func (e *explainer) obstacles(s step, v view) (remarks []remark) {
	if e.holds("calls_unknown", s.point) {
		return []remark{{text: e.whyUnknown(s.point)}}
	}
	if s.mover == 0 || !e.holds("contested", s.point, v.id) {
		return nil
	}
	if e.holds("tagged", s.point, facts.Value(facts.Race)) {
		return []remark{{text: fmt.Sprintf("the %s of %s is tagged @race", e.mode(s.point), e.variable(s.point))}}
	}
	remarks = append(remarks, e.conflict(s.point, v.run, v.run))
	if e.holds("unstable", e.location(s.point)) && !e.holds("ignorable", e.location(s.point)) {
		remarks = append(remarks, remark{text: e.variable(s.point) + " is unstable, but the profile has unstable-variables off"})
	}
	if row := e.first("first_unmet", e.value("point_in", s.point, blank), blank, blank); row != nil {
		text := fmt.Sprintf("%s requires %s, but %s does not hold it", e.owner(s.point), e.lockTerm(row[1]), e.owner(row[2]))
		remarks = append(remarks, remark{text, row[2], roleCause})
	}
	if s.lapsed && e.holds("exceeds", s.mover, facts.Value(facts.RightMover)) {
		remarks = append(remarks, remark{text: fmt.Sprintf("only some paths confirm the read of %s afterwards, and this one does not", e.variable(s.point))})
	}
	if reader := e.value("commit_seen_by", s.point, v.run, blank); reader != 0 && !e.holds("moves_left", s.point, v.run) {
		text := fmt.Sprintf("the write of %s is no left-mover, since %s can read it just before and not write it back", e.variable(s.point), e.owner(reader))
		remarks = append(remarks, remark{text, reader, roleCause})
	}
	if variable := e.value("copy_of", e.value("through", s.point, blank), blank); variable != 0 {
		if row := e.first("not_private", variable, blank, blank); row != nil {
			text := fmt.Sprintf("%s is no private working copy: %s", e.Title(variable), cmp.Or(notPrivate[e.name(row[1])], e.Word(row[1])))
			remarks = append(remarks, remark{text, row[2], roleCause})
		}
	}
	return remarks
}

var notPrivate = map[string]string{
	"/not_fresh":           "it is given an object that was not made for it alone",
	"/copied":              "its object is copied elsewhere",
	"/old_name":            "its old object is still in use when it changes",
	"/not_restored":        "it still refers to the object that an SC has shared",
	"/wrong_object":        "it is not set to the object that its SC replaced",
	"/shared_otherwise":    "the location that it is swapped with is also set in another way",
	"/read_outside_window": "a shared object that may become it is used outside a validated window",
}

// rival returns an access that one conflicts with, a write if there is one.
func (e *explainer) rival(point, question facts.Value) (rival facts.Value) {
	for _, row := range e.all("conflict", point, question, blank) {
		if e.mode(row[2]) == "write" {
			return row[2]
		}
		rival = cmp.Or(rival, row[2])
	}
	return rival
}

// conflict names another thread's access that conflicts with one, and the locks of both.
func (e *explainer) conflict(point, question, run facts.Value) remark {
	rival := e.rival(point, question)
	who := e.owner(rival)
	if who == e.owner(point) {
		who = "another thread"
	}
	rivalRun := e.atom("/live")
	if !e.holds("rival", e.location(rival), question, blank, rival, blank, rivalRun) {
		rivalRun = run
	}
	own, theirs := e.locksHeld(point, run), e.locksHeld(rival, rivalRun)
	can := fmt.Sprintf("%s can %s %s", who, e.mode(rival), e.variable(rival))
	text := fmt.Sprintf("while this thread holds %s, %s holding %s", own, can, theirs)
	switch {
	case own == theirs && own == noLock:
		text = can + " at the same time, with no lock held by either"
	case !e.holds("lock_held_at", point, run, blank, blank) && !e.holds("lock_held_at", rival, rivalRun, blank, blank):
		text = can + " at the same time, with no lock that either is sure to hold"
	case own == theirs && !e.holds("maybe_shared", point, blank, blank):
		text += ", which may be a different lock there"
	}
	return remark{text, rival, result.Conflict}
}
