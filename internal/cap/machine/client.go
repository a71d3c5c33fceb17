package machine

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/atomvet/atomvet/internal/cap/syntax"
)

// A Client is threads, each a list of calls, that run beside the program's own.
type Client [][]Call

// A Call is made holding the locks that Func requires.
type Call struct {
	Func *syntax.Func
	Args []Argument
}

// An Argument is a number, unless Global or Object is set.
type Argument struct {
	Number int64
	// Global passes the value that a global has once it is initialised.
	Global *syntax.Var
	// Object, from 1, passes one of the client's own values of the parameter's
	// type: a new object or lock, or a function that does nothing.
	Object int
}

// String returns the form that [ParseClient] reads, such as "put(1); get() | put(2)".
func (c Client) String() string {
	threads := make([]string, len(c))
	for i, calls := range c {
		texts := make([]string, len(calls))
		for j, call := range calls {
			texts[j] = call.String()
		}
		threads[i] = strings.Join(texts, "; ")
	}
	return strings.Join(threads, " | ")
}

func (c Call) String() string {
	texts := make([]string, len(c.Args))
	for i, argument := range c.Args {
		texts[i] = argument.text(c.Func.Params[i].Type)
	}
	return c.Func.Name + "(" + strings.Join(texts, ", ") + ")"
}

func (a Argument) text(t *syntax.Type) string {
	switch {
	case a.Global != nil:
		return a.Global.Name
	case a.Object > 0 && t.IsLock():
		return fmt.Sprintf("lock#%d", a.Object)
	case a.Object > 0:
		return fmt.Sprintf("%s#%d", t.Name, a.Object)
	}
	return numberText(a.Number, t)
}

func numberText(n int64, t *syntax.Type) string {
	switch {
	case t.Kind == syntax.BoolType && (n == 0 || n == 1):
		return strconv.FormatBool(n == 1)
	case t.Kind > syntax.VoidType && n == 0:
		return "null"
	}
	return strconv.FormatInt(n, 10)
}

// A root is a thread that the setup starts.
type root struct {
	name    string
	routine int32
}

// An extra is a cell after the globals: a client's argument, or a call's result.
type extra struct {
	argument Argument
	typ      *syntax.Type
	call     *Call // for a result
	thread   string
}

// Load replaces the client. The states of the one before lose their meaning.
func (m *Machine) Load(client Client) {
	m.code, m.routines, m.constants = m.code[:m.fixed.code], m.routines[:m.fixed.routines], m.constants[:m.fixed.constants]
	m.roots, m.extras = m.roots[:0], m.extras[:0]
	c := &compiler{image: m.image}
	for _, f := range m.program.Funcs {
		if f == m.program.Main {
			m.addCaller(c, f.Name, []Call{{Func: f}}, false)
		} else if f.Kind == syntax.Thread {
			m.roots = append(m.roots, root{f.Name, int32(f.Index)})
		}
	}
	// A program's only thread has it to itself until it forks.
	awaits := len(m.roots) == 1
	for _, calls := range client {
		m.addCaller(c, strconv.Itoa(len(m.roots)+1), calls, awaits)
	}
	m.shapes[globalsShape].size = int32(m.fixed.globals + len(m.extras))
	m.setup = c.reserve()
	c.routine(m.setup, nil, func() {
		c.routineValue(m.initialiser)
		c.plainCall(0, nil)
		c.emit(opDrop, 0, 0, nil)
		for i, x := range m.extras {
			if x.call == nil {
				c.clientValue(x)
				c.emit(opKeep, int32(m.fixed.globals+i), 0, nil)
			}
		}
		for _, r := range m.roots {
			c.routineValue(r.routine)
			c.emit(opStart, 0, 0, nil)
		}
	})
}

func (m *Machine) addCaller(c *compiler, name string, calls []Call, awaits bool) {
	index := c.reserve()
	m.roots = append(m.roots, root{name, index})
	c.routine(index, nil, func() {
		if awaits {
			c.emit(opAwait, 0, 0, calls[0].Func)
		}
		for i, call := range calls {
			callee, gated := m.gates[call.Func]
			if !gated {
				callee = int32(call.Func.Index)
			}
			c.routineValue(callee)
			for j, argument := range call.Args {
				m.pass(c, argument, call.Func.Params[j].Type)
			}
			c.plainCall(len(call.Args), call.Func)
			if call.Func.Result.Kind == syntax.VoidType {
				c.emit(opDrop, 0, 0, nil)
				continue
			}
			c.emit(opKeep, int32(m.fixed.globals+len(m.extras)), 0, nil)
			m.extras = append(m.extras, extra{typ: call.Func.Result, call: &calls[i], thread: name})
		}
	})
}

// settled stands for the cells of a client's arguments, which are never assigned.
var settled = &syntax.Var{Type: &syntax.Type{}}

func (m *Machine) pass(c *compiler, argument Argument, t *syntax.Type) {
	if argument.Global == nil && argument.Object == 0 {
		c.constant(Value{n: argument.Number})
		return
	}
	i := slices.IndexFunc(m.extras, func(x extra) bool {
		return x.argument == argument && (x.typ.Name == t.Name || x.typ.IsLock() && t.IsLock())
	})
	if i < 0 {
		i, m.extras = len(m.extras), append(m.extras, extra{argument: argument, typ: t})
	}
	c.emit(opGlobal, int32(m.fixed.globals+i), 0, nil)
	c.access(opLoad, settled, nil)
}

func (c *compiler) clientValue(x extra) {
	switch {
	case x.argument.Global != nil:
		c.read(x.argument.Global, nil)
	case x.typ.IsLock():
		c.emit(opNew, lockShape, 0, nil)
	case x.typ.Kind == syntax.FuncType:
		c.routineValue(idleFunction)
	default:
		c.newObject(x.typ.Struct, nil)
	}
}

// ThreadName returns "setup" for thread 0, the name of a declared thread or
// main, or else the number.
func (m *Machine) ThreadName(thread int32) string {
	switch {
	case thread == 0:
		return "setup"
	case int(thread) <= len(m.roots):
		return m.roots[thread-1].name
	}
	return strconv.Itoa(int(thread))
}
