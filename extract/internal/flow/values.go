package flow

import "github.com/atomvet/atomvet/facts"

// A ref is an index into values.all if it is positive, and a fixed [Operand] if negative.
type ref int32

// A value is what a step gives its variable, or a merge of a variable's values.
type value struct {
	step     int32
	variable Operand // for a merge
	first    int32   // of a merge's operands in values.uses, one for each predecessor
	same     ref     // the value that it turned out to be
	term     facts.Term
	spelling facts.Place // for a load
}

// values links uses to definitions on demand, after Braun et al., "Simple and
// Efficient Construction of Static Single Assignment Form" (2013). A variable
// that nothing uses gets no value, so a merge at a loop's head is live there.
type values struct {
	all      []value
	uses     []ref
	firstUse []int32 // by step: where its operands are in uses
	defined  []ref   // by step
	onlySet  []int32 // by variable: the step that sets it, or -1 if several do
	seen     memo
}

// A memo holds values on entry to steps. Most steps are asked about one variable
// at most, which then needs no hashing.
type memo struct {
	first  []answer // by step
	others map[lookup]ref
}

type answer struct {
	variable Operand
	value    ref
}

type lookup struct {
	step     int32
	variable Operand
}

func (m *memo) get(s int32, o Operand) (value ref, known bool) {
	if first := m.first[s]; first.variable == o || first.variable == 0 {
		return first.value, first.variable == o
	}
	value, known = m.others[lookup{s, o}]
	return value, known
}

func (m *memo) put(s int32, o Operand, value ref) {
	if first := &m.first[s]; first.variable == o || first.variable == 0 {
		*first = answer{o, value}
	} else {
		m.others[lookup{s, o}] = value
	}
}

func (v *values) link(b *Body) {
	g := &b.graph
	v.all, v.uses = append(v.all[:0], value{}), v.uses[:0]
	v.seen = memo{zeroed(v.seen.first, len(g.steps)), emptied(v.seen.others)}
	v.firstUse, v.defined = zeroed(v.firstUse, len(g.steps)), zeroed(v.defined, len(g.steps))
	v.onlySet = zeroed(v.onlySet, len(b.variables))
	for _, s := range g.order {
		if set := &v.onlySet[b.nodeOf(s).result]; *set == 0 {
			*set = s
		} else {
			*set = -1
		}
	}
	for _, s := range g.order {
		if g.steps[s].isPoint || b.nodeOf(s).kind == requiresNode {
			v.linkOperands(b, s)
		}
	}
	for i := 1; i < len(v.all); i++ {
		switch x := v.all[i]; {
		case x.variable != 0:
			v.all[i].first = int32(len(v.uses))
			for _, p := range g.predecessors.of(x.step) {
				v.uses = append(v.uses, v.after(b, p, x.variable))
			}
		case !g.steps[x.step].isPoint:
			v.linkOperands(b, x.step)
		}
	}
	for v.dropTrivialMerges(g) || v.joinCopies(b) {
	}
}

func (b *Body) nodeOf(s int32) *node { return &b.nodes[b.graph.steps[s].node] }

func (v *values) linkOperands(b *Body, s int32) {
	v.firstUse[s] = int32(len(v.uses))
	for _, o := range b.operandsOf(b.nodeOf(s)) {
		v.uses = append(v.uses, v.before(b, s, o))
	}
}

// before returns the value of an operand on entry to a step.
func (v *values) before(b *Body, s int32, o Operand) ref {
	switch {
	case o <= 0:
		return ref(o)
	case v.onlySet[o] > 0:
		return v.definition(b, v.onlySet[o])
	}
	at := s
	found, known := v.seen.get(at, o)
	for !known {
		switch predecessors := b.graph.predecessors.of(at); {
		case len(predecessors) == 0:
			found, known = ref(b.Literal(0)), true
		case len(predecessors) > 1:
			v.all = append(v.all, value{step: at, variable: o})
			found, known = ref(len(v.all)-1), true
			v.seen.put(at, o, found)
		case b.nodeOf(predecessors[0]).result == o:
			found, known = v.definition(b, predecessors[0]), true
		default:
			at = predecessors[0]
			found, known = v.seen.get(at, o)
		}
	}
	v.seen.put(s, o, found)
	return found
}

func (v *values) after(b *Body, s int32, o Operand) ref {
	if b.nodeOf(s).result == o {
		return v.definition(b, s)
	}
	return v.before(b, s, o)
}

func (v *values) definition(b *Body, s int32) ref {
	if v.defined[s] != 0 {
		return v.defined[s]
	}
	// A variable that is only ever set to itself is 0.
	v.defined[s] = ref(b.Literal(0))
	if n := b.nodeOf(s); n.kind == setNode {
		v.defined[s] = v.before(b, s, b.operandsOf(n)[0])
	} else {
		v.all = append(v.all, value{step: s})
		v.defined[s] = ref(len(v.all) - 1)
	}
	return v.defined[s]
}

// find skips the values that turned out to be others.
func (v *values) find(r ref) ref {
	end := r
	for end > 0 && v.all[end].same != 0 {
		end = v.all[end].same
	}
	for r != end {
		r, v.all[r].same = v.all[r].same, end
	}
	return end
}

func (v *values) mergeOperands(g *graph, merge ref) []ref {
	x := v.all[merge]
	return v.uses[x.first:][:len(g.predecessors.of(x.step))]
}

// dropTrivialMerges reports whether it found one. Merges are made from uses
// backwards, so going through them last to first settles a chain in one pass.
func (v *values) dropTrivialMerges(g *graph) (dropped bool) {
merges:
	for merge := ref(len(v.all) - 1); merge > 0; merge-- {
		if x := v.all[merge]; x.variable == 0 || x.same != 0 {
			continue
		}
		var only ref
		for _, operand := range v.mergeOperands(g, merge) {
			if operand = v.find(operand); operand != merge && operand != only {
				if only != 0 {
					continue merges
				}
				only = operand
			}
		}
		v.all[merge].same, dropped = only, dropped || only != 0
	}
	return dropped
}
