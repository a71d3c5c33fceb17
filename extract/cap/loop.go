package cap

import (
	"slices"

	"github.com/atomvet/atomvet/extract/internal/flow"
	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/cap/syntax"
)

func (l *lowerer) loop(s *syntax.Loop) {
	outer := l.frame
	defer func() { l.frame = outer }()
	l.statement(s.Init)
	after := l.Label()
	if s.Kind == syntax.Block {
		l.within(enclosure{loop: s, after: after}, func() { l.statement(s.Body) })
	} else {
		// Each round has locals of its own.
		l.frame = nil
		head := l.LoopLabel(s.Keyword)
		l.Here(head)
		l.within(enclosure{loop: s, after: after}, func() { l.round(s) })
		l.Goto(head)
	}
	l.Here(after)
}

// round lowers a loop from its head to where it goes round.
func (l *lowerer) round(s *syntax.Loop) {
	body := func() {
		if s.Kind != syntax.DoWhile {
			l.leaveUnless(s)
		}
		next := l.Label()
		l.within(enclosure{loop: s, next: next}, func() { l.branchOf(s.Body) })
		l.Here(next)
	}
	if s.Claim != nil {
		l.claimed(s.Claim, s.Span(), body)
	} else {
		body()
	}
	l.statement(s.Post)
	if s.Kind == syntax.DoWhile {
		l.leaveUnless(s)
	}
}

func (l *lowerer) leaveUnless(s *syntax.Loop) {
	if s.Cond == nil {
		return
	}
	stay, leave := l.Label(), l.Label()
	l.condition(s.Cond, stay, leave)
	l.Here(leave)
	l.breakTo(s, s.Cond.Span())
	l.Here(stay)
}

// An enclosure is what a jump may go to or cross: a loop, which has after; the
// body of a loop, which has next; a claimed block; or a monitor, which has lock.
type enclosure struct {
	loop        *syntax.Loop
	after, next flow.Label
	scope       facts.Scope
	lock        flow.Operand
}

func (l *lowerer) within(e enclosure, body func()) {
	l.enclosing = append(l.enclosing, e)
	body()
	l.enclosing = l.enclosing[:len(l.enclosing)-1]
}

// breakTo leaves a loop, or the function if that is nil.
func (l *lowerer) breakTo(loop *syntax.Loop, jump facts.Span) {
	if loop == nil {
		l.leave(l.enclosing, jump)
		l.Break(jump)
		return
	}
	i := slices.IndexFunc(l.enclosing, func(e enclosure) bool { return e.loop == loop })
	l.leave(l.enclosing[i:], jump)
	l.Goto(l.enclosing[i].after)
}

func (l *lowerer) continueAt(loop *syntax.Loop, jump facts.Span) {
	i := slices.IndexFunc(l.enclosing, func(e enclosure) bool { return e.loop == loop && e.next != 0 })
	l.leave(l.enclosing[i:], jump)
	l.Goto(l.enclosing[i].next)
}

// leave ends the blocks and monitors that a jump crosses, innermost first.
func (l *lowerer) leave(crossed []enclosure, jump facts.Span) {
	for _, e := range slices.Backward(crossed) {
		if e.lock != 0 {
			l.Lock(facts.Exit, e.lock, e.scope, jump)
		} else if e.scope != 0 {
			l.End(e.scope, facts.Abruptly, jump)
		}
	}
}
