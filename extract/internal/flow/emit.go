package flow

import "github.com/atomvet/atomvet/facts"

func (b *Body) emit() {
	g, e := &b.graph, &b.emitter
	*e = emitter{Body: b, places: emptied(e.places), operations: emptied(e.operations), merges: e.merges}
	for _, x := range b.values.all {
		if x.variable != 0 && x.same == 0 {
			for _, p := range g.predecessors.of(x.step) {
				g.pointUpTo(p)
			}
		}
	}
	for _, s := range g.order {
		if g.steps[s].isPoint {
			g.steps[s].point = facts.New[facts.Point](b.DB, "", b.nodeOf(s).span)
		}
	}
	for _, s := range g.order {
		if g.steps[s].isPoint {
			e.emitEdges(s)
			e.emitStep(s)
		} else if b.nodeOf(s).kind == requiresNode {
			facts.Requires.Add(b.DB, b.function, e.operand(s, 0))
		}
	}
	e.emitMerges()
	e.emitSameAccesses()
}

func (e *emitter) emitEdges(s int32) {
	step := e.graph.steps[s]
	facts.PointIn.Add(e.DB, step.point, e.function)
	one, other := e.graph.pointFrom(step.next[0]), e.graph.pointFrom(step.next[1])
	if one != 0 {
		facts.Edge.Add(e.DB, step.point, one)
	}
	if other != 0 && other != one {
		facts.Edge.Add(e.DB, step.point, other)
	}
	switch kind := e.nodeOf(s).kind; {
	case kind == backNode:
		facts.LoopsBack.Add(e.DB, step.point, one)
	case kind == branchNode && one != 0 && other != 0 && one != other:
		facts.Branch.Add(e.DB, step.point, e.operand(s, 0), one, other)
	}
}

func (e *emitter) emitStep(s int32) {
	db, n, point := e.DB, e.nodeOf(s), e.graph.steps[s].point
	switch n.kind {
	case beginNode:
		facts.Begins.Add(db, point, facts.Scope(n.entity))
	case endNode:
		facts.Ends.Add(db, point, facts.Scope(n.entity), facts.Way(n.word))
	case returnNode:
		facts.Ends.Add(db, point, facts.Scope(e.function), e.wayOfReturn(s))
		e.relate(facts.Returns, s, 0)
	case assertNode:
		facts.Asserts.Add(db, point)
		// The condition is a use, so a loop that changes it is seen to carry it.
		e.operand(s, 0)
	case communicateNode:
		facts.Communicates.Add(db, point)
	case accessNode:
		facts.Access.Add(db, point, facts.AccessKind(n.word), e.place(s).id)
		e.relate(facts.Stores, s, storedOperand)
		e.relate(facts.Expects, s, expectedOperand)
		e.relate(facts.Guarded, s, guardOperand)
		if n.tag != 0 {
			facts.Tagged.Add(db, point, n.tag)
		}
	case lockNode:
		facts.LockStep.Add(db, point, facts.LockOperation(n.word), e.operand(s, 0))
		if n.entity != 0 {
			facts.Monitor.Add(db, point, facts.Scope(n.entity))
		}
	case allocateNode:
		facts.Allocates.Add(db, point)
	case exposeNode:
		e.relate(facts.Exposes, s, 0)
	case callNode:
		facts.Call.Add(db, point, facts.Way(n.word))
		e.emitCallee(s)
	case forkNode:
		facts.Fork.Add(db, point)
		e.emitCallee(s)
	}
	if n.note != nil {
		n.note(e, s)
	}
}

// relate ties a point to one of its operands, if it has it.
func (e *emitter) relate(relation facts.Relation2[facts.Point, facts.Term], s int32, operand int) {
	if term := e.operand(s, operand); term != 0 {
		relation.Add(e.DB, e.graph.steps[s].point, term)
	}
}

func (e *emitter) emitCallee(s int32) {
	n, point := e.nodeOf(s), e.graph.steps[s].point
	if n.entity != 0 {
		facts.Callee.Add(e.DB, point, facts.Function(n.entity))
	}
	e.relate(facts.CalleeValue, s, 0)
	for i := 1; i < int(n.count); i++ {
		if term := e.operand(s, i); term != 0 {
			facts.Argument.Add(e.DB, point, facts.Number(i-1), term)
		}
	}
}

func (e *emitter) wayOfReturn(s int32) facts.Way {
	step := e.graph.steps[s]
	switch e.truthOf(e.operandsOf(e.nodeOf(s))[0], step.node, step.known) &^ learned {
	case unknown:
		return facts.Normally
	case isZero:
		return facts.WithFalse
	}
	return facts.WithTrue
}
