package syntax

func (p *parser) nodeSince(start int) node { return node{p.since(start)} }

// expr = binary [ "?" expr ":" expr ]
func (p *parser) expr() Expr {
	if !p.enter() {
		return &Constant{}
	}
	defer p.leave()
	start := p.start
	x := p.binary(0)
	if !p.got(tokQuestion) {
		return x
	}
	e := &Conditional{Cond: x, Then: p.expr(), typ: unknownType}
	p.want(tokColon)
	e.Else = p.expr()
	e.span = p.since(start)
	return e
}

// binary = unary { operator unary }, for the operators that bind tighter than above
func (p *parser) binary(above int) Expr {
	start := p.start
	x := p.unary()
	for precedences[p.token] > above {
		op := p.token
		p.next()
		y := p.binary(precedences[op])
		x = &Binary{p.nodeSince(start), op, x, y}
	}
	return x
}

// unary = ( "!" | "-" ) unary | postfix
func (p *parser) unary() Expr {
	start, op := p.start, p.token
	if op != Not && op != Sub || !p.enter() {
		return p.postfix()
	}
	defer p.leave()
	p.next()
	x := p.unary()
	return &Unary{p.nodeSince(start), op, x}
}

// postfix = operand { "." name | "[" ( expr | "#" ) "]" | arguments | "@" ( "race" | "safe" ) }
func (p *parser) postfix() Expr {
	start := p.start
	x := p.operand()
	for {
		switch p.token {
		case tokDot:
			p.next()
			field, _ := p.name()
			x = &Select{place: place{node: p.nodeSince(start)}, X: x, symbol: field}
		case tokLBracket:
			x = p.index(x, start)
		case tokLParen:
			args := p.arguments()
			if name, ok := x.(*Name); ok && name.symbol.primitive != 0 {
				x = &Primitive{p.nodeSince(start), name.symbol.primitive, args}
			} else {
				x = &Call{node: p.nodeSince(start), Callee: x, Args: args}
			}
		case tokAt:
			p.tag(x)
		default:
			return x
		}
	}
}

func (p *parser) arguments() (args []Expr) {
	p.parenthesized(func() { args = append(args, p.expr()) })
	return args
}

func (p *parser) index(x Expr, start int) Expr {
	e := &Index{}
	switch array := x.(type) {
	case *Name:
		e.Array = array
	case *Select:
		e.Array = array
	default:
		p.fail(x.Span(), "this is not an array")
	}
	p.next()
	if at := p.here(); p.got(tokHash) {
		e.Index = &OwnIndex{node{at}}
	} else {
		e.Index = p.expr()
	}
	p.want(tokRBracket)
	e.span = p.since(start)
	return e
}

func (p *parser) tag(x Expr) {
	target, isPlace := x.(Place)
	if !isPlace || target.Tag() != Untagged {
		p.fail(p.here(), "a conflict tag goes once after a variable, a field or an element")
		return
	}
	p.next()
	switch {
	case p.token == tokName && p.symbol.name == "race":
		target.setTag(Race, int32(p.end))
	case p.token == tokName && p.symbol.name == "safe":
		target.setTag(Safe, int32(p.end))
	default:
		p.expected(`race or safe after "@"`)
	}
	p.next()
}

// operand = name | constant | "this" | "(" expr ")" | literal | new
func (p *parser) operand() Expr {
	var x Expr
	switch at := (node{p.here()}); p.token {
	case tokName:
		x = &Name{place: place{node: at}, symbol: p.symbol}
	case tokNumber:
		x = &Constant{at, p.number, intType}
	case tokTrue:
		x = &Constant{at, 1, boolType}
	case tokFalse:
		x = &Constant{at, 0, boolType}
	case tokNull:
		x = &Constant{at, 0, unknownType}
	case tokString:
		x = &String{at, p.text[p.start+1 : p.end-1]}
	case tokThis:
		x = &This{at, unknownType}
	case tokLParen:
		return p.condition()
	case tokFn:
		return p.literal()
	case tokNew:
		return p.newExpr()
	case Inc, Dec:
		p.fail(at.span, "%s is a statement, and is written after its place", p.token)
		return &Constant{}
	default:
		p.expected("an expression")
		return &Constant{}
	}
	p.next()
	return x
}

// literal = "fn" parameters body
func (p *parser) literal() Expr {
	start := p.start
	f := p.add(&Func{Kind: Literal, NameAt: p.here(), Result: unknownType})
	p.next()
	p.parameters(f)
	f.Body = p.sequence()
	f.span = p.since(start)
	return &FuncValue{f.node, f}
}

// new = "new" name [ "(" ")" ] | "new" "(" ")"
func (p *parser) newExpr() Expr {
	start, e := p.start, &New{typ: objectType}
	p.next()
	if p.token != tokLParen {
		e.typ = p.typeName()
	}
	if p.got(tokLParen) {
		p.want(tokRParen)
	}
	e.span = p.since(start)
	return e
}
