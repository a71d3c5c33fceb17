package explain

import (
	"cmp"
	"fmt"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/result"
)

func about(point facts.Value, format string, args ...any) []remark {
	return []remark{{text: fmt.Sprintf(format, args...), at: point}}
}

var calmReasons = map[string]string{
	"/initialises":   "%s is initialised before any other code can name it",
	"/confined":      "%s belongs to this thread alone",
	"/unescaped":     "%s is in an object that has not escaped this thread",
	"/alone":         "%s is used while no other thread runs",
	"/never_written": "%s is never written while it is shared",
	"/apart":         "each access to %s that could conflict shares a lock with this one, or is to another element or object",
}

// access says why an access has a conflict, or why it has none.
func (e *explainer) access(point facts.Value, r region) []remark {
	if e.location(point) == 0 {
		return nil
	}
	variable, v := e.variable(point), r.view
	switch calm := e.first("calm", point, v.run, blank, blank); {
	case e.holds("contested", point, v.id):
		return e.contested(point, v)
	case e.holds("disregarded", point, v.semantics):
		return about(point, "%s is unstable, so its conflicts are disregarded", variable)
	case calm == nil && e.holds("tagged", point, facts.Value(facts.Safe)):
		return about(point, "%s is tagged @safe, so its conflicts are disregarded", variable)
	case calm == nil:
		return about(point, "%s has no conflict", variable)
	case e.name(calm[2]) == "/lock":
		return about(point, "%s is guarded by %s, which every access that could conflict holds too", variable, e.guardName(point, calm[3]))
	case e.name(calm[2]) == "/working_copy":
		return about(point, "%s is in %s, a working copy that no other thread uses", variable, e.Title(calm[3]))
	case e.name(calm[2]) == "/never_written" && e.holds("snapshot", e.value("through", point, blank), blank):
		shared := e.Title(e.value("snapshot", e.value("through", point, blank), blank))
		return about(point, "%s is read from an object of %s, which is written only when it is a working copy, and by then the window of this read has failed", variable, shared)
	case e.name(calm[2]) == "/one_thread" && e.mode(point) == "read":
		return about(point, "no other thread writes %s", variable)
	case e.name(calm[2]) == "/one_thread":
		return about(point, "no other thread uses %s", variable)
	default:
		return about(point, cmp.Or(calmReasons[e.name(calm[2])], "%s has no conflict"), variable)
	}
}

// guardName names the lock of a key as the code at a point does.
func (e *explainer) guardName(point, key facts.Value) string {
	if row := e.first("key", point, blank, blank, key); row != nil {
		return e.lockName(lock{row[1], row[2]})
	}
	return e.keyName(key)
}

// contested gives the conflict of an access, and whatever else keeps it from moving.
func (e *explainer) contested(point facts.Value, v view) (remarks []remark) {
	for _, r := range e.obstacles(step{point: point, mover: e.value("mover", point, v.id, blank)}, v) {
		if r.role == result.Conflict {
			r.text = fmt.Sprintf("the %s of %s has a conflict: %s", e.mode(point), e.variable(point), r.text)
		}
		if r.at != 0 {
			r.text += " (" + e.where(r.at) + ")"
		}
		remarks = append(remarks, remark{text: r.text, at: point})
	}
	return remarks
}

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

// reentry notes a monitor whose lock is held already.
func (e *explainer) reentry(point facts.Value, r region) []remark {
	if !e.holds("enters_again", point, r.view.entry) {
		return nil
	}
	return about(point, "%s is held already, so this block neither takes nor frees it", e.lockTerm(e.first("lock_step", point, blank, blank)[2]))
}

// goesRound reports whether, under a view, the iteration that ends at a point counts.
func (e *explainer) goesRound(point facts.Value, v view) bool {
	return e.holds("mover", point, v.id, blank)
}

// loop says whether the iteration that ends at a point is dropped, and why.
func (e *explainer) loop(point facts.Value, r region) []remark {
	head := e.value("loops_back", point, blank)
	if head == 0 {
		return nil
	}
	if e.goesRound(point, r.view) {
		why := e.whyCounts(point)
		if e.at(why.at).Line != e.at(head).Line {
			why.text += " (" + e.where(why.at) + ")"
		}
		return about(head, "%s", why.text)
	}
	which := "only the last iteration counts: one that goes round again"
	for _, other := range e.all("loops_back", blank, head) {
		if e.goesRound(other[0], r.view) {
			which = "some iterations that go round again are dropped: each of those"
		}
	}
	writes := "writes nothing shared"
	if e.holds("spoiled", point, head, e.atom("/unstable")) {
		writes += " but unstable variables"
	}
	if l := e.first("waits_on", head, blank, blank); l != nil {
		return about(head, "%s %s, and the thread does nothing that others can see between taking %s and this loop, so it might as well have taken it when the last wait ended",
			which, writes, e.lockName(lock{l[1], l[2]}))
	}
	return about(head, "%s %s, keeps no lock, and leaves nothing that later code uses", which, writes)
}

// call says what a call or a fork may run, and what that is like.
func (e *explainer) call(point facts.Value, r region) (remarks []remark) {
	if e.holds("fork", point) {
		return about(point, "starting a thread moves neither way")
	}
	if e.holds("calls_back", point) {
		remarks = about(point, "the function value may come from outside the program, so it may be any function, and is compound")
	} else if e.holds("calls_unknown", point) {
		remarks = about(point, "no function is known to get here as a value, so the call is taken to be compound")
	}
	for _, row := range e.all("target", point, blank) {
		text := e.calleeText(point, row[1], r.view)
		if e.holds("callee_value", point, blank) {
			text = fmt.Sprintf("may call %s (%s); %s", e.functionName(row[1]), e.where(row[1]), text)
		}
		remarks = append(remarks, about(point, "%s", text)...)
	}
	return remarks
}

func (e *explainer) calleeText(point, callee facts.Value, v view) string {
	if e.holds("external", callee) {
		return e.externalText(callee)
	}
	used := e.value("callee_view", point, v.id, callee, blank)
	atomicity := e.value("returns_as", callee, used, blank)
	name := cmp.Or(e.DB.Label(callee), "it")
	switch {
	case atomicity == 0:
		return name + " never returns"
	case e.name(e.view(used).entry) == "/holding":
		return fmt.Sprintf("%s is %s, given the locks that this call holds", name, predicate(e.Word(atomicity)))
	}
	return fmt.Sprintf("%s is %s", name, predicate(e.Word(atomicity)))
}

func (e *explainer) externalText(function facts.Value) string {
	text := fmt.Sprintf("%s is external, and taken to be %s", e.functionName(function), predicate(e.Word(e.value("external_mover", function, blank))))
	if e.holds("trusted", function, facts.Value(facts.Pure)) {
		text += " and pure"
	}
	return text
}
