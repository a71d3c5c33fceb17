package syntax

import "github.com/atomvet/atomvet/facts"

// program = { struct | variable | function | thread }
func (p *parser) declaration() {
	start := p.start
	switch {
	case p.token == tokStruct:
		p.structDecl()
	case p.token == tokThread:
		p.thread()
	case p.got(tokSemicolon):
	case p.token.isQualifier():
		p.program.Globals = append(p.program.Globals, p.variable(Global).Vars...)
	case p.token.isModifier() || p.token == tokName || p.token == tokFn:
		modifiers := p.modifiers()
		typeOffset := p.start
		typ := p.typeName()
		if len(modifiers) > 0 || p.token == tokName && p.peek() == tokLParen {
			p.function(&Func{Modifiers: modifiers, Result: typ, TypeOffset: int32(typeOffset)}, start)
		} else {
			p.program.Globals = append(p.program.Globals, p.declarators(Var{Type: typ}, start).Vars...)
		}
	default:
		p.expected("a variable, function, struct or thread")
	}
}

// struct = "struct" name "{" { variable } "}" [ ";" ]
func (p *parser) structDecl() {
	start := p.start
	p.next()
	name, at := p.name()
	s := &Struct{Index: len(p.program.Structs), Name: name.name, NameAt: at}
	p.program.Structs = append(p.program.Structs, s)
	switch typ := name.asType(); typ.Kind {
	case OpaqueType:
		typ.Kind, typ.Struct = StructType, s
	case StructType:
		p.errs.Addf(at, alreadyDeclared, s.Name, typ.Struct.NameAt.Position())
	default:
		p.errs.Addf(at, "%s is a built-in type", s.Name)
	}
	p.braced(func() { s.Fields = append(s.Fields, p.variable(Field).Vars...) })
	s.span = p.since(start)
}

// thread = "thread" name body
func (p *parser) thread() {
	start := p.start
	p.next()
	f := p.add(&Func{Kind: Thread, Result: voidType})
	f.symbol, f.NameAt = p.name()
	f.Name, f.Body = f.symbol.name, p.sequence()
	f.span = p.since(start)
}

func (p *parser) add(f *Func) *Func {
	f.Index = len(p.program.Funcs)
	p.program.Funcs = append(p.program.Funcs, f)
	return f
}

func (p *parser) claim(kind ModifierKind, keyword facts.Span) *Claim {
	c := &Claim{Modifier: Modifier{kind, keyword}, Index: len(p.program.Claims)}
	p.program.Claims = append(p.program.Claims, c)
	return c
}

func (p *parser) modifiers() []Modifier {
	var list []Modifier
	var seen [Private + 1]bool
	for ; p.token.isModifier() || p.token == tokWeakPure; p.next() {
		kind := Pure
		if p.token != tokWeakPure {
			kind = ModifierKind(p.token - tokAtomic)
		}
		if seen[kind] {
			p.errs.Addf(p.here(), "%s is repeated", kind)
		}
		seen[kind] = true
		list = append(list, Modifier{kind, p.here()})
	}
	return list
}

func (p *parser) typeName() *Type {
	if p.token != tokName && p.token != tokFn {
		p.expected("a type")
		return unknownType
	}
	typ := p.symbol.asType()
	p.next()
	return typ
}

// function = { modifier } type name parameters [ "requires" place { "," place } ] ( body | ";" )
func (p *parser) function(f *Func, start int) {
	p.add(f)
	f.symbol, f.NameAt = p.name()
	f.Name = f.symbol.name
	if p.token != tokLParen && !p.stuck {
		p.fail(f.Modifiers[0].Keyword, "only a function can be %s", f.Modifiers[0].Kind)
	}
	p.parameters(f)
	for more := p.got(tokRequires); more; more = p.got(tokComma) {
		f.Requires = append(f.Requires, p.postfix())
	}
	if !p.got(tokSemicolon) {
		for _, m := range f.Modifiers {
			if m.Kind <= Pure {
				f.Claims = append(f.Claims, p.claim(m.Kind, m.Keyword))
			}
		}
		f.Body = p.sequence()
	}
	f.span = p.since(start)
}

// parameters = "(" [ type name { "," type name } ] ")"
func (p *parser) parameters(f *Func) {
	p.parenthesized(func() {
		start := p.start
		typ := p.typeName()
		if typ == voidType && len(f.Params) == 0 && p.token == tokRParen {
			return
		}
		v := p.newVar(Var{Kind: Param, Type: typ})
		v.span = p.since(start)
		f.Params = append(f.Params, v)
	})
	f.RequiresOffset = int32(p.previousEnd)
}

func (p *parser) newVar(v Var) *Var {
	v.symbol, v.NameAt = p.name()
	v.Name, v.Index = v.symbol.name, len(p.program.Vars)
	if v.Type == voidType && !p.stuck {
		p.errs.Addf(v.NameAt, "the variable %s cannot be void", v.Name)
	}
	p.program.Vars = append(p.program.Vars, &v)
	return &v
}

// variable = { "const" | "threadlocal" | "unstable" | "versioned" } type declarator { "," declarator } ";"
func (p *parser) variable(kind VarKind) *Decl {
	start, common := p.start, Var{Kind: kind}
	for ; p.token.isQualifier(); p.next() {
		switch {
		case p.token == tokConst:
			common.Const = true
		case p.token == tokUnstable:
			common.Unstable = true
		case p.token == tokVersioned:
			common.Versioned = true
		case kind == Global:
			common.Kind = ThreadLocal
		default:
			p.errs.Addf(p.here(), "only a top-level variable can be threadlocal")
		}
	}
	common.Type = p.typeName()
	return p.declarators(common, start)
}

func (p *parser) declarators(common Var, start int) *Decl {
	d := &Decl{}
	common.Decl = d
	for more := true; more; more = p.got(tokComma) {
		d.Vars = append(d.Vars, p.declarator(common))
	}
	if p.token == tokLParen {
		p.fail(p.here(), "a function is declared only at the top level, without const, threadlocal, unstable or versioned")
	}
	p.semicolon()
	d.span = p.since(start)
	return d
}

// declarator = name [ "[" expr "]" ] [ ( "guarded_by" | "write_guarded_by" ) place ] [ "=" expr ]
func (p *parser) declarator(common Var) *Var {
	start := p.start
	v := p.newVar(common)
	if v.Kind <= Field && v.Name != "" && v.Name[0] == '_' {
		v.Unstable = true
	}
	if p.got(tokLBracket) {
		v.length = p.expr()
		p.want(tokRBracket)
	}
	v.GuardOffset = int32(p.previousEnd)
	if v.GuardsWrites = p.got(tokWriteGuardedBy); v.GuardsWrites || p.got(tokGuardedBy) {
		v.Guard = p.postfix()
	}
	if p.got(Set) {
		v.Init = p.expr()
	}
	v.span = p.since(start)
	return v
}
