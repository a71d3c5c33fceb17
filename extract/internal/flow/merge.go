package flow

import "slices"

// mergeCopies joins the copies of a node that differ only in flags that no path
// from them consults. Flags are found before any branch is decided, so in
//
//	result = 0; while (!done) { result = ...; done = ...; } return result;
//
// result seems live at the head, and its first round would stay apart from the loop.
func (g *graph) mergeCopies(b *Body) {
	if !slices.ContainsFunc(g.steps, func(s step) bool { return s.sibling != 0 }) {
		return
	}
	g.findConsulted(b)
	for s := range g.steps {
		for i, next := range g.steps[s].next {
			for other := g.steps[next].sibling; other != 0; other = g.steps[other].sibling {
				if g.steps[other].consults == g.steps[next].consults && g.steps[other].consulted().same(g.steps[next].consulted()) {
					g.steps[s].next[i] = other
				}
			}
		}
	}
}

// consulted returns what the step knows of the flags that it consults.
func (s *step) consulted() (k knowledge) {
	for i, t := range s.known {
		if s.consults[i] {
			k[i] = t
		}
	}
	return k
}

func (g *graph) findConsulted(b *Body) {
	g.findPredecessors()
	work := g.path[:0]
	consult := func(s int32, flag Operand) {
		if i := slices.Index(b.flags.live[g.steps[s].node][:], flag); flag > 0 && i >= 0 && !g.steps[s].consults[i] {
			g.steps[s].consults[i], work = true, append(work, s)
		}
	}
	for s := range int32(len(g.steps)) {
		if n := b.nodeOf(s); n.kind == branchNode || n.kind == returnNode {
			consult(s, b.operandsOf(n)[0])
		}
	}
	for len(work) > 0 {
		s := work[len(work)-1]
		work = work[:len(work)-1]
		for i, flag := range b.flags.live[g.steps[s].node] {
			if g.steps[s].consults[i] {
				for _, p := range g.predecessors.of(s) {
					consult(p, b.flagBefore(b.nodeOf(p), flag))
				}
			}
		}
	}
}
