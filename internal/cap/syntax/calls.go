package syntax

import (
	"fmt"
	"slices"

	"github.com/atomvet/atomvet/internal/source"
)

// A callGraph says which units may run which, from callee to caller. A call of
// a function value is taken to reach every function that is used as a value
// and has that many parameters, through one junction for each such number.
type callGraph struct {
	units     []*unit
	callers   map[*unit][]edge
	junctions map[int]*unit
}

type edge struct {
	caller *unit
	call   *Call // nil into a junction, or for an initialiser
	at     Expr  // nil into a junction
}

// An origin is a break or a fork, and the last call on the way from it.
type origin struct {
	statement Stmt
	through   Expr
}

// checkCalls refuses the breaks and forks that calls carry where they must not go.
func checkCalls(program *Program, errs *source.Errors) {
	g := &callGraph{callers: map[*unit][]edge{}, junctions: map[int]*unit{}}
	for _, f := range program.Funcs {
		g.units = append(g.units, &f.code)
	}
	for _, v := range program.Globals {
		g.units = append(g.units, v.code)
	}
	for _, s := range program.Structs {
		g.units = append(g.units, &s.code)
	}
	breaks := slices.ContainsFunc(g.units, func(u *unit) bool { return u.looseBreak != nil })
	forks := slices.ContainsFunc(g.units, func(u *unit) bool { return u.fork != nil }) &&
		slices.ContainsFunc(program.Globals, func(v *Var) bool { return len(v.code.mentions) > 0 })
	if breaks || forks {
		g.link(program)
		g.checkBreaks(program, errs)
		g.checkForks(program, errs)
	}
}

func (g *callGraph) junction(arity int) *unit {
	if g.junctions[arity] == nil {
		g.junctions[arity] = &unit{}
	}
	return g.junctions[arity]
}

func (g *callGraph) callee(call *Call) *unit {
	if value, known := call.Callee.(*FuncValue); known {
		return &value.Func.code
	}
	return g.junction(len(call.Args))
}

func (g *callGraph) link(program *Program) {
	add := func(callee *unit, e edge) { g.callers[callee] = append(g.callers[callee], e) }
	for _, f := range program.Funcs {
		if f.UsedAsValue {
			add(&f.code, edge{caller: g.junction(len(f.Params))})
		}
	}
	for _, u := range g.units {
		for _, call := range u.calls {
			add(g.callee(call), edge{u, call, call})
		}
		for _, run := range u.implied {
			add(run.code, edge{caller: u, at: run.at})
		}
	}
}

// spread carries the statements that own finds to the callers, along the edges that pass.
func (g *callGraph) spread(own func(*unit) (Stmt, bool), passes func(edge) bool) map[*unit]origin {
	reached := map[*unit]origin{}
	var queue []*unit
	for _, u := range g.units {
		if s, found := own(u); found {
			reached[u], queue = origin{statement: s}, append(queue, u)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, e := range g.callers[queue[0]] {
			if _, done := reached[e.caller]; !done && passes(e) {
				reached[e.caller] = origin{reached[queue[0]].statement, e.at}
				queue = append(queue, e.caller)
			}
		}
	}
	return reached
}

func (g *callGraph) checkBreaks(program *Program, errs *source.Errors) {
	reached := g.spread(
		func(u *unit) (Stmt, bool) { return u.looseBreak, u.looseBreak != nil },
		func(e edge) bool { return e.at == nil || e.call != nil && e.call.BreakTarget == nil })
	for _, u := range g.units {
		for _, call := range u.calls {
			_, call.MayBreak = reached[g.callee(call)]
		}
	}
	reported := map[Stmt]bool{}
	refuse := func(u *unit, what, name string) {
		if o, found := reached[u]; found && !reported[o.statement] {
			reported[o.statement] = true
			errs.Addf(o.statement.Span(), "this break can leave %s%s%s; a plain loop is no target for break, so write `block loop` or `while (true)`", what, name, o.route())
		}
	}
	for _, f := range program.Funcs {
		switch _, f.MayBreak = reached[&f.code]; {
		case f.Kind == Thread:
			refuse(&f.code, "the thread ", f.Name)
		case f.Kind == ForkBody:
			refuse(&f.code, "a forked thread", "")
		case f == program.Main || !program.Closed && f.Kind == Named && !f.Has(Private):
			refuse(&f.code, "the entry point ", f.Name)
		}
	}
	for _, v := range program.Globals {
		refuse(v.code, "the initialiser of ", v.Name)
	}
	for _, s := range program.Structs {
		refuse(&s.code, "the initialiser of a field of ", s.Name)
	}
}

func (g *callGraph) checkForks(program *Program, errs *source.Errors) {
	reached := g.spread(func(u *unit) (Stmt, bool) { return u.fork, u.fork != nil }, func(edge) bool { return true })
	for _, v := range program.Globals {
		if o, found := reached[v.code]; found && v.Kind == Global {
			errs.Addf(o.statement.(*Fork).Func.NameAt, "this fork can be reached from the initialiser of the shared global %s%s, before threads may start; move it to main", v.Name, o.route())
		}
	}
}

func (o origin) route() string {
	if o.through == nil {
		return ""
	}
	return fmt.Sprintf(" (through %s at %s)", brief(o.through), o.through.Span().Position())
}
