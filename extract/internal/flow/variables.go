package flow

import "github.com/atomvet/atomvet/facts"

// Variable returns a new variable, which is 0 until it is set. If only one
// step sets it, that step must come before every use.
func (b *Body) Variable(name string) Operand {
	b.variables = append(b.variables, variable{name: name})
	return Operand(len(b.variables) - 1)
}

// Parameter declares the next parameter, and returns a variable that starts as it.
func (b *Body) Parameter(name string, span facts.Span) Operand {
	term := b.Opaque(name, span)
	facts.Parameter.Add(b.DB, b.function, facts.Number(b.parameters), term.term())
	b.parameters++
	v := b.Variable(name)
	b.Set(v, term)
	return v
}

// Requires declares that callers hold a lock, which must be named without a step.
func (b *Body) Requires(lock Operand) { b.add(node{kind: requiresNode}, lock) }

// Set assigns a variable.
func (b *Body) Set(v, value Operand) {
	if value > 0 && b.variables[value].arithmetic {
		b.variables[v].arithmetic = true
	}
	b.add(node{kind: setNode, result: v}, value)
}

// Operate returns the result of an operator. Operations of equal kind on equal
// operands give one term, which [facts.Equal], [facts.Less] and [facts.Plus] allow.
func (b *Body) Operate(op facts.Operator, left, right Operand, span facts.Span) Operand {
	x, leftKnown := b.Number(left)
	y, rightKnown := b.Number(right)
	switch {
	case op == facts.Plus && leftKnown && rightKnown:
		return b.Literal(x + y)
	case leftKnown && (op == facts.Equal || op == facts.Plus):
		left, right = right, left
	}
	return b.operate(node{word: facts.Value(op), span: span}, left, right)
}

// Compute is [facts.Computes] for an operation that has a number other than 0.
// The same number must give the same result for the same operands.
func (b *Body) Compute(operation uint32, left, right Operand, span facts.Span) Operand {
	return b.operate(node{word: facts.Value(facts.Computes), entity: facts.Value(operation), span: span}, left, right)
}

func (b *Body) operate(n node, left, right Operand) Operand {
	n.kind, n.result = operationNode, b.Variable("")
	op := facts.Operator(n.word)
	b.variables[n.result].arithmetic = op == facts.Plus || op == facts.Computes
	b.add(n, left, right)
	return n.result
}

// Not returns 1 if x is zero, and else 0.
func (b *Body) Not(x Operand, span facts.Span) Operand {
	return b.Operate(facts.Equal, x, b.Literal(0), span)
}

// comparedBy returns x and n if the node computes x == n for a literal n.
func (b *Body) comparedBy(n *node) (x Operand, literal int64) {
	if n.kind == operationNode && facts.Operator(n.word) == facts.Equal {
		operands := b.operandsOf(n)
		if literal, known := b.Number(operands[1]); known {
			return operands[0], literal
		}
	}
	return 0, 0
}

// negatedBy returns x if the node computes !x.
func (b *Body) negatedBy(n *node) Operand {
	if x, literal := b.comparedBy(n); literal == 0 {
		return x
	}
	return 0
}
