package explain

import (
	"cmp"
	"fmt"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/result"
)

const (
	// Of a longer run of both-movers, a path shows this many at each end.
	quietEdge = 4
	// Of a deeper chain of calls, a path shows this many at each end.
	callsEdge = 6
)

// layOut lists the steps of a path up to the end of the way last, going into the
// calls that lead there or to the end of commit, which may be nil.
func (e *explainer) layOut(commit, last *witness, role result.Role) []Step {
	l := layout{explainer: e}
	// Down the calls that both ways share. Only the step that a way ends at has no callee.
	depth, shared := 0, 0
	for a, b := commit, last; a != nil && a.index == b.index && a.inner != nil && b.inner != nil; a, b = a.inner, b.inner {
		shared++
	}
	for ; depth < shared; depth++ {
		if !l.omits(last, depth, shared) {
			l.stretch(last.in, 0, last.index, depth)
			l.step(last.in, last.index, depth, result.Call)
		}
		commit, last = commit.inner, last.inner
	}
	from := 0
	if commit != nil && commit.index < last.index {
		l.descend(commit, 0, depth, result.Commit)
		l.ascend(commit, depth)
		from = commit.index + 1
	} else if commit != nil { // one step is both
		l.descend(commit, 0, depth, result.Commit)
		from = last.index
	}
	l.descend(last, from, depth, role)
	return l.steps
}

type layout struct {
	*explainer
	steps []Step
}

// omits reports whether a call at a position in a chain is left out, and says so at the first such.
func (l *layout) omits(w *witness, position, calls int) bool {
	hidden := calls - 2*callsEdge
	if hidden < 2 || position < callsEdge || position >= callsEdge+hidden {
		return false
	}
	if position == callsEdge {
		l.omit(w.point(), l.steps[len(l.steps)-1].Depth+1, hidden, "more call")
	}
	return true
}

func (l *layout) omit(point facts.Value, depth, n int, noun string) {
	l.steps = append(l.steps, Step{Location: l.at(point), Function: l.owner(point), Depth: depth, Message: count(n, noun), Omitted: n})
}

// descend lists the steps from an index of a way's path to its end.
func (l *layout) descend(w *witness, from, depth int, role result.Role) {
	for position, calls := 0, w.depth; w.inner != nil; w, from, position, depth = w.inner, 0, position+1, depth+1 {
		if !l.omits(w, position, calls) {
			l.stretch(w.in, from, w.index, depth)
			l.step(w.in, w.index, depth, result.Call)
		}
	}
	l.stretch(w.in, from, w.index, depth)
	l.step(w.in, w.index, depth, role)
}

// ascend lists what is left of the calls that a way has gone into.
func (l *layout) ascend(w *witness, depth int) {
	var inner []*witness
	for level := w.inner; level != nil; level = level.inner {
		inner = append(inner, level)
	}
	for i := len(inner) - 1; i >= 0; i-- {
		if level := inner[i]; i < callsEdge || i >= len(inner)-callsEdge-1 {
			l.stretch(level.in, level.index+1, len(level.in.steps), depth+i+1)
		}
	}
}

// stretch lists some steps of a path, without the middle of a long run of both-movers.
func (l *layout) stretch(p *path, from, to, depth int) {
	var quiet []int
	flush := func() {
		for n, i := range quiet {
			switch hidden := len(quiet) - 2*quietEdge; {
			case hidden < 2 || n < quietEdge || n >= quietEdge+hidden:
				l.step(p, i, depth, "")
			case n == quietEdge:
				l.omit(p.steps[i].point, depth, hidden, "more both-mover")
			}
		}
		quiet = nil
	}
	for i := from; i < to; i++ {
		switch s := p.steps[i]; {
		case s.mover != 0 && s.mover != facts.Value(facts.BothMover):
			flush()
			l.step(p, i, depth, "")
		case s.skipped || l.action(s.point) != "":
			quiet = append(quiet, i)
		}
	}
	flush()
}

func (l *layout) step(p *path, index, depth int, role result.Role) {
	s := p.steps[index]
	l.steps = append(l.steps, Step{
		Location: l.at(s.point), Function: l.owner(s.point), Depth: depth, Role: role,
		Mover: l.Word(cmp.Or(s.mover, facts.Value(facts.BothMover))), Message: l.stepText(p, index),
	})
}

func (e *explainer) stepText(p *path, index int) string {
	s := p.steps[index]
	switch {
	case s.skipped:
		return "skips the pure block"
	case s.callee != nil:
		return "calls " + e.functionName(s.callee.outcome[0])
	case s.confirmed != nil:
		return fmt.Sprintf("%s, which %s confirms", e.action(s.point), e.where(confirmer(s.confirmed, e.name(s.confirmed[3]))))
	case s.mover != 0 && e.holds("reentrant", s.point, p.view.entry):
		return "does nothing, since the lock was held already"
	}
	w := &witness{in: p, index: index}
	w.leaf = w
	return e.deed(w)
}

// causeSteps lists the calls that lead to an effect, and then its step.
func (e *explainer) causeSteps(c *cause) (steps []Step) {
	for depth := 0; c != nil; c, depth = c.inner, depth+1 {
		step := Step{Location: e.at(c.point), Function: e.owner(c.point), Depth: depth, Role: roleCause, Message: c.text}
		switch {
		case c.inner == nil:
			steps = append(steps, step)
		case depth < 2*callsEdge:
			step.Role, step.Message = result.Call, "calls "+e.owner(c.inner.point)
			steps = append(steps, step)
		case depth == 2*callsEdge:
			step.Role, step.Message, step.Omitted = "", count(c.depth, "more call"), c.depth
			steps = append(steps, step)
			depth, c = depth+c.depth-1, &cause{inner: &cause{point: c.leaf, text: c.text}}
		}
	}
	return steps
}
