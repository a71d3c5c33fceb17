package explain

import (
	"fmt"
	"slices"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/result"
)

// A finding lists at most this many of the calls that lead to one step.
const mostCalls = 8

// A story is a gap in words. Each is told once, however many claims fail by it.
type story struct {
	commit, resume string
	// round is the point at which the path goes round a loop between them, or 0.
	round   facts.Value
	remarks []remark
	help    []string
}

// A telling is a gap as seen from a home file.
type telling struct {
	gap  *gap
	home *facts.File
}

// deed says what the step at the end of a way does.
func (e *explainer) deed(w *witness) string {
	s := w.leaf.step()
	if s.mover != 0 && e.holds("call", s.point, blank) {
		if external := e.derive("mover", s.point, w.leaf.in.view.id, s.mover).premise("external_mover"); external != nil {
			return fmt.Sprintf("calls %s, which is external and taken to be %s", e.functionName(external[0]), predicate(e.Word(s.mover)))
		}
	}
	if verb, locks := lockVerbs[e.lockOperation(s.point)]; locks && w.depth > 0 {
		if l, known := e.lockAbove(w); known {
			return fmt.Sprintf(verb, e.lockName(l))
		}
	}
	return e.action(s.point)
}

func (e *explainer) story(g *gap) *story {
	key := telling{g, e.home}
	if told := e.stories[key]; told != nil {
		return told
	}
	s := &story{commit: e.deed(g.commit), resume: e.deed(g.resume)}
	e.stories[key] = s
	s.round = e.roundIn(g.commit.in.steps[g.commit.index:g.resume.index])
	if e.retakes(g, s.round) && e.lockOperation(g.resume.leaf.point()) != "/resume" {
		s.resume += " again"
	}
	if g.commit == g.resume {
		s.resume = "goes on in the same call"
	}
	if s.round != 0 {
		s.resume += " after going round the loop"
	}
	for _, w := range slices.Compact([]*witness{g.commit.leaf, g.resume.leaf}) {
		s.remarks = append(s.remarks, e.obstacles(w.step(), w.in.view)...)
	}
	s.remarks = append(s.remarks, e.discounts(g)...)
	if intruder, found := e.intruder(g.commit); found {
		s.remarks = append(s.remarks, intruder)
	}
	// No repair is known to fit a loop, which may be waiting for another thread.
	if round := e.blamedRound(g, s.round); round != 0 {
		s.remarks = append(s.remarks, e.whyCounts(round))
	} else {
		s.help = e.repairs(g)
	}
	s.remarks = distinct(s.remarks)
	return s
}

// inBrief says what code does at a gap.
func (e *explainer) inBrief(g *gap) string {
	s := e.story(g)
	text := fmt.Sprintf("%s (%s)", s.commit, e.where(g.commit.leaf.point()))
	if g.commit != g.resume {
		text += fmt.Sprintf(" and then %s (%s)", s.resume, e.where(g.resume.leaf.point()))
	}
	return text
}

// discounts says why a pure block that a gap opens in does not close it.
func (e *explainer) discounts(g *gap) []remark {
	start := e.value("in_pure_block", g.commit.point(), blank)
	claim := e.value("pure_block", blank, start)
	switch {
	case claim == 0 || claim == g.commit.in.outcome[0]:
		return nil
	case !e.holds("technique", e.atom("/pure_blocks")):
		return []remark{{"the profile has pure-blocks off, so this block counts in full", claim, roleCause}}
	case e.holds("not_pure", claim, g.commit.in.view.id, blank):
		return []remark{{"the block is not pure as it claims, so it counts in full", claim, roleCause}}
	}
	return []remark{{"a pure block counts in full on a path that jumps out of it", claim, roleCause}}
}

// blamedRound returns where the path goes round a loop that would close the gap
// if its iteration could be dropped, or 0.
func (e *explainer) blamedRound(g *gap, between facts.Value) facts.Value {
	if between != 0 {
		return between
	}
	for _, w := range []*witness{g.commit, g.commit.leaf} {
		round := e.roundIn(w.in.steps[w.index:min(len(w.in.steps), w.index+lookAround)])
		fails := e.accessKind(g.resume.leaf.point()) == "/failed_swap" || e.accessKind(g.resume.leaf.point()) == "/broken_link"
		retries := fails || g.commit.leaf.step().lapsed || e.holds("may_wait", w.point())
		if head := e.value("loops_back", round, blank); e.holds("in_loop", w.point(), head) && (retries || e.holds("may_retry", round, head)) {
			return round
		}
	}
	return 0
}

// describeGap fills in the places, notes and help of a compound path.
func (e *explainer) describeGap(f *result.Finding, p *path) {
	g := p.gap
	s := e.story(g)
	const opens = ", so another thread can run after this"
	if g.commit == g.resume {
		const inside = ", so another thread can run inside it"
		f.Related = append(f.Related, e.related(g.commit.point(), result.Commit, s.commit+inside), e.related(g.resume.point(), result.Resume, s.resume))
		f.Shown = append(f.Shown, f.Related[0])
	} else {
		f.Related = append(f.Related, e.related(g.commit.leaf.point(), result.Commit, s.commit+opens), e.related(g.resume.leaf.point(), result.Resume, s.resume))
		f.Shown = append(f.Shown, e.shown(g.commit, result.Commit, s.commit, opens), e.shown(g.resume, result.Resume, s.resume, ""))
	}
	if p.resume.depth > g.resume.depth {
		text := e.callText(p.resume)
		if more := p.resume.depth - g.resume.depth; more > 1 {
			text += fmt.Sprintf(", which leads through %s to %s", count(more-1, "more call"), e.functionName(g.resume.in.outcome[0]))
		}
		f.Shown = slices.Insert(f.Shown, 0, e.related(p.resume.point(), result.Call, text))
	}
	e.addCalls(f, p.notRight)
	e.addCalls(f, p.resume)
	e.addRemarks(f, s.remarks...)
	f.Help = append(f.Help, s.help...)
}

// shown marks the step that a way starts with, in the words of the one that it ends with.
func (e *explainer) shown(w *witness, role result.Role, deed, consequence string) result.Related {
	if w.depth > 0 {
		deed += " (" + e.where(w.leaf.point()) + ")"
	}
	return e.related(w.point(), role, deed+consequence)
}

func (e *explainer) callText(w *witness) string {
	return "calls " + e.functionName(w.step().callee.outcome[0])
}

// addCalls lists the outermost calls of a way.
func (e *explainer) addCalls(f *result.Finding, w *witness) {
	for listed := 1; w.inner != nil && listed <= mostCalls; w, listed = w.inner, listed+1 {
		text := e.callText(w)
		if listed == mostCalls && w.depth > 1 {
			text += ", which leads on through " + count(w.depth-1, "more call")
		}
		if call := e.related(w.point(), result.Call, text); !slices.Contains(f.Related, call) {
			f.Related = append(f.Related, call)
		}
	}
}

// A search along a path for something to remark on looks at this many steps.
const lookAround = 200

// intruder finds what another thread can do once a commit has freed its lock:
// an access that does not commute with one made under that lock.
func (e *explainer) intruder(commit *witness) (remark, bool) {
	if e.lockOperation(commit.leaf.point()) == "" {
		return remark{}, false
	}
	key := e.first("lock_key", commit.leaf.point(), blank)
	if key == nil {
		return remark{}, false
	}
	var rival facts.Value
	for _, s := range e.stepsBefore(commit) {
		for _, row := range e.all("let_in", s.point, commit.in.view.run, key[1], blank) {
			if rival == 0 || e.mode(rival) == "read" && e.mode(row[3]) == "write" {
				rival = row[3]
			}
		}
		if rival != 0 && e.mode(rival) == "write" {
			break
		}
	}
	if rival == 0 {
		return remark{}, false
	}
	return remark{fmt.Sprintf("in between, %s can %s %s", e.other(rival, commit), e.mode(rival), e.variable(rival)), rival, result.Conflict}, true
}

// other names the function of another thread's point, which may be one that a way is in too.
func (e *explainer) other(point facts.Value, own *witness) string {
	if name := e.owner(point); name != e.owner(own.point()) && name != e.owner(own.leaf.point()) {
		return name
	}
	return "another thread"
}

// stepsBefore lists the steps nearest before the end of a way, last first, with those of their calls.
func (e *explainer) stepsBefore(w *witness) (steps []step) {
	var collect func([]step)
	collect = func(earlier []step) {
		for _, s := range slices.Backward(earlier) {
			if len(steps) == lookAround {
				return
			}
			if steps = append(steps, s); s.callee != nil {
				collect(s.callee.steps)
			}
		}
	}
	ways := w.levels()
	if ways == nil {
		ways = []*witness{w.leaf}
	}
	for _, level := range slices.Backward(ways) {
		collect(level.in.steps[:level.index])
	}
	return steps
}

// levels lists the calls of a way and then its end, or nothing if they are too many.
func (w *witness) levels() (all []*witness) {
	if w.depth > mostCalls {
		return nil
	}
	for ; w != nil; w = w.inner {
		all = append(all, w)
	}
	return all
}
