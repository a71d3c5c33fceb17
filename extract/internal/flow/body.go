package flow

import "github.com/atomvet/atomvet/facts"

type nodeKind uint8

const (
	// These leave no point, unless a loop or a merge needs one.
	labelNode nodeKind = iota
	loopNode
	setNode
	operationNode
	peekNode
	requiresNode
	// These always do.
	headNode
	backNode
	chooseNode
	branchNode
	beginNode
	endNode
	returnNode
	assertNode
	communicateNode
	accessNode
	lockNode
	allocateNode
	exposeNode
	callNode
	forkNode
)

// A node is one instruction of a body. Node 0 stands for none.
type node struct {
	span         facts.Span
	note         note
	word         facts.Value // its operator, way, kind of access or lock operation
	entity       facts.Value // its location, scope or callee
	tag          facts.Tag
	result       Operand
	first, count int32 // of its operands
	next         [2]int32
	position     int32 // in the order that nodes were placed; every cycle has a step down
	kind         nodeKind
	boolean      bool // a call whose result is 0 or 1
}

type variable struct {
	name       string
	arithmetic bool // it holds sums and the like, so its truth is not worth tracking
}

// A Body is the code of one function, added step by step in the order it runs.
// Steps that follow a jump or a return and no label are dropped.
type Body struct {
	*Program
	function   facts.Function
	parameters int64
	nodes      []node
	operands   []Operand
	variables  []variable
	last       int32 // the node that the next one follows
	placed     int32

	flags   flags
	graph   graph
	values  values
	emitter emitter
}

// A Label is a place to jump to.
type Label int32

// Body starts the code of f. Several may be under way at once.
func (p *Program) Body(f facts.Function, start facts.Span) *Body {
	b := p.Declaration(f)
	b.nodes[entryNode] = node{kind: beginNode, entity: facts.Value(f), span: start}
	return b
}

const entryNode = 1

// Declaration is like [Program.Body] for a function that has only parameters
// and required locks.
func (p *Program) Declaration(f facts.Function) *Body {
	b := &Body{Program: p}
	if n := len(p.idle); n > 0 {
		b, p.idle = p.idle[n-1], p.idle[:n-1]
	}
	b.function, b.parameters, b.last, b.placed = f, 0, entryNode, 0
	b.nodes, b.operands = append(b.nodes[:0], node{}, node{}), b.operands[:0]
	b.variables = append(b.variables[:0], variable{})
	return b
}

// Finish adds the facts of the function. The body cannot be used again.
func (b *Body) Finish() {
	b.rotateLoops()
	if b.flags.find(b) {
		b.splitCalls()
		b.flags.find(b)
	}
	b.graph.build(b)
	b.values.link(b)
	b.emit()
	b.idle = append(b.idle, b)
}

func (b *Body) push(n node, operands ...Operand) int32 {
	n.first, n.count = int32(len(b.operands)), int32(len(operands))
	b.operands = append(b.operands, operands...)
	b.nodes = append(roomy(b.nodes), n)
	return int32(len(b.nodes) - 1)
}

func (b *Body) add(n node, operands ...Operand) { b.Here(Label(b.push(n, operands...))) }

func (b *Body) operandsOf(n *node) []Operand { return b.operands[n.first : n.first+n.count] }

// Label returns a label for [Body.Here].
func (b *Body) Label() Label { return Label(b.push(node{})) }

// LoopLabel returns a label for the start of each round of a loop.
func (b *Body) LoopLabel(loop facts.Span) Label {
	return Label(b.push(node{kind: loopNode, span: loop}))
}

// Here puts a label after the steps so far. Each label is put once.
func (b *Body) Here(l Label) {
	b.Goto(l)
	b.placed++
	b.last, b.nodes[l].position = int32(l), b.placed
}

// Goto jumps.
func (b *Body) Goto(l Label) {
	if b.last != 0 {
		b.nodes[b.last].next[0] = int32(l)
	}
	b.last = 0
}

// Stop ends a path that goes nowhere, such as one that panics.
func (b *Body) Stop() { b.last = 0 }

// Choose jumps to either label.
func (b *Body) Choose(one, other Label, span facts.Span) {
	b.add(node{kind: chooseNode, span: span, next: [2]int32{int32(one), int32(other)}})
	b.Stop()
}

// Branch jumps to ifFalse when condition is zero, and else to ifTrue.
func (b *Body) Branch(condition Operand, ifTrue, ifFalse Label, span facts.Span) {
	if last := &b.nodes[b.last]; last.result == condition {
		if negated := b.negatedBy(last); negated != 0 && negated != condition {
			condition, ifTrue, ifFalse = negated, ifFalse, ifTrue
		}
	}
	b.add(node{kind: branchNode, span: span, next: [2]int32{int32(ifTrue), int32(ifFalse)}}, condition)
	b.Stop()
}

// Begin starts a claimed block.
func (b *Body) Begin(scope facts.Scope, span facts.Span) {
	b.add(node{kind: beginNode, entity: facts.Value(scope), span: span})
}

// End leaves a claimed block.
func (b *Body) End(scope facts.Scope, way facts.Way, span facts.Span) {
	b.add(node{kind: endNode, entity: facts.Value(scope), word: facts.Value(way), span: span})
}

// Return ends the function. The result may be 0.
func (b *Body) Return(result Operand, span facts.Span) {
	b.add(node{kind: returnNode, span: span}, result)
	b.Stop()
}

// Break ends the function abruptly.
func (b *Body) Break(span facts.Span) {
	b.End(facts.Scope(b.function), facts.Abruptly, span)
	b.Stop()
}
