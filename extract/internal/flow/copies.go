package flow

// The copies of one node in one lap are alternatives: none runs after another
// until a loop goes round. Their results can be one term, and must be, or a lock
// or an object would lose its name where the copies meet again.

func (g *graph) countLaps(b *Body) {
	for _, s := range g.order {
		g.steps[s].state = onPath
		for _, next := range g.steps[s].next {
			if next == 0 || g.steps[next].state == onPath {
				continue
			}
			lap := g.steps[s].lap
			if b.nodeOf(next).position < b.nodeOf(s).position {
				lap++
			}
			g.steps[next].lap = max(g.steps[next].lap, lap)
		}
	}
}

// joinCopies gives one value to the alternatives that work on the same
// operands, and reports whether it found any.
func (v *values) joinCopies(b *Body) (joined bool) {
	steps := b.graph.steps
	for _, s := range b.graph.order {
		for other := steps[s].sibling; other != 0; other = steps[other].sibling {
			if !v.gives(s) || !v.gives(other) || steps[s].lap != steps[other].lap || !v.sameSource(b, s, other) {
				continue
			}
			if x, y := v.find(v.defined[s]), v.find(v.defined[other]); x != y {
				v.all[x].same, joined = y, true
			}
		}
	}
	return joined
}

// gives reports whether something uses a value that the step itself makes.
func (v *values) gives(s int32) bool {
	r := v.defined[s]
	return r > 0 && v.all[r].step == s && v.all[r].variable == 0
}

// sameSource reports whether two copies of a node read one place, or compute from the same operands.
func (v *values) sameSource(b *Body, s, other int32) bool {
	if kind := b.nodeOf(s).kind; kind != accessNode && kind != peekNode && kind != operationNode {
		return true
	}
	for i := range int32(2) {
		if v.find(v.uses[v.firstUse[s]+i]) != v.find(v.uses[v.firstUse[other]+i]) {
			return false
		}
	}
	return true
}
