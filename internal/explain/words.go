package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/report"
	"github.com/atomvet/atomvet/internal/result"
)

// A remark is a sentence, and the entity that it points to, if any.
type remark struct {
	text string
	at   facts.Value
	role result.Role
}

// The roles of places, besides those of package result.
const (
	roleCause       result.Role = "cause"       // what keeps a loop, a block or a step from being better
	roleDeclaration result.Role = "declaration" // what asks for a lock
)

func (e *explainer) at(entity facts.Value) result.Location { return result.At(e.DB.Span(entity)) }

// where returns "FILE:LINE", or "line LINE" in the home file.
func (e *explainer) where(entity facts.Value) string {
	switch at := e.at(entity); at.Span.File {
	case nil:
		return "no source"
	case e.home:
		return fmt.Sprintf("line %d", at.Line)
	default:
		return fmt.Sprintf("%s:%d", at.File, at.Line)
	}
}

// functionName names a function, even one that is written without a name.
func (e *explainer) functionName(function facts.Value) string {
	if label := e.DB.Label(function); label != "" {
		return label
	}
	kind := "the function literal"
	if site := e.value("target", blank, function); e.holds("fork", site) {
		kind = "the thread forked"
	}
	if outer := e.DB.Label(e.value("written_in", function, blank)); outer != "" {
		return kind + " in " + outer
	}
	return kind + " at " + e.where(function)
}

// owner names the function that a point is in.
func (e *explainer) owner(point facts.Value) string {
	return e.functionName(e.value("point_in", point, blank))
}

// scopeName names a function or a claimed block.
func (e *explainer) scopeName(scope facts.Value) string {
	if claim := e.first("claim", scope, blank, blank); claim != nil {
		return "a block in " + e.functionName(claim[2])
	}
	return e.functionName(scope)
}

// location returns the variable or field that a point accesses, or 0.
func (e *explainer) location(point facts.Value) facts.Value {
	if access := e.first("access", point, blank, blank); access != nil {
		return e.value("place", access[2], blank, blank, blank)
	}
	return 0
}

// variable names what a point accesses. The contents of a container are told from the variable that holds it.
func (e *explainer) variable(point facts.Value) string {
	if e.holds("element_of", point, blank) {
		return e.Title(e.location(point)) + "[...]"
	}
	return e.Title(e.location(point))
}

// accessKind returns a name such as "/read", or "" for a step that is no access.
func (e *explainer) accessKind(point facts.Value) string {
	return e.name(e.value("access", point, blank, blank))
}

// lockOperation returns a name such as "/acquire", or "" for any other step.
func (e *explainer) lockOperation(point facts.Value) string {
	return e.name(e.value("lock_step", point, blank, blank))
}

// A lock is one as the rules name it within a function.
type lock struct{ owner, slot facts.Value }

func (e *explainer) lockName(l lock) string {
	slot := e.DB.Label(l.slot)
	switch {
	case l.slot == 0:
		return e.valueName(l.owner)
	case l.owner == 0 || e.holds("location", l.slot, facts.Value(facts.Local)):
		return slot
	case e.holds("location", l.slot, facts.Value(facts.Field)):
		return e.valueName(l.owner) + "." + slot[strings.IndexByte(slot, '.')+1:]
	}
	return slot + "[" + e.valueName(l.owner) + "]"
}

// valueName names a term by what it is read from, or else by its source.
func (e *explainer) valueName(term facts.Value) string {
	if row := e.first("slot", term, blank, blank); row != nil && row[1] < term {
		return e.lockName(lock{row[1], row[2]})
	}
	if location := e.value("taken_from", term, blank); e.holds("location", location, facts.Value(facts.Global)) && !e.holds("array", location, blank) {
		return e.Title(location)
	}
	if e.DB.Label(term) == "" && e.holds("result", blank, term) && !e.holds("loads", term, blank) {
		return "(" + e.Title(term) + ")" // the locals that hold a result have no names in the facts
	}
	return cmp.Or(e.Title(term), "a lock")
}

// lockTerm names the lock that a term stands for.
func (e *explainer) lockTerm(term facts.Value) string {
	if row := e.first("lock_name", term, blank, blank); row != nil && e.DB.Label(term) == "" {
		return e.lockName(lock{row[1], row[2]})
	}
	return e.valueName(term)
}

// lockOf names the lock of a lock step.
func (e *explainer) lockOf(point facts.Value) string {
	if row := e.first("lock_step", point, blank, blank); row != nil {
		return e.lockTerm(row[2])
	}
	return "a lock"
}

// keyName names a lock in terms that hold in every function.
func (e *explainer) keyName(key facts.Value) string {
	if key == 0 {
		return "the object's own lock"
	}
	return e.lockTerm(key)
}

const noLock = "no lock"

// locksHeld lists the locks that are surely held at a point.
func (e *explainer) locksHeld(point, run facts.Value) string {
	var names []string
	for _, row := range e.all("lock_held_at", point, run, blank, blank) {
		name := e.lockName(lock{row[2], row[3]})
		if e.holds("maybe_shared", point, row[2], row[3]) {
			name += " for reading"
		}
		names = append(names, name)
	}
	if len(names) == 0 && (e.holds("may_hold", point, blank, blank, blank) || e.holds("offered", e.value("point_in", point, blank), blank, blank, blank)) {
		return "perhaps " + noLock
	}
	return cmp.Or(list(names), noLock)
}

var accessVerbs = map[string]string{
	"/read": "reads %s", "/write": "writes %s", "/initialise": "initialises %s",
	"/atomic_read": "loads %s", "/atomic_write": "stores to %s", "/atomic_update": "updates %s",
	"/swap": "wins the CAS on %s", "/failed_swap": "loses the CAS on %s",
	"/link": "reads and links %s", "/validate": "validates its link to %s",
	"/store_linked": "wins the SC on %s", "/broken_link": "finds its link to %s broken",
}

var lockVerbs = map[string]string{
	"/acquire": "takes %s", "/try_acquire": "takes %s", "/enter": "takes %s", "/acquire_shared": "takes %s for reading",
	"/release": "frees %s", "/exit": "frees %s", "/release_shared": "frees %s",
	"/suspend": "frees %s to wait", "/resume": "takes %s back",
}

// action says what a point does, as in "frees m", or "" if that is nothing of note.
func (e *explainer) action(point facts.Value) string {
	if verb, known := accessVerbs[e.accessKind(point)]; known {
		return fmt.Sprintf(verb, e.variable(point))
	}
	if row := e.first("lock_step", point, blank, blank); row != nil {
		return fmt.Sprintf(cmp.Or(lockVerbs[e.name(row[1])], "uses %s"), e.lockTerm(row[2]))
	}
	switch {
	case e.holds("calls_unknown", point):
		return "calls an unknown function"
	case e.holds("call", point, blank):
		return "calls " + e.targets(point)
	case e.holds("fork", point):
		return "starts a thread"
	case e.holds("communicates", point):
		return "communicates with another thread"
	case e.holds("loops_back", point, blank):
		return "goes round the loop"
	}
	return ""
}

func (e *explainer) targets(point facts.Value) string {
	var names []string
	for _, row := range e.all("target", point, blank) {
		names = append(names, e.functionName(row[1]))
	}
	return shorten(names, "or", longestList)
}

// mode returns "read" or "write".
func (e *explainer) mode(point facts.Value) string {
	if e.holds("touches", point, blank, e.atom("/write")) {
		return "write"
	}
	return "read"
}

// A list in a sentence has at most this many items.
const longestList = 5

func list(items []string) string { return shorten(items, "and", longestList) }

func shorten(items []string, conjunction string, most int) string {
	if len(items) > most {
		items = append(slices.Clone(items[:most-1]), fmt.Sprintf("%d more", len(items)-most+1))
	}
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
	}
	return strings.Join(items, "")
}

// predicate puts an atomicity after "is": "atomic", but "a left-mover".
func predicate(atomicity string) string {
	if strings.HasSuffix(atomicity, "-mover") {
		return "a " + atomicity
	}
	return atomicity
}

// distinct keeps one remark on each conflicting access, and one of each other.
func distinct(remarks []remark) (kept []remark) {
	for _, r := range remarks {
		if !slices.ContainsFunc(kept, func(k remark) bool { return k == r || k.role == result.Conflict && k.role == r.role && k.at == r.at }) {
			kept = append(kept, r)
		}
	}
	return kept
}

func count(n int, noun string) string { return report.Count(n, noun) }

// unique drops the repeats from a short list.
func unique[T comparable](items []T) (kept []T) {
	for _, item := range items {
		if !slices.Contains(kept, item) {
			kept = append(kept, item)
		}
	}
	return kept
}
