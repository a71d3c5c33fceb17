package syntax

// Inspect calls visit for n and, where it returns true, for the parts of n in
// source order. It enters function literals and fork bodies, not callees.
func Inspect(n Node, visit func(Node) bool) {
	if n == nil || !visit(n) {
		return
	}
	switch n := n.(type) {
	case *Struct:
		inspectEach(visit, n.Fields...)
	case *Var:
		inspectEach(visit, n.Guard, n.Init)
	case *Func:
		inspectEach(visit, n.Params...)
		inspectEach(visit, n.Requires...)
		Inspect(n.Body, visit)
	case Stmt:
		inspectStmt(n, visit)
	case Expr:
		inspectExpr(n, visit)
	}
}

func inspectEach[T Node](visit func(Node) bool, parts ...T) {
	for _, part := range parts {
		Inspect(part, visit)
	}
}

func inspectStmt(s Stmt, visit func(Node) bool) {
	switch s := s.(type) {
	case *Sequence:
		inspectEach(visit, s.List...)
	case *Decl:
		inspectEach(visit, s.Vars...)
	case *ExprStmt:
		Inspect(s.X, visit)
	case *Assign:
		inspectEach[Node](visit, s.Target, s.Value)
	case *If:
		inspectEach[Node](visit, s.Cond, s.Then, s.Else)
	case *Loop:
		if s.Kind == DoWhile {
			inspectEach[Node](visit, s.Body, s.Cond)
		} else {
			inspectEach[Node](visit, s.Init, s.Cond, s.Post, s.Body)
		}
	case *Return:
		Inspect(s.Value, visit)
	case *Region:
		Inspect(s.Body, visit)
	case *Fork:
		Inspect(s.Func, visit)
	case *Synchronized:
		inspectEach[Node](visit, s.Lock, s.Body)
	}
}

func inspectExpr(e Expr, visit func(Node) bool) {
	switch e := e.(type) {
	case *Select:
		Inspect(e.X, visit)
	case *Index:
		inspectEach[Node](visit, e.Array, e.Index)
	case *Unary:
		Inspect(e.X, visit)
	case *Binary:
		inspectEach(visit, e.X, e.Y)
	case *Conditional:
		inspectEach(visit, e.Cond, e.Then, e.Else)
	case *FuncValue:
		if e.Func.Kind == Literal {
			Inspect(e.Func, visit)
		}
	case *Call:
		Inspect(e.Callee, visit)
		inspectEach(visit, e.Args...)
	case *Primitive:
		inspectEach(visit, e.Args...)
	}
}
