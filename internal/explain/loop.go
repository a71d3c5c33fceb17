package explain

import (
	"cmp"
	"fmt"

	"github.com/atomvet/atomvet/facts"
)

// whyCounts says why the iteration that goes round at a point cannot be dropped.
func (e *explainer) whyCounts(round facts.Value) remark {
	r, known := e.loops[round]
	if !known {
		r = e.spoiler(round)
		r.text, r.role = "the loop's earlier iterations count, since "+r.text, roleCause
		e.loops[round] = r
	}
	return r
}

func (e *explainer) spoiler(round facts.Value) remark {
	head := e.value("loops_back", round, blank)
	semantics := e.atom("/abstract")
	if !e.holds("goes_round", round, semantics) {
		semantics = e.atom("/concrete")
	}
	if !e.holds("may_retry", round, head) {
		var names []string
		for _, row := range e.all("merges", blank, blank, round) {
			names = append(names, cmp.Or(e.DB.Label(row[0]), "a local"))
		}
		if len(names) == 0 {
			return remark{text: "the profile has retry-loops off", at: head}
		}
		return remark{text: fmt.Sprintf("they change %s, which later code uses", list(unique(names[:min(len(names), lookAround)]))), at: head}
	}
	spoiler := e.trace(e.derive("goes_round", round, semantics), "spoiler", "spoiled", "always_goes_round")
	if spoiler == nil {
		return remark{text: "they leave something behind", at: head}
	}
	point, d := spoiler[0], e.derive("spoiler", spoiler...)
	for _, relation := range []string{"never_a_wait_loop", "not_a_wait_loop"} {
		if row := d.premise(relation); row != nil {
			return e.notAWaitLoop(row[1], row[2])
		}
	}
	if kept := d.premise("keeps_lock"); kept != nil {
		return remark{text: "one can end still holding " + e.lockName(lock{kept[2], kept[3]}), at: point}
	}
	if written := d.premise("outlasts"); written != nil {
		return remark{text: fmt.Sprintf("one writes %s of %s, which later code may see", e.Title(written[3]), e.Title(written[2])), at: point}
	}
	if effect := d.premise("effect"); effect != nil {
		if callee := e.derive("effect", effect...).premise("has_effect"); callee != nil {
			c := e.cause(scopeEffect(callee))
			return remark{text: fmt.Sprintf("one %s, which %s", e.action(point), c.text), at: c.leaf}
		}
	}
	if e.name(spoiler[3]) == "/second_entrance" {
		return remark{text: "the loop can be entered in the middle", at: head}
	}
	return remark{text: "one " + e.effectText(point, spoiler[3]), at: point}
}

func (e *explainer) notAWaitLoop(reason, point facts.Value) remark {
	text := "they free a lock, and "
	switch e.name(reason) {
	case "/not_allowed":
		text += "the profile has wait-loops off"
	case "/earlier_step":
		text += fmt.Sprintf("between taking it and the loop the thread %s", cmp.Or(e.action(point), "does something else"))
	case "/taken_elsewhere":
		text += fmt.Sprintf("it was taken before %s began, by code that may have done anything since", e.owner(point))
	case "/held_already":
		text += "the thread may have held it since before this block"
	case "/not_retaken":
		text += "may not take it back"
	default:
		text += "this is no wait loop: " + e.Word(reason)
	}
	return remark{text: text, at: point}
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
