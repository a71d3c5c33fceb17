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

// reentry notes a monitor whose lock is held already.
func (e *explainer) reentry(point facts.Value, r region) []remark {
	if !e.holds("enters_again", point, r.view.entry) {
		return nil
	}
	return about(point, "%s is held already, so this block neither takes nor frees it", e.lockOf(point))
}
