package syntax

// A unit is a piece of code that runs as a whole: a function's body, a top-level
// variable's initialiser, or the initialisers of a struct's fields.
type unit struct {
	variable *Var // if it is a top-level variable's

	calls      []*Call
	mentions   []*unit      // the functions, structs and top-level variables that it names
	implied    []impliedRun // the initialisers that it needs to have run on its own thread
	fork       *Fork        // one of its forks
	looseBreak *Break       // one of its breaks that has no target

	lastMentionedBy *unit
}

type impliedRun struct {
	code *unit
	at   Expr
}

// mention records that u names other, and reports whether that may be news.
func (u *unit) mention(other *unit) bool {
	if other.lastMentionedBy == u || other.variable != nil && other.variable.Init == nil {
		return false
	}
	other.lastMentionedBy = u
	u.mentions = append(u.mentions, other)
	return true
}

func (u *unit) runs(other *unit, at Expr) {
	if u.mention(other) {
		u.implied = append(u.implied, impliedRun{other, at})
	}
}

// orderInitialisers fills Setup and ThreadSetup.
func orderInitialisers(program *Program) {
	program.Setup = initialiserOrder(program, Global)
	for _, v := range initialiserOrder(program, ThreadLocal) {
		if v.Kind == ThreadLocal {
			program.ThreadSetup = append(program.ThreadSetup, v)
		}
	}
}

// initialiserOrder lists the variables of one kind in source order, but each
// after those that it mentions, directly or through functions and structs.
// In a cycle, the one that is declared first comes last.
func initialiserOrder(program *Program, kind VarKind) (order []*Var) {
	type visit struct {
		code *unit
		next int
	}
	var stack []visit
	seen := map[*unit]bool{}
	push := func(u *unit) {
		if !seen[u] {
			seen[u], stack = true, append(stack, visit{code: u})
		}
	}
	for _, v := range program.Globals {
		if v.Kind == kind && v.Init != nil && !v.Folded {
			push(v.code)
		}
		for len(stack) > 0 {
			top := &stack[len(stack)-1]
			if top.next++; top.next <= len(top.code.mentions) {
				push(top.code.mentions[top.next-1])
				continue
			}
			if top.code.variable != nil {
				order = append(order, top.code.variable)
			}
			stack = stack[:len(stack)-1]
		}
	}
	return order
}
