package flow

import "github.com/atomvet/atomvet/facts"

// A note adds facts about a point, given the term of its first operand.
type note func(facts.Point, facts.Term)

// Note has describe called with each point that the last step becomes.
func (b *Body) Note(describe func(facts.Point)) {
	b.note(func(p facts.Point, _ facts.Term) { describe(p) })
}

func (b *Body) note(n note) {
	last := &b.nodes[b.last]
	if earlier := last.note; earlier != nil {
		last.note = func(p facts.Point, t facts.Term) { earlier(p, t); n(p, t) }
	} else {
		last.note = n
	}
}

// UseChannel is [Body.Communicate] for an operation on a known channel.
func (b *Body) UseChannel(op facts.ChannelOperation, channel Operand, span facts.Span) {
	b.add(node{kind: communicateNode, span: span}, channel)
	b.note(func(p facts.Point, t facts.Term) { facts.ChannelStep.Add(b.DB, p, op, t) })
}
