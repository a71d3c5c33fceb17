package flow

import "github.com/atomvet/atomvet/facts"

// A cell is a location with an object and an index, which may be 0.
type cell struct {
	location      facts.Location
	object, index facts.Value
}

// places gives one number to each cell.
type places map[cell]*namedPlace

type namedPlace struct {
	id, spelling facts.Place
	peeked       facts.Term
}

type operation struct {
	operator, number facts.Value
	left, right      facts.Term
}

// An emitter writes the facts of one body. A term is made when a fact needs it.
type emitter struct {
	*Body
	places     places
	operations map[operation]facts.Term
	merges     []ref // those whose operands are not yet written
}

func (e *emitter) operandRef(s int32, i int) ref {
	return e.values.find(e.values.uses[int(e.values.firstUse[s])+i])
}

func (e *emitter) operand(s int32, i int) facts.Term { return e.term(e.operandRef(s, i)) }

func (e *emitter) term(r ref) facts.Term {
	if r <= 0 {
		return Operand(r).term()
	}
	x := &e.values.all[r]
	if x.term != 0 {
		return x.term
	}
	switch n := e.nodeOf(x.step); {
	case x.variable != 0:
		x.term = facts.New[facts.Term](e.DB, e.variables[x.variable].name, n.span)
		e.merges = append(e.merges, r)
	case n.kind == operationNode:
		x.term = e.operation(x.step)
	case n.kind == peekNode:
		place := e.place(x.step)
		if place.peeked == 0 {
			place.peeked = facts.New[facts.Term](e.DB, "", n.span)
			facts.Loads.Add(e.DB, place.peeked, place.id)
		}
		x.term, x.spelling = place.peeked, place.spelling
	default:
		x.term = facts.New[facts.Term](e.DB, "", n.span)
		for s := e.graph.lastCopy[e.graph.steps[x.step].node]; s != 0; s = e.graph.steps[s].sibling {
			if e.values.gives(s) && e.values.find(e.values.defined[s]) == r {
				facts.Result.Add(e.DB, e.graph.steps[s].point, x.term)
			}
		}
		if n.kind == accessNode {
			place := e.place(x.step)
			x.spelling = place.spelling
			facts.Loads.Add(e.DB, x.term, place.id)
		}
	}
	return x.term
}

func (e *emitter) operation(s int32) facts.Term {
	n := e.nodeOf(s)
	key, op := operation{n.word, n.entity, e.operand(s, 0), e.operand(s, 1)}, facts.Operator(n.word)
	if term, known := e.operations[key]; known {
		return term
	}
	term := facts.New[facts.Term](e.DB, "", n.span)
	facts.Operation.Add(e.DB, term, op, key.left, key.right)
	if op != facts.Compares && (op != facts.Computes || key.number != 0) {
		e.operations[key] = term
	}
	return term
}

// place returns the place of an access or a peek.
func (e *emitter) place(s int32) *namedPlace {
	n, object, index := e.nodeOf(s), e.operandRef(s, objectOperand), e.operandRef(s, indexOperand)
	key := cell{facts.Location(n.entity), facts.Value(e.term(object)), facts.Value(e.term(index))}
	table := e.places
	if object == 0 && index <= 0 {
		table = e.globals
	}
	if place, known := table[key]; known {
		return place
	}
	id := facts.New[facts.Place](e.DB, "", n.span)
	place := &namedPlace{id: id, spelling: id}
	table[key] = place
	facts.PlaceOf.Add(e.DB, id, key.location, facts.Term(key.object), facts.Term(key.index))
	if object > 0 && e.values.all[object].spelling != 0 {
		key.object = facts.Value(e.values.all[object].spelling)
		if first, known := e.spellings[key]; known {
			place.spelling = first
			facts.Spelling.Add(e.DB, id, first)
		} else {
			e.spellings[key] = id
		}
	}
	return place
}

// emitMerges writes the operands of the merges that facts have mentioned.
func (e *emitter) emitMerges() {
	for len(e.merges) > 0 {
		merge := e.merges[len(e.merges)-1]
		e.merges = e.merges[:len(e.merges)-1]
		predecessors := e.graph.predecessors.of(e.values.all[merge].step)
		for i, operand := range e.values.mergeOperands(&e.graph, merge) {
			if operand = e.values.find(operand); operand != merge {
				from := e.graph.steps[e.graph.pointUpTo(predecessors[i])].point
				facts.Merges.Add(e.DB, e.term(merge), e.term(operand), from)
			}
		}
	}
}
