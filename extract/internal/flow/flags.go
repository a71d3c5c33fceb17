package flow

import (
	"slices"

	"github.com/atomvet/atomvet/facts"
)

// maxFlags bounds the variables that are tracked at one node. Losing one costs
// only precision: its branch goes both ways.
const maxFlags = 4

// A flagSet lists the variables whose truth may yet steer a branch or be returned.
type flagSet [maxFlags]Operand

// flags finds the flags on entry to each node.
type flags struct {
	live         []flagSet
	tested       []int32 // the calls whose results are flags
	predecessors adjacency
	work         []flagUse
}

type flagUse struct {
	node int32
	flag Operand
}

// find reports whether there are calls to split.
func (f *flags) find(b *Body) bool {
	f.live, f.tested = zeroed(f.live, len(b.nodes)), f.tested[:0]
	f.predecessors.reverse(len(b.nodes), func(n int32) [2]int32 { return b.nodes[n].next })
	for _, kind := range []nodeKind{branchNode, returnNode} {
		for i := range b.nodes {
			if n := &b.nodes[i]; n.kind == kind {
				f.spread(b, flagUse{int32(i), b.operandsOf(n)[0]}, kind == branchNode)
			}
		}
	}
	return len(f.tested) > 0
}

// spread follows a use back to the definitions that it may see.
func (f *flags) spread(b *Body, use flagUse, branches bool) {
	for f.work = append(f.work[:0], use); len(f.work) > 0; {
		use, f.work = f.work[len(f.work)-1], f.work[:len(f.work)-1]
		if use.flag <= 0 || b.variables[use.flag].arithmetic || !f.live[use.node].add(use.flag) {
			continue
		}
		for _, p := range f.predecessors.of(use.node) {
			n := &b.nodes[p]
			if n.result == use.flag && n.kind == callNode && facts.Way(n.word) == facts.Normally && (branches || n.boolean) {
				f.tested = append(f.tested, p)
			}
			f.work = append(f.work, flagUse{p, b.flagBefore(n, use.flag)})
		}
	}
}

// flagBefore returns the operand, if any, that gives a flag the truth it has after a node.
func (b *Body) flagBefore(n *node, flag Operand) Operand {
	if n.result != flag {
		return flag
	}
	if n.kind == setNode {
		return b.operandsOf(n)[0]
	}
	if x, literal := b.comparedBy(n); literal == 0 || literal == 1 {
		return x
	}
	return 0
}

func (s *flagSet) add(flag Operand) bool {
	free := slices.Index(s[:], 0)
	if free < 0 || slices.Contains(s[:free], flag) {
		return false
	}
	s[free] = flag
	return true
}

// splitCalls gives each tested call a node for each truth of its result.
func (b *Body) splitCalls() {
	for _, at := range b.flags.tested {
		call := b.nodes[at]
		if call.kind != callNode {
			continue
		}
		zero := b.push(node{kind: setNode, result: call.result, next: call.next, position: call.position}, b.Literal(0))
		withTrue, withFalse := call, call
		withTrue.word = facts.Value(facts.WithTrue)
		withFalse.word, withFalse.result, withFalse.next = facts.Value(facts.WithFalse), 0, [2]int32{zero}
		b.nodes = append(b.nodes, withTrue, withFalse)
		b.nodes[at] = node{kind: chooseNode, span: call.span, next: [2]int32{zero + 1, zero + 2}, position: call.position}
	}
}

// truth is what is known of a flag.
type truth uint8

const (
	unknown truth = iota
	isZero
	isOne
	isNotZero
	// learned marks what a branch showed, as against what an assignment made so.
	learned truth = 4
)

// knowledge holds the truth of each of a node's flags.
type knowledge [maxFlags]truth

func (b *Body) truthOf(o Operand, at int32, k knowledge) truth {
	if o > 0 {
		if i := slices.Index(b.flags.live[at][:], o); i >= 0 {
			return k[i]
		}
		return unknown
	}
	switch n, isLiteral := b.Number(o); {
	case !isLiteral:
		return unknown
	case n == 0:
		return isZero
	case n == 1:
		return isOne
	}
	return isNotZero
}

// truthOfResult returns what is known of the variable that a node sets.
func (b *Body) truthOfResult(at int32, k knowledge) truth {
	n := &b.nodes[at]
	switch {
	case n.kind == setNode:
		return b.truthOf(b.operandsOf(n)[0], at, k)
	case n.kind == callNode && facts.Way(n.word) == facts.WithTrue && n.boolean:
		return isOne
	case n.kind == allocateNode, n.kind == callNode && facts.Way(n.word) == facts.WithTrue:
		return isNotZero
	}
	// Only what flagBefore names may decide a truth, or copies that differ in it would be merged.
	_, literal := b.comparedBy(n)
	t := b.truthOf(b.flagBefore(n, n.result), at, k)
	known := t &^ learned
	if known == unknown || known == isNotZero && literal != 0 {
		return unknown
	}
	if known == isZero && literal == 0 || known == isOne && literal == 1 {
		return isOne | t&learned
	}
	return isZero | t&learned
}

// carry returns what is known at a successor of a node.
func (b *Body) carry(at int32, k knowledge, successor int) (after knowledge) {
	n := &b.nodes[at]
	for i, flag := range b.flags.live[n.next[successor]] {
		switch flag {
		case 0:
			return after
		case n.result:
			after[i] = b.truthOfResult(at, k)
		default:
			after[i] = b.truthOf(flag, at, k)
			if after[i] == unknown && n.kind == branchNode && b.operandsOf(n)[0] == flag {
				after[i] = [2]truth{isNotZero, isZero}[successor] | learned
			}
		}
	}
	return after
}

// forgets reports whether k becomes general by dropping only what branches showed.
func (k knowledge) forgets(general knowledge) bool {
	for i, t := range k {
		if t&^learned != general[i]&^learned && (t&learned == 0 || general[i] != unknown) {
			return false
		}
	}
	return true
}

// same reports whether two states agree on every flag, however they came to.
func (k knowledge) same(other knowledge) bool { return k.forgets(other) && other.forgets(k) }
