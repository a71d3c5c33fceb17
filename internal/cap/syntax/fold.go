package syntax

type progress uint8

const (
	notStarted progress = iota
	underWay
	finished
)

// foldVariable finds the value of a const whose initialiser is a constant.
// Top-level ones are folded before their names are resolved, in any order.
func (r *resolver) foldVariable(v *Var) {
	if v.progress != notStarted || !v.Const || v.Init == nil || v.length != nil {
		return
	}
	if v.Type == intType || v.Type == boolType {
		v.progress = underWay
		v.Value, v.Folded = r.fold(v.Init)
	}
	v.progress = finished
}

func (r *resolver) fold(e Expr) (value int64, constant bool) {
	if !r.enter(e) {
		return 0, false
	}
	defer func() { r.depth-- }()
	switch e := e.(type) {
	case *Constant:
		return e.Value, true
	case *Name:
		return r.foldName(e)
	case *Unary:
		x, constant := r.fold(e.X)
		if e.Op == Not {
			return Truth(x == 0), constant
		}
		return -x, constant
	case *Binary:
		x, left := r.fold(e.X)
		y, right := r.fold(e.Y)
		value, defined := Apply(e.Op, x, y)
		return value, left && right && defined
	case *Conditional:
		cond, constant := r.fold(e.Cond)
		taken := e.Then
		if cond == 0 {
			taken = e.Else
		}
		value, known := r.fold(taken)
		return value, constant && known
	}
	return 0, false
}

func (r *resolver) foldName(e *Name) (value int64, constant bool) {
	v := e.symbol.variable
	if v == nil || !v.Const {
		return 0, false
	}
	if v.Kind != Local {
		if v.progress == underWay {
			r.errs.Addf(e.span, "the constant %s is defined by itself", v.Name)
		}
		r.foldVariable(v)
	}
	return v.Value, v.Folded
}

// Truth returns 1 for true and 0 for false.
func Truth(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

// Apply computes a binary operator on integers, which wrap at 64 bits. Only a
// division by zero is not defined.
func Apply(op Token, x, y int64) (value int64, defined bool) {
	switch op {
	case Add:
		return x + y, true
	case Sub:
		return x - y, true
	case Mul:
		return x * y, true
	case Div, Rem:
		if y == 0 {
			return 0, false
		}
		if op == Div {
			return x / y, true
		}
		return x % y, true
	}
	return Truth(holds(op, x, y)), true
}

func holds(op Token, x, y int64) bool {
	switch op {
	case Or:
		return x != 0 || y != 0
	case And:
		return x != 0 && y != 0
	case Equal:
		return x == y
	case NotEqual:
		return x != y
	case Less:
		return x < y
	case LessEqual:
		return x <= y
	case Greater:
		return x > y
	}
	return x >= y
}
