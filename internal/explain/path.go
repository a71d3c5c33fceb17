package explain

import (
	"cmp"
	"slices"

	"github.com/atomvet/atomvet/facts"
)

// An outcome is a fact outcome(Scope, View, Way, Atomicity).
type outcome [4]facts.Value

// A path is the derivation of an outcome, as the steps that it takes in its own
// function. Each is read once, however many calls and findings rest on it.
type path struct {
	outcome outcome
	view    view
	steps   []step
	length  int // with the steps of its calls, up to longestPath
	marked  bool

	notRight, notLeft *witness // the first step that is no right mover, and the first that is no left mover
	gap               *gap     // if it is compound
	resume            *witness // the gap's, as this path gets to it
}

// Calls can make a path exponentially long.
const longestPath = 1 << 30

// A step is a point as a path passes it.
type step struct {
	point  facts.Value
	mover  facts.Value // 0 for a point that is never more than a both-mover
	callee *path
	// skipped is true where the path skips the pure block that begins at point.
	skipped bool
	// lapsed is true for a read that other paths confirm, and this one does not.
	lapsed bool
	// confirmed is the fact confirms(Read, Point, Next, How) for a read that this path confirms.
	confirmed []facts.Value
}

// A witness is the way from a step of a path, down through calls, to a step that is no call.
type witness struct {
	in    *path
	index int
	inner *witness // nil at the end of the way
	leaf  *witness
	depth int // the number of calls
}

func (w *witness) step() step { return w.in.steps[w.index] }

func (w *witness) point() facts.Value { return w.step().point }

// through extends a way by the call that leads to it.
func (w *witness) through(in *path, index int) *witness {
	if w == nil {
		return nil
	}
	return &witness{in, index, w, w.leaf, w.depth + 1}
}

// A gap is where another thread can get into a path. Its witnesses start in the
// innermost function that has both.
type gap struct{ commit, resume *witness }

// path reads the derivation of an outcome. A chain of calls can be as deep as the
// program is long, so it keeps a stack of its own.
func (e *explainer) path(o outcome) *path {
	type visit struct {
		*path
		next int
	}
	root := e.pathOf(o)
	for stack := []visit{{path: root}}; len(stack) > 0; {
		top := &stack[len(stack)-1]
		if top.view.id == 0 && e.err == nil {
			e.readSteps(top.path)
		}
		if top.marked || top.next == len(top.steps) {
			e.mark(top.path)
			stack = stack[:len(stack)-1]
			continue
		}
		callee := top.steps[top.next].callee
		if top.next++; callee != nil && !callee.marked {
			stack = append(stack, visit{path: callee})
		}
	}
	return root
}

func (e *explainer) pathOf(o outcome) *path {
	if e.paths[o] == nil {
		e.paths[o] = &path{outcome: o}
	}
	return e.paths[o]
}

// readSteps follows a derivation from the end of a path back to its start.
func (e *explainer) readSteps(p *path) {
	p.view = e.view(p.outcome[1])
	d := e.derive("outcome", p.outcome[:]...)
	for {
		reached, past := d.premise("reaches"), d.premise("unconfirmed")
		if s, is := e.stepOf(d, reached, past); is {
			p.steps = append(p.steps, s)
		}
		switch {
		case reached != nil:
			d = e.derive("reaches", reached...)
		case past != nil:
			d = e.derive("unconfirmed", past...)
		default:
			slices.Reverse(p.steps)
			e.settleReads(p)
			return
		}
	}
}

// settleReads finds what becomes of each provisional read on a path. A derivation
// needs only one of them to lapse, and takes the others on trust.
func (e *explainer) settleReads(p *path) {
	for i := range p.steps {
		read := &p.steps[i]
		if read.mover == 0 || read.lapsed || !e.holds("provisional", read.point) || !e.holds("contested", read.point, p.view.id) {
			continue
		}
		for j := i; j+1 < len(p.steps); j++ {
			point, next := p.steps[j].point, p.steps[j+1].point
			if e.holds("stays_undecided", read.point, point, next) {
				continue
			}
			if read.confirmed = e.first("confirms", read.point, point, next, blank); read.confirmed == nil {
				read.lapsed, read.mover = true, e.value("unconfirmed_mover", read.point, p.view.id, blank)
			}
			break
		}
	}
}

// stepOf returns the step that a rule adds to the path that its premise has
// reached or is past. Some rules add none.
func (e *explainer) stepOf(d derivation, reached, past []facts.Value) (step, bool) {
	if mover := d.premise("mover"); mover != nil {
		s := step{point: mover[0], mover: mover[2]}
		if e.holds("call", s.point, blank) {
			if callee := e.derive("mover", mover...).premise("outcome"); callee != nil {
				s.callee = e.pathOf(outcome(callee))
			}
		}
		return s, true
	}
	if mover := d.premise("unconfirmed_mover"); mover != nil {
		return step{point: mover[0], mover: mover[2], lapsed: true}, true
	}
	if callee := d.premise("outcome"); callee != nil && reached != nil { // an assertion fails in a call
		return step{point: reached[0], mover: callee[3], callee: e.pathOf(outcome(callee))}, true
	}
	switch {
	case d.Fact.Relation != "unconfirmed" && reached != nil:
		return step{point: reached[0], skipped: d.premise("skip") != nil}, true
	case d.Fact.Relation == "unconfirmed" && past != nil:
		return step{point: d.Fact.Tuple[0]}, true
	}
	return step{}, false
}

// mark finds the steps that give a path its atomicity. Its callees are marked.
func (e *explainer) mark(p *path) {
	if p.marked {
		return
	}
	p.marked = true
	for i, s := range p.steps {
		if p.length++; s.callee != nil {
			p.length = min(p.length+s.callee.length, longestPath)
		}
		if s.mover == 0 || p.gap != nil {
			continue
		}
		own := e.marksOf(p, i)
		if p.notRight != nil && own.notLeft != nil {
			p.gap, p.resume = &gap{p.notRight, own.notLeft}, own.notLeft
		} else {
			p.gap, p.resume = own.gap, own.resume
		}
		p.notRight, p.notLeft = cmp.Or(p.notRight, own.notRight), cmp.Or(p.notLeft, own.notLeft)
	}
}

// marksOf returns the marks that a path would have if it were only its step i.
func (e *explainer) marksOf(p *path, i int) (own path) {
	s := p.steps[i]
	if c := s.callee; c != nil {
		return path{notRight: c.notRight.through(p, i), notLeft: c.notLeft.through(p, i), gap: c.gap, resume: c.resume.through(p, i)}
	}
	w := &witness{in: p, index: i}
	w.leaf = w
	if e.holds("exceeds", s.mover, facts.Value(facts.RightMover)) {
		own.notRight = w
	}
	if e.holds("exceeds", s.mover, facts.Value(facts.LeftMover)) {
		own.notLeft = w
	}
	if e.holds("exceeds", s.mover, facts.Value(facts.Atomic)) {
		own.gap, own.resume = &gap{w, w}, w
	}
	return own
}

// failingPath returns the shortest of the paths of a scope that exceed a bound, or
// nil. With returning, it looks only at those that come to a normal end.
func (e *explainer) failingPath(scope facts.Value, v view, bound facts.Value, returning bool) (shortest *path) {
	for _, row := range e.all("outcome", scope, v.id, blank, blank) {
		if !e.holds("exceeds", row[3], bound) || returning && !e.holds("returning", row[2]) {
			continue
		}
		if p := e.path(outcome(row)); shortest == nil || p.length < shortest.length {
			shortest = p
		}
	}
	return shortest
}

// roundIn returns the first of some steps that goes round a loop, or 0.
func (e *explainer) roundIn(steps []step) facts.Value {
	for _, s := range steps {
		if s.mover != 0 && s.callee == nil && e.holds("loops_back", s.point, blank) {
			return s.point
		}
	}
	return 0
}
