package syntax

func (p *parser) stmtSince(start int) stmt { return stmt{node{p.since(start)}} }

// body = "{" { stmt } "}"
func (p *parser) sequence() *Sequence {
	start, s := p.start, &Sequence{}
	p.braced(func() { s.List = append(s.List, p.statement()) })
	s.span = p.since(start)
	return s
}

func (p *parser) statement() Stmt {
	if !p.enter() {
		return &Skip{}
	}
	defer p.leave()
	start := p.start
	switch p.token {
	case tokLBrace:
		return p.sequence()
	case tokSkip, tokSemicolon:
		p.got(tokSkip)
		p.semicolon()
		return &Skip{p.stmtSince(start)}
	case tokIf:
		return p.ifStmt()
	case tokWhile, tokDo, tokFor, tokLoop, tokBlock, tokPureWhile, tokWeakPureWhile:
		return p.loop(nil, start)
	case tokBreak, tokContinue, tokReturn:
		return p.jump()
	case tokAtomic:
		return p.region(Atomic)
	case tokPure, tokWeakPure:
		return p.region(Pure)
	case tokFork:
		return p.fork()
	case tokSynchronized:
		p.next()
		s := &Synchronized{Lock: p.condition()}
		s.Header = p.since(start)
		s.Body = p.statement()
		s.span = p.since(start)
		return s
	}
	return p.plain(true)
}

// plain = variable | simple ";" | name ":" loop
func (p *parser) plain(mayBeLabel bool) Stmt {
	start, following := p.start, tokEOF
	if p.token == tokName || p.token == tokFn {
		following = p.peek()
	}
	switch {
	case p.token.isQualifier() || following == tokName || following.isKeyword() && p.symbol.typ != nil:
		return p.variable(Local)
	case following == tokColon && mayBeLabel:
		label, _ := p.name()
		p.next()
		return p.loop(label, start)
	}
	s := p.simple()
	p.semicolon()
	return s
}

// simple = expr | place ( "=" | "+=" | "-=" ) expr | place ( "++" | "--" )
func (p *parser) simple() Stmt {
	start := p.start
	x := p.expr()
	op := p.token
	if op < Set || op > Dec {
		return &ExprStmt{p.stmtSince(start), x}
	}
	target, isPlace := x.(Place)
	if !isPlace {
		p.fail(x.Span(), "only a variable, a field or an element can be assigned")
	}
	p.next()
	s := &Assign{Op: op, Target: target}
	if op != Inc && op != Dec {
		s.Value = p.expr()
	}
	s.span = p.since(start)
	return s
}

// condition = "(" expr ")"
func (p *parser) condition() Expr {
	p.want(tokLParen)
	x := p.expr()
	if p.token == Set {
		p.fail(p.here(), "an assignment is a statement and has no value; to compare, write ==")
	}
	p.want(tokRParen)
	return x
}

// if = "if" condition stmt [ "else" stmt ]
func (p *parser) ifStmt() Stmt {
	start := p.start
	p.next()
	s := &If{Cond: p.condition(), Then: p.statement()}
	if p.got(tokElse) {
		s.Else = p.statement()
	}
	s.span = p.since(start)
	return s
}

// loop = ( "while" | "pure-while" | "weak-pure-while" ) condition stmt | "do" stmt "while" condition ";"
// | "for" header stmt | ( "loop" | "block" ) stmt
func (p *parser) loop(label *symbol, start int) Stmt {
	s := &Loop{Keyword: p.here(), label: label}
	switch {
	case p.got(tokWhile):
		s.Kind, s.Cond = While, p.condition()
	case p.got(tokPureWhile) || p.got(tokWeakPureWhile):
		s.Claim = p.claim(Pure, s.Keyword)
		s.Kind, s.Cond, s.Claim.Stmt = PureWhile, p.condition(), s
	case p.got(tokFor):
		s.Kind = For
		p.forHeader(s)
	case p.got(tokDo):
		s.Kind = DoWhile
	case p.got(tokLoop):
		s.Kind = Forever
	case p.got(tokBlock):
		s.Kind = Block
	default:
		p.expected("a loop or a block after the label")
	}
	s.Body = p.statement()
	if s.Kind == DoWhile {
		p.want(tokWhile)
		s.Cond = p.condition()
		p.semicolon()
	}
	s.span = p.since(start)
	return s
}

// header = "(" ( plain | ";" ) [ expr ] ";" [ simple ] ")"
func (p *parser) forHeader(s *Loop) {
	p.want(tokLParen)
	if !p.got(tokSemicolon) {
		s.Init = p.plain(false)
	}
	if p.token != tokSemicolon {
		s.Cond = p.expr()
	}
	p.want(tokSemicolon)
	if p.token != tokRParen {
		s.Post = p.simple()
	}
	p.want(tokRParen)
}

// jump = ( "break" | "continue" ) [ name ] ";" | "return" [ expr ] ";"
func (p *parser) jump() Stmt {
	start, keyword := p.start, p.token
	p.next()
	defer p.semicolon()
	if keyword == tokReturn {
		var value Expr
		if p.token != tokSemicolon && p.token != tokRBrace {
			value = p.expr()
		}
		return &Return{p.stmtSince(start), value}
	}
	var label *symbol
	if p.token == tokName {
		label, _ = p.name()
	}
	if keyword == tokBreak {
		return &Break{stmt: p.stmtSince(start), label: label}
	}
	return &Continue{stmt: p.stmtSince(start), label: label}
}

// region = ( "atomic" | "pure" | "weak-pure" ) stmt
func (p *parser) region(kind ModifierKind) Stmt {
	start := p.start
	s := &Region{Claim: p.claim(kind, p.here())}
	p.next()
	s.Claim.Stmt, s.Body = s, p.statement()
	s.span = p.since(start)
	return s
}

// fork = "fork" stmt
func (p *parser) fork() Stmt {
	start := p.start
	f := p.add(&Func{Kind: ForkBody, NameAt: p.here(), Result: voidType})
	p.next()
	f.Body = p.statement()
	f.span = p.since(start)
	return &Fork{p.stmtSince(start), f}
}
