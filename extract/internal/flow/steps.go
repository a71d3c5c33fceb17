package flow

import "github.com/atomvet/atomvet/facts"

// A Place is a cell of a location. Its object and index may be 0.
type Place struct {
	Location      facts.Location
	Object, Index Operand
}

// An Access is a step on a place. All but Kind, Place and Span are optional.
type Access struct {
	Kind     facts.AccessKind
	Place    Place
	Stored   Operand
	Expected Operand // by a swap
	Guard    Operand // the lock that a declaration asks for
	Tag      facts.Tag
	Span     facts.Span
}

// The order of an access node's operands. A peek has the first two.
const (
	objectOperand = iota
	indexOperand
	storedOperand
	expectedOperand
	guardOperand
)

// Access adds an access, and returns what the place held before it.
func (b *Body) Access(a Access) Operand {
	old := b.Variable("")
	b.add(node{kind: accessNode, word: facts.Value(a.Kind), entity: facts.Value(a.Place.Location), tag: a.Tag, result: old, span: a.Span},
		a.Place.Object, a.Place.Index, a.Stored, a.Expected, a.Guard)
	return old
}

// Attempt adds an access that may succeed, as a, or fail, as an access of
// another kind. It returns 1 for success and 0 for failure.
func (b *Body) Attempt(a Access, failure facts.AccessKind) Operand {
	failed := a
	failed.Kind, failed.Stored, failed.Expected = failure, 0, 0
	return b.Either(a.Span, func() { b.Access(a) }, func() { b.Access(failed) })
}

// Either runs the steps that one of two functions adds, and returns 1 after
// the first and 0 after the second.
func (b *Body) Either(span facts.Span, success, failure func()) Operand {
	outcome, succeeded, failed, after := b.Variable(""), b.Label(), b.Label(), b.Label()
	b.Choose(succeeded, failed, span)
	b.Here(succeeded)
	success()
	b.Set(outcome, b.Literal(1))
	b.Goto(after)
	b.Here(failed)
	failure()
	b.Set(outcome, b.Literal(0))
	b.Here(after)
	return outcome
}

// Peek returns what a place holds, with no step. It is for naming a lock in a
// declaration, and for a place that is never assigned, such as an embedded mutex.
func (b *Body) Peek(place Place, span facts.Span) Operand {
	held := b.Variable("")
	b.add(node{kind: peekNode, entity: facts.Value(place.Location), result: held, span: span}, place.Object, place.Index)
	return held
}

// Lock adds a lock operation. The monitor is 0 except for an enter or an exit.
func (b *Body) Lock(op facts.LockOperation, lock Operand, monitor facts.Scope, span facts.Span) {
	b.add(node{kind: lockNode, word: facts.Value(op), entity: facts.Value(monitor), span: span}, lock)
}

// Wait frees a lock and takes it back.
func (b *Body) Wait(lock Operand, span facts.Span) {
	b.Lock(facts.Suspend, lock, 0, span)
	b.Lock(facts.Resume, lock, 0, span)
}

// Allocate returns a fresh object.
func (b *Body) Allocate(span facts.Span) Operand {
	object := b.Variable("")
	b.add(node{kind: allocateNode, result: object, span: span})
	return object
}

// Expose lets other code reach an object.
func (b *Body) Expose(object Operand, span facts.Span) {
	b.add(node{kind: exposeNode, span: span}, object)
}

// Assert adds a step that may stop the program, depending on a condition, which may be 0.
func (b *Body) Assert(condition Operand, span facts.Span) {
	b.add(node{kind: assertNode, span: span}, condition)
}

// Communicate adds a step that deals with other threads by a means that is not modelled.
func (b *Body) Communicate(span facts.Span) { b.add(node{kind: communicateNode, span: span}) }

// A Call names a function or a function value.
type Call struct {
	Function  facts.Function
	Value     Operand // if Function is 0
	Arguments []Operand
	Boolean   bool // the result is surely 0 or 1
	Span      facts.Span
}

func (b *Body) call(kind nodeKind, c Call, way facts.Way, result Operand) {
	n := b.push(node{kind: kind, word: facts.Value(way), entity: facts.Value(c.Function), result: result, boolean: c.Boolean, span: c.Span}, c.Value)
	b.operands = append(b.operands, c.Arguments...)
	b.nodes[n].count += int32(len(c.Arguments))
	b.Here(Label(n))
}

// Call adds a call that returns, and gives its result.
func (b *Body) Call(c Call) Operand {
	result := b.Variable("")
	b.call(callNode, c, facts.Normally, result)
	return result
}

// AbruptCall adds a call that ends abruptly.
func (b *Body) AbruptCall(c Call) { b.call(callNode, c, facts.Abruptly, 0) }

// Fork starts a thread.
func (b *Body) Fork(c Call) { b.call(forkNode, c, 0, 0) }
