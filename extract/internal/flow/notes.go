package flow

import "github.com/atomvet/atomvet/facts"

// A note adds facts about the point that a step becomes.
type note func(e *emitter, step int32)

// Note has describe called with each point that the last step becomes.
func (b *Body) Note(describe func(facts.Point)) {
	b.note(func(e *emitter, s int32) { describe(e.graph.steps[s].point) })
}

// Relate ties the last step, which must be an access, to one more operand.
func (b *Body) Relate(relation facts.Relation2[facts.Point, facts.Term], o Operand) {
	at := int(b.nodes[b.last].count)
	b.operands = append(b.operands, o)
	b.nodes[b.last].count++
	b.note(func(e *emitter, s int32) { e.relate(relation, s, at) })
}

// UseChannel is [Body.Communicate] for an operation on a known channel.
func (b *Body) UseChannel(op facts.ChannelOperation, channel Operand, span facts.Span) {
	b.add(node{kind: communicateNode, span: span}, channel)
	b.note(func(e *emitter, s int32) { facts.ChannelStep.Add(e.DB, e.graph.steps[s].point, op, e.operand(s, 0)) })
}

func (b *Body) note(n note) {
	last := &b.nodes[b.last]
	if earlier := last.note; earlier != nil {
		last.note = func(e *emitter, s int32) { earlier(e, s); n(e, s) }
	} else {
		last.note = n
	}
}
