package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/config"
)

// repairs returns the standard ways to close a gap, where one is known to fit.
func (e *explainer) repairs(g *gap) []string {
	commit, resume := g.commit.leaf.point(), g.resume.leaf.point()
	switch {
	case g.commit == g.resume:
		return e.declareExternal(g.commit)
	case e.holds("may_wait", commit) || e.waitsNear(g) || e.inWorkingCopy(commit) || e.inWorkingCopy(resume):
		return nil
	case e.retakes(g, 0):
		return e.holdAcross(g)
	case e.location(commit) != 0 && e.location(resume) != 0:
		return e.guardBoth(g)
	case e.location(commit) != 0 && e.lockOperation(resume) != "":
		return e.fastPath(g)
	}
	return nil
}

// waitsNear reports whether a path may wait at a gap or soon after. A wait frees
// its lock however it is held.
func (e *explainer) waitsNear(g *gap) bool {
	steps := g.commit.in.steps
	return slices.ContainsFunc(steps[g.commit.index:min(len(steps), g.resume.index+lookAround)], func(s step) bool {
		// A path passes the head of a wait loop, even if it does not go round.
		return e.holds("may_wait", s.point) || e.holds("waits_on", s.point, blank, blank)
	})
}

func (e *explainer) inWorkingCopy(point facts.Value) bool {
	return e.holds("copy_of", e.value("through", point, blank), blank)
}

func (e *explainer) declareExternal(w *witness) []string {
	external := e.derive("mover", w.point(), w.in.view.id, w.step().mover).premise("external_mover")
	if external == nil || e.holds("has_trusted_mover", external[0]) {
		return nil
	}
	how := "declare it atomic or a mover"
	if e.Language != config.CAP {
		how = "say so under externals in the profile"
	}
	return []string{fmt.Sprintf("if %s is better than compound, %s", e.functionName(external[0]), how)}
}

// lockAbove names the lock at the end of a way as the function at its start does.
func (e *explainer) lockAbove(w *witness) (l lock, known bool) {
	row := e.first("operates", w.leaf.point(), blank, blank, blank)
	if row == nil {
		return l, false
	}
	if l = (lock{row[2], row[3]}); e.holds("absolute", l.owner) {
		return l, true
	}
	levels := w.levels()
	for _, call := range slices.Backward(levels[:max(0, len(levels)-1)]) {
		passed := e.first("passes", call.point(), blank, blank, l.owner)
		if passed == nil {
			return l, false
		}
		if l.slot != 0 {
			l.owner = e.value("name", passed[2], blank)
		} else if name := e.first("lock_name", passed[2], blank, blank); name != nil {
			l = lock{name[1], name[2]}
		}
	}
	return l, levels != nil
}

// retakes reports whether a gap is from freeing a lock to taking the same one.
func (e *explainer) retakes(g *gap, round facts.Value) bool {
	freed, known := e.lockAbove(g.commit)
	taken, alsoKnown := e.lockAbove(g.resume)
	return known && alsoKnown && freed == taken && (round == 0 || e.holds("absolute", freed.owner))
}

// holdAcross proposes one critical section in place of two.
func (e *explainer) holdAcross(g *gap) []string {
	l, _ := e.lockAbove(g.commit)
	from, to := e.sectionEdge(g.commit, l, -1), e.sectionEdge(g.resume, l, +1)
	var takers []string
	for _, w := range []*witness{g.commit, g.resume} {
		operation := e.lockOperation(w.leaf.point())
		if reenters := (operation == "/enter" || operation == "/exit") && e.holds("technique", e.atom("/reentry")); w.depth > 0 && !reenters {
			takers = append(takers, e.owner(w.leaf.point()))
		}
	}
	help := fmt.Sprintf("hold %s %s", e.lockName(l), e.stretch(from, to))
	if shared := e.lockOperation(g.commit.leaf.point()) == "/release_shared"; shared != (e.lockOperation(g.resume.leaf.point()) == "/acquire_shared") {
		help = fmt.Sprintf("hold %s for writing %s", e.lockName(l), e.stretch(from, to))
	}
	if takers = unique(takers); len(takers) > 0 {
		help += fmt.Sprintf(", with a form of %s that does not take it", strings.Join(takers, " and of "))
	}
	return []string{help}
}

// sectionEdge returns the step at the far side of the critical section that a
// gap ends (direction -1) or begins (+1), or 0 if the path does not show it.
func (e *explainer) sectionEdge(w *witness, l lock, direction int) facts.Value {
	if w.depth > 0 {
		return w.point()
	}
	if monitor := e.value("monitor", w.point(), blank); monitor != 0 && direction > 0 {
		var last facts.Value
		for _, row := range e.all("leaves_monitor", blank, monitor) {
			if e.DB.Span(row[0]).End > e.DB.Span(last).End {
				last = row[0]
			}
		}
		return last
	}
	// A deferred release is written before the steps that it follows.
	furthest := w.point()
	for i := w.index + direction; 0 <= i && i < len(w.in.steps) && (i-w.index)*direction < lookAround; i += direction {
		s := w.in.steps[i]
		if e.at(s.point).Compare(e.at(furthest))*direction > 0 {
			furthest = s.point
		}
		if s.mover != 0 && e.holds("operates", s.point, blank, l.owner, l.slot) {
			return furthest
		}
	}
	return 0
}

// stretch gives the lines from one step to another.
func (e *explainer) stretch(from, to facts.Value) string {
	first, last := e.at(from), e.at(to)
	if first.Span.File == nil || first.Span.File != last.Span.File || first.Line >= last.Line {
		return "across both steps"
	}
	return fmt.Sprintf("from line %d to line %d", first.Line, last.Line)
}

// guardBoth proposes a lock for two accesses that conflict.
func (e *explainer) guardBoth(g *gap) (help []string) {
	var wanted []facts.Value // the keys that only the rivals hold
	for _, w := range []*witness{g.commit.leaf, g.resume.leaf} {
		point, run := w.point(), w.in.view.run
		rival := e.rival(point, run)
		switch row := e.first("one_sided", point, run, rival, blank, blank); {
		case row == nil || e.holds("tagged", point, facts.Value(facts.Race)) || !e.holds("plain", rival):
		case row[3] == point:
			help = append(help, fmt.Sprintf("hold %s at every access to %s, starting with %s", e.keyName(row[4]), e.variable(point), e.where(rival)))
		default:
			wanted = append(wanted, row[4])
		}
	}
	commit, resume := g.commit.leaf.point(), g.resume.leaf.point()
	switch same := e.location(commit) == e.location(resume); {
	case len(help) == 2 && same:
		return help[:1]
	case len(help) == 2:
		return help
	case len(wanted) == 2 && wanted[0] == wanted[1] && (same || e.holds("absolute_lock", blank, blank, wanted[0])):
		help := fmt.Sprintf("hold %s %s", e.keyName(wanted[0]), e.stretch(g.commit.point(), g.resume.point()))
		if run := g.commit.in.view.run; e.othersLack(wanted[0], run, commit, resume) || e.othersLack(wanted[0], run, resume, commit) {
			help += ", and at every other access to " + list(unique([]string{e.variable(commit), e.variable(resume)}))
		}
		return []string{help}
	case same && e.wantsGuard(commit) && !e.holds("tagged", commit, blank) && !e.holds("tagged", resume, blank):
		return []string{fmt.Sprintf("guard %s with a lock, and hold it across both steps", e.variable(commit))}
	case same && e.accessKind(commit) == "/atomic_read" && e.accessKind(resume) == "/atomic_write":
		return []string{fmt.Sprintf("update %s in one step, or by a compare-and-swap that is retried", e.variable(commit))}
	}
	return nil
}

// wantsGuard reports whether nothing protects what a point accesses, and it has
// a declaration to put a lock beside. What a Go pointer points to has none.
func (e *explainer) wantsGuard(point facts.Value) bool {
	location := e.location(point)
	declared := e.Language == config.CAP || e.holds("location", location, facts.Value(facts.Global)) || strings.Contains(e.DB.Label(location), ".")
	return declared && e.holds("lockless", location)
}

// othersLack reports whether a lock would leave an access with a conflict, if
// only that access and its partner were to take it.
func (e *explainer) othersLack(key, run, point, partner facts.Value) bool {
	location, mode := e.location(point), blank
	if e.mode(point) == "read" {
		mode = e.atom("/write")
	}
	if !e.holds("likely_key", location, run, key) || !e.ready("outsider") {
		return true
	}
	for row := range e.Match("outsider", location, run, key, mode, blank) {
		if row[4] != point && row[4] != partner {
			return true
		}
	}
	return false
}

// fastPath proposes repairs for a read that is made before its lock is taken.
func (e *explainer) fastPath(g *gap) (help []string) {
	read, run := g.commit.leaf.point(), g.commit.in.view.run
	key := e.first("lock_key", g.resume.leaf.point(), blank)
	if key == nil || g.commit.depth+g.resume.depth > 0 || e.accessKind(read) != "/read" || e.holds("tagged", read, blank) {
		return nil
	}
	if rival := e.rival(read, run); !e.holds("one_sided", read, run, rival, rival, key[1]) || e.othersLack(key[1], run, read, read) {
		return nil
	}
	help = append(help, fmt.Sprintf("take %s before reading %s", e.lockOf(g.resume.point()), e.variable(read)))
	later := g.resume.in.steps[g.resume.index:]
	rechecked := slices.ContainsFunc(later[:min(len(later), lookAround)], func(s step) bool {
		return e.holds("touches", s.point, e.location(read), e.atom("/read")) && e.holds("guard", s.point, run, key[1], blank)
	})
	if rechecked && e.Language == config.CAP && e.holds("technique", e.atom("/pure_blocks")) && !e.holds("in_pure_block", read, blank) {
		help = append(help, fmt.Sprintf("or, if this is only a fast path for the later read of %s, put it in a pure block", e.variable(read)))
	}
	return help
}
