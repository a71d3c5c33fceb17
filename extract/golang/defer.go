package golang

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/atomvet/atomvet/extract/internal/flow"
	"github.com/atomvet/atomvet/facts"
)

type deferred struct {
	*ssa.Defer
	pending flow.Operand // true once the statement has run
	passed  bool         // by the lowering, which goes in the order of the code
	// wary is set for a call that may run code of the package. On a panic it may
	// do what it does on no way to a return, or hold other locks.
	wary, recovers bool
}

// A due call is one that a way out of the function always or sometimes makes.
type due struct {
	*deferred
	always bool
}

// An unwinding is the way out of the panics that have the same calls due.
type unwinding struct {
	calls []due
	label flow.Label
}

func (l *lowerer) deferCall(i *ssa.Defer) {
	at := slices.IndexFunc(l.defers, func(d deferred) bool { return d.Defer == i })
	if at < 0 {
		// In the body of a loop over a function, it runs at some later time.
		l.fork(i)
		l.callUnknown()
		return
	}
	d := &l.defers[at]
	l.Set(d.pending, l.Literal(1))
	d.passed = true
	callee, _ := resolve(i)
	d.wary = !i.Call.IsInvoke() && (callee == nil || callee.Blocks != nil || modelOf(callee) == isAtomic || modelOf(callee) == usesMap)
	if d.wary && isInLoop(i) {
		// The calls at the exits know only the last round's objects, and so its locks.
		l.fork(i)
	}
	if callee == nil {
		return
	}
	branches := false
	for instruction := range instructions(callee) {
		switch inner := instruction.(type) {
		case *ssa.If:
			branches = l.values[i.Call.Value].closure != nil
		case *ssa.Call:
			d.recovers = d.recovers || builtinName(&inner.Call) == "recover"
		}
	}
	// Such a closure is written for a panic, which may then come from anywhere.
	if branches || d.recovers {
		l.mayPanic(i.Block())
	}
}

func isInLoop(d *ssa.Defer) bool { return reaches(d.Block(), d.Block()) }

// dueAt returns the calls that may be pending at the instruction at hand, last first.
func (l *lowerer) dueAt(block *ssa.BasicBlock) (calls []due) {
	for i := range slices.Backward(l.defers) {
		d := &l.defers[i]
		if always := d.passed && d.Block().Dominates(block); always || reaches(d.Block(), block) {
			calls = append(calls, due{d, always})
		}
	}
	return calls
}

func (l *lowerer) runDefers(calls []due) {
	here := l.here
	for _, d := range calls {
		run, skip := l.Label(), l.Label()
		l.here = l.x.at(d.Pos())
		if !d.always {
			l.Branch(d.pending, run, skip, l.here)
		}
		l.Here(run)
		if isInLoop(d.Defer) {
			l.repeat(func() { l.call(d.Defer) })
		} else {
			l.call(d.Defer)
		}
		l.Here(skip)
	}
	l.here = here
}

// mayPanic adds a way out from the instruction at hand, if a deferred call could tell it from the others.
func (l *lowerer) mayPanic(block *ssa.BasicBlock) {
	if !slices.ContainsFunc(l.defers, func(d deferred) bool { return d.wary }) {
		return
	}
	calls := l.dueAt(block)
	if !slices.ContainsFunc(calls, func(d due) bool { return d.wary }) {
		return
	}
	at := slices.IndexFunc(l.unwindings, func(u unwinding) bool { return slices.Equal(u.calls, calls) })
	if at < 0 {
		at, l.unwindings = len(l.unwindings), append(l.unwindings, unwinding{calls, l.Label()})
	}
	onward := l.Label()
	l.Choose(onward, l.unwindings[at].label, l.here)
	l.Here(onward)
}

func (l *lowerer) unwind() {
	for _, u := range l.unwindings {
		l.Here(u.label)
		l.Assert(0, l.here)
		l.note(facts.Unwinds)
		l.panicWith(u.calls)
	}
}

func (l *lowerer) panicWith(calls []due) {
	l.runDefers(calls)
	if !slices.ContainsFunc(calls, func(d due) bool { return d.recovers }) {
		l.Assert(0, l.here)
		l.Break(l.here)
		return
	}
	results := make([]flow.Operand, l.function.Signature.Results().Len())
	for i := range results {
		results[i] = l.Foreign("", l.here)
	}
	l.leave(results)
}
