package explain

import (
	"cmp"
	"fmt"

	"github.com/atomvet/atomvet/facts"
)

// confirmer returns the step that a fact confirms(Read, Point, Next, How) is owed to.
func confirmer(confirms []facts.Value, how string) facts.Value {
	if how == "/final" {
		return confirms[1]
	}
	return confirms[2]
}

var checkNames = map[string]string{"/swap": "CAS", "/store_linked": "SC", "/validate": "VL", "/link": "LL"}

// stepName names an access, as in "the SC".
func (e *explainer) stepName(point facts.Value) string {
	return "the " + cmp.Or(checkNames[e.accessKind(point)], e.mode(point))
}

// window says why an access that has a conflict is a mover all the same.
func (e *explainer) window(point facts.Value, r region) (remarks []remark) {
	if !e.holds("contested", point, r.view.id) || r.start != 0 && e.leftOut(r, point) {
		return nil
	}
	variable := e.variable(point)
	subject := e.stepName(point) + " of " + variable
	if e.holds("moves_left", point, r.view.run) {
		switch e.name(e.value("unseen_commit", point, r.view.run, blank)) {
		case "/no_reader":
			remarks = about(point, "%s moves left: a write just before it would make it fail, and no read that counts can come there", subject)
		case "/readers_go_first":
			remarks = about(point, "%s moves left: a window that reads %s just before it can be put before this whole window", subject, variable)
		case "":
			if e.holds("inside_window", point) {
				remarks = about(point, "%s moves left: it is inside a window in which nobody writes %s", subject, variable)
			} else {
				remarks = about(point, "%s moves left: it succeeds only if nobody has written %s since the LL", subject, variable)
			}
		}
	}
	if !e.holds("provisional", point) {
		return remarks
	}
	for _, row := range e.all("confirms", point, blank, blank, blank) {
		by := confirmer(row, e.name(row[3]))
		if e.holds("dropped", row[2]) && !e.holds("dropped", point) {
			continue
		}
		check := e.stepName(by) + " at " + e.where(by)
		var because string
		switch e.name(row[3]) {
		case "/window":
			because = fmt.Sprintf("%s succeeds, since nobody has then written %s in between", check, variable)
		case "/value":
			because = fmt.Sprintf("%s succeeds, since that finds the same value, and the read could be made there", check)
		case "/final":
			because = fmt.Sprintf("the test at %s finds a value that no write of %s ever replaces", e.where(by), variable)
		case "/pinned":
			because = fmt.Sprintf("%s succeeds, since %s moves on only once %s is set", check, variable, e.variable(by))
		default:
			because = e.where(by) + " confirms it"
		}
		remarks = append(remarks, about(point, "%s moves right where %s", subject, because)...)
	}
	if e.holds("may_lapse", point, r.view.id, facts.Value(facts.Atomic)) {
		remarks = append(remarks, about(point, "on its other paths, %s moves neither way", subject)...)
	}
	return remarks
}
