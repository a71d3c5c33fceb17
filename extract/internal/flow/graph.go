package flow

import (
	"slices"

	"github.com/atomvet/atomvet/facts"
)

// maxCopies bounds how often a node is repeated for what is known of its flags.
const maxCopies = 6

// A step is a copy of a node, for one state of its flags. Step 0 stands for none.
type step struct {
	node     int32
	known    knowledge
	consults [maxFlags]bool // whether a path from here depends on each flag
	next     [2]int32
	lap      int32 // the most rounds of loops that come before it with no edge that loops back
	sibling  int32 // the previous copy of the node
	point    facts.Point
	isPoint  bool
	state    visit
}

type visit uint8

const (
	unvisited visit = iota
	onPath
	finished
)

const entryStep = 1

// A graph is the steps of a body that can be reached.
type graph struct {
	steps        []step
	lastCopy     []int32 // by node
	order        []int32 // each step before its successors, but for the edges that loop back
	predecessors adjacency
	path         []int32
	backEdges    []backEdge
}

type backEdge struct {
	from, successor int32
	loop            facts.Span
}

func (g *graph) build(b *Body) {
	g.steps, g.lastCopy = append(g.steps[:0], step{}), zeroed(g.lastCopy, len(b.nodes))
	g.copyOf(b, entryNode, knowledge{})
	for s := entryStep; s < len(g.steps); s++ {
		g.expand(b, int32(s))
	}
	g.mergeCopies(b)
	g.search(b)
	if g.countLaps(b); len(g.backEdges) > 0 {
		g.markLoops(b)
		g.search(b)
	}
	for s := range g.steps {
		if g.steps[s].state == unvisited {
			g.steps[s].next = [2]int32{}
		}
	}
	g.findPredecessors()
}

func (g *graph) findPredecessors() {
	g.predecessors.reverse(len(g.steps), func(s int32) [2]int32 { return g.steps[s].next })
}

// copyOf returns the step for a node in a state.
func (g *graph) copyOf(b *Body, n int32, known knowledge) int32 {
	copies := 0
	for s := g.lastCopy[n]; s != 0; s = g.steps[s].sibling {
		// What a round learned is forgotten, or the first round would be peeled off its loop.
		if known.same(g.steps[s].known) || b.nodes[n].kind == loopNode && known.forgets(g.steps[s].known) {
			return s
		}
		copies++
	}
	if copies >= maxCopies && known != (knowledge{}) {
		return g.copyOf(b, n, knowledge{})
	}
	g.steps = append(roomy(g.steps), step{node: n, known: known, sibling: g.lastCopy[n], isPoint: b.nodes[n].kind >= headNode})
	g.lastCopy[n] = int32(len(g.steps) - 1)
	return g.lastCopy[n]
}

func (g *graph) expand(b *Body, s int32) {
	at, known := g.steps[s].node, g.steps[s].known
	n := &b.nodes[at]
	if n.kind == branchNode {
		if t := b.truthOf(b.operandsOf(n)[0], at, known) &^ learned; t != unknown {
			taken := 0
			if t == isZero {
				taken = 1
			}
			next := g.copyOf(b, n.next[taken], b.carry(at, known, taken))
			g.steps[s].next[0], g.steps[s].isPoint = next, false
			return
		}
	}
	for i, successor := range n.next {
		if successor != 0 {
			next := g.copyOf(b, successor, b.carry(at, known, i))
			g.steps[s].next[i] = next
		}
	}
}

// search orders the steps depth first, and finds the edges that close a cycle.
func (g *graph) search(b *Body) {
	for s := range g.steps {
		g.steps[s].state = unvisited
	}
	g.order, g.backEdges = g.order[:0], g.backEdges[:0]
	g.steps[0].state, g.steps[entryStep].state = finished, onPath
	for g.path = append(g.path[:0], entryStep); len(g.path) > 0; {
		s := g.path[len(g.path)-1]
		next := g.steps[s].next
		// The second successor goes first, so that the order follows the source.
		if i := slices.IndexFunc([]int32{next[1], next[0]}, func(n int32) bool { return g.steps[n].state == unvisited }); i >= 0 {
			g.steps[next[1-i]].state = onPath
			g.path = append(g.path, next[1-i])
			continue
		}
		for i, n := range next {
			if g.steps[n].state == onPath {
				g.backEdges = append(g.backEdges, backEdge{s, int32(i), g.loopOnPath(b, n)})
			}
		}
		g.steps[s].state = finished
		g.order, g.path = append(g.order, s), g.path[:len(g.path)-1]
	}
	slices.Reverse(g.order)
}

// loopOnPath returns the source of the loop that the path closes at head. Its
// label is not the head if the first test of its condition was decided.
func (g *graph) loopOnPath(b *Body, head int32) facts.Span {
	for i := len(g.path) - 1; b.nodes[g.steps[head].node].kind != loopNode && g.path[i] != head; i-- {
		if n := &b.nodes[g.steps[g.path[i]].node]; n.kind == loopNode {
			return n.span
		}
	}
	return b.nodes[g.steps[head].node].span
}

// markLoops puts an empty point at each end of each edge that closes a cycle.
func (g *graph) markLoops(b *Body) {
	insert := func(kind nodeKind, span facts.Span, next int32) int32 {
		g.steps = append(g.steps, step{node: b.push(node{kind: kind, span: span}), next: [2]int32{next}, isPoint: true})
		return int32(len(g.steps) - 1)
	}
	old, heads := len(g.steps), map[int32]int32{}
	for _, e := range g.backEdges {
		if target := g.steps[e.from].next[e.successor]; heads[target] == 0 {
			heads[target] = insert(headNode, e.loop, target)
		}
	}
	for s := range old {
		for i, next := range g.steps[s].next {
			if head := heads[next]; head != 0 {
				g.steps[s].next[i] = head
			}
		}
	}
	for _, e := range g.backEdges {
		back := insert(backNode, e.loop, g.steps[e.from].next[e.successor])
		g.steps[e.from].next[e.successor] = back
	}
}

// pointFrom returns the first point at or after a step, or 0 if the path stops first.
func (g *graph) pointFrom(s int32) facts.Point {
	end := s
	for end != 0 && g.steps[end].point == 0 {
		end = g.steps[end].next[0]
	}
	// Nested statements share their last labels, which are walked only once.
	for point := g.steps[end].point; s != end; s = g.steps[s].next[0] {
		g.steps[s].point = point
	}
	return g.steps[end].point
}

// pointUpTo returns the last step at or before s that is a point, making one
// where paths meet first.
func (g *graph) pointUpTo(s int32) int32 {
	for !g.steps[s].isPoint && len(g.predecessors.of(s)) == 1 {
		s = g.predecessors.of(s)[0]
	}
	g.steps[s].isPoint = true
	return s
}
