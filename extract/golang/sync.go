package golang

import (
	"go/token"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/atomvet/atomvet/extract/internal/flow"
	"github.com/atomvet/atomvet/facts"
)

// A model is what a function of sync or sync/atomic does.
type model uint8

const (
	unmodelled model = iota
	doesNothing
	communicates
	locks
	waits
	runsOnce
	forks
	isAtomic
	usesMap
	rangesOverMap
)

var models = map[string]model{
	"sync.Mutex.Lock": locks, "sync.Mutex.Unlock": locks, "sync.Mutex.TryLock": locks,
	"sync.RWMutex.Lock": locks, "sync.RWMutex.Unlock": locks, "sync.RWMutex.TryLock": locks,
	"sync.RWMutex.RLock": locks, "sync.RWMutex.RUnlock": locks, "sync.RWMutex.TryRLock": locks, "sync.RWMutex.RLocker": locks,
	"sync.NewCond": doesNothing, "sync.Cond.Signal": doesNothing, "sync.Cond.Broadcast": doesNothing, "sync.Cond.Wait": waits,
	"sync.WaitGroup.Add": communicates, "sync.WaitGroup.Done": communicates, "sync.WaitGroup.Wait": communicates,
	"sync.WaitGroup.Go": forks, "sync.Once.Do": runsOnce, "sync.Map.Range": rangesOverMap,
}

func modelOf(f *ssa.Function) model {
	if f == nil || f.Blocks != nil {
		return unmodelled
	}
	switch name := fullName(f); {
	case models[name] != unmodelled:
		return models[name]
	case strings.HasPrefix(name, "sync/atomic.") && token.IsExported(f.Name()):
		return isAtomic
	case strings.HasPrefix(name, "sync.Map.") && token.IsExported(f.Name()):
		return usesMap
	}
	return unmodelled
}

func (m model) callsBack() bool { return m == runsOnce || m == rangesOverMap }

func (l *lowerer) modelled(m model, f *ssa.Function, arguments []ssa.Value) value {
	switch m {
	case locks:
		return value{term: l.mutex(f.Name(), l.term(arguments[0]))}
	case waits:
		l.Wait(l.conditionLock(arguments[0]), l.here)
	case communicates:
		l.Communicate(l.here)
	case forks:
		l.Fork(flow.Call{Value: l.term(arguments[1]), Span: l.here})
	case runsOnce:
		l.once(l.term(arguments[0]), arguments[1])
	case isAtomic:
		return value{term: l.atomic(f.Name(), l.value(arguments[0]), arguments[1:])}
	case usesMap:
		return l.syncMap(f.Name(), arguments)
	case rangesOverMap:
		l.repeat(func() {
			l.atomic("Load", l.value(arguments[0]), nil)
			l.callBack(arguments[1])
		})
	}
	return value{term: l.fresh()}
}

func (l *lowerer) mutex(method string, lock flow.Operand) flow.Operand {
	step := func(op facts.LockOperation) func() { return func() { l.Lock(op, lock, 0, l.here) } }
	switch method {
	case "Lock":
		step(facts.Acquire)()
	case "Unlock":
		step(facts.Release)()
	case "RLock":
		step(facts.AcquireShared)()
	case "RUnlock":
		step(facts.ReleaseShared)()
	case "TryLock":
		return l.Either(l.here, step(facts.TryAcquire), func() {})
	case "TryRLock":
		return l.Either(l.here, step(facts.AcquireShared), func() {})
	}
	return lock
}

// locker lowers a method of sync.Locker.
func (l *lowerer) locker(method string, lock flow.Operand) {
	if l.readLockers {
		method = "R" + method
	}
	l.mutex(method, lock)
}

// once lowers Do as a section of the Once's lock, in which the function may run.
func (l *lowerer) once(lock flow.Operand, function ssa.Value) {
	l.Lock(facts.Acquire, lock, 0, l.here)
	l.Either(l.here, func() {
		done := flow.Place{Location: l.x.location(l.x.onceDone), Object: lock}
		l.Access(flow.Access{Kind: facts.Write, Place: done, Span: l.here})
		l.callBack(function)
	}, func() {})
	l.Lock(facts.Release, lock, 0, l.here)
	l.note(facts.EndsOnce)
}

// atomic lowers a function or a method of sync/atomic.
func (l *lowerer) atomic(name string, at value, operands []ssa.Value) flow.Operand {
	if l.isUnseen(at) {
		for _, operand := range operands {
			l.expose(operand)
		}
		return l.fresh()
	}
	switch {
	case strings.HasPrefix(name, "Load"):
		return l.access(facts.AtomicRead, at, 0)
	case strings.HasPrefix(name, "Store"):
		return l.write(facts.AtomicWrite, at, operands[0])
	case strings.HasPrefix(name, "Swap"):
		return l.write(facts.AtomicUpdate, at, operands[0])
	case strings.HasPrefix(name, "CompareAndSwap"):
		return l.swap(at, l.term(operands[0]), l.term(operands[1]))
	}
	operator := facts.Computes
	if strings.HasPrefix(name, "Add") {
		operator = facts.Plus
	}
	return l.fresh(l.access(facts.AtomicUpdate, at, l.Operate(operator, l.fresh(), l.term(operands[0]), l.here)))
}

func (l *lowerer) swap(at value, expected, stored flow.Operand) flow.Operand {
	a := l.describe(facts.Swap, at, stored)
	a.Expected = expected
	return l.Attempt(a, facts.FailedSwap)
}

func (l *lowerer) syncMap(method string, arguments []ssa.Value) value {
	at, absent := l.value(arguments[0]), l.Literal(0)
	if at.index = 0; len(arguments) > 1 {
		at.index = l.derive(operationKey{token: token.MAP}, l.term(arguments[1]), 0)
	}
	if method == "Store" || method == "Swap" || method == "LoadOrStore" {
		l.expose(arguments[1])
	}
	var old flow.Operand
	switch {
	case l.isUnseen(at):
		return value{term: l.atomic(method, at, arguments[1:])}
	case method == "CompareAndSwap":
		return value{term: l.swap(at, l.term(arguments[2]), l.term(arguments[3]))}
	case method == "CompareAndDelete":
		return value{term: l.swap(at, l.term(arguments[2]), absent)}
	case method == "LoadOrStore":
		actual, given := l.Variable(""), l.term(arguments[2])
		loaded := l.Either(l.here, func() { l.Set(actual, l.access(facts.FailedSwap, at, 0)) }, func() {
			a := l.describe(facts.Swap, at, given)
			a.Expected = absent
			l.Access(a)
			l.Set(actual, given)
		})
		return value{parts: []value{{term: actual}, {term: loaded}}}
	case method == "LoadAndDelete":
		old = l.access(facts.AtomicUpdate, at, absent)
	case method == "Delete" || method == "Clear":
		old = l.access(facts.AtomicWrite, at, absent)
	default:
		old = l.atomic(method, at, arguments[2:])
	}
	return value{parts: []value{{term: old}, {term: l.test(old)}}}
}
