package cap

import "github.com/atomvet/atomvet/internal/cap/syntax"

// findTruths marks the functions that return only 0 or 1. Types are not checked,
// so being declared bool does not show that.
func (x *extractor) findTruths() {
	// A holder is a function's result or a local. It is a truth unless something else flows into it.
	others, flowsTo := []syntax.Node{}, map[syntax.Node][]syntax.Node{}
	var give func(holder syntax.Node, e syntax.Expr)
	give = func(holder syntax.Node, e syntax.Expr) {
		switch source := holderOf(e); {
		case source != nil:
			flowsTo[source] = append(flowsTo[source], holder)
		case isTruth(e):
		default:
			if choice, ok := e.(*syntax.Conditional); ok {
				give(holder, choice.Then)
				give(holder, choice.Else)
			} else {
				others = append(others, holder)
			}
		}
	}
	for _, f := range x.tree.Funcs {
		if f.Kind != syntax.Named || f.Body == nil || f.Result.Kind == syntax.VoidType {
			continue
		}
		x.truths[f] = true
		syntax.Inspect(f.Body, func(n syntax.Node) bool {
			switch n := n.(type) {
			case *syntax.Return:
				give(f, n.Value)
			case *syntax.Var:
				give(n, n.Init)
			case *syntax.Assign:
				if local := holderOf(n.Target); local != nil && n.Op == syntax.Set {
					give(local, n.Value)
				} else if local != nil {
					others = append(others, local)
				}
			case *syntax.Func, syntax.Expr:
				return false
			}
			return true
		})
	}
	for len(others) > 0 {
		holder := others[len(others)-1]
		others = append(others[:len(others)-1], flowsTo[holder]...)
		delete(flowsTo, holder)
		if f, ok := holder.(*syntax.Func); ok {
			delete(x.truths, f)
		}
	}
}

// holderOf returns the plain local or the function with a result whose value e is, or nil.
func holderOf(e syntax.Expr) syntax.Node {
	switch e := e.(type) {
	case *syntax.Name:
		if e.Var.Kind == syntax.Local && !e.Var.InMemory() {
			return e.Var
		}
	case *syntax.Call:
		if e.Func != nil && e.Func.Body != nil && e.Func.Result.Kind != syntax.VoidType {
			return e.Func
		}
	}
	return nil
}

// isTruth reports whether e, or 0 if it is nil, is 0 or 1 by its form.
func isTruth(e syntax.Expr) bool {
	switch e := e.(type) {
	case nil:
		return true
	case *syntax.Constant:
		return e.Value == 0 || e.Value == 1
	case *syntax.Unary:
		return e.Op == syntax.Not
	case *syntax.Binary:
		return e.Op <= syntax.GreaterEqual
	case *syntax.Primitive:
		return e.Op != syntax.LL && e.Op != syntax.NewLock
	}
	return false
}
