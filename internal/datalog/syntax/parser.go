package syntax

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/atomvet/atomvet/facts"
)

// Limits on one clause, which bound the depth of every later recursion.
const (
	maxNesting = 16
	maxTerms   = 512
)

type parser struct {
	scanner
	file    *File
	symbols *facts.Symbols
	errors  *Errors

	failed bool   // the current clause has a fault; the rest of it is skipped
	terms  int    // in the current clause
	stack  []Term // arguments of the applications being read
	arena  []Term // arguments of the applications read
	groups map[signature]*Facts
	recent [4]*Facts     // the last groups, the newest first
	tuple  []facts.Value // of the fact being read
}

func newParser(source *facts.File, symbols *facts.Symbols, errors *Errors) *parser {
	p := &parser{file: &File{Source: source}, symbols: symbols, errors: errors, groups: map[signature]*Facts{}}
	p.text = source.Text
	p.next()
	return p
}

// Parse reads a source, interning its constants in symbols. A faulty clause
// is reported and left out.
//
//	File = { Decl | Clause } .
func Parse(source *facts.File, symbols *facts.Symbols, errors *Errors) *File {
	p := newParser(source, symbols, errors)
	for p.token != endOfFile && !errors.Full() {
		p.failed, p.terms = false, 0
		switch p.lexeme {
		case "Decl":
			p.decl()
		case "Package", "Use":
			p.fail("packages are not supported")
		default:
			p.clause()
			p.moreFacts()
		}
		if p.failed {
			p.skipClause()
		}
	}
	return p.file
}

// ParseAtom reads a source that is one atom, with or without a final period.
func ParseAtom(source *facts.File, symbols *facts.Symbols, errors *Errors) Term {
	p := newParser(source, symbols, errors)
	atom := p.atom()
	if p.lexeme == "," {
		p.fail("a goal is one atom; to join several, write a rule")
	}
	if p.got("."); p.token != endOfFile {
		p.expected("the end of the goal")
	}
	return atom
}

func (p *parser) failAt(offset int32, format string, args ...any) {
	if !p.failed {
		p.errors.Add(p.file.Source, offset, format, args...)
	}
	p.failed = true
}

func (p *parser) fail(format string, args ...any) { p.failAt(int32(p.start), format, args...) }

func (p *parser) expected(what string) {
	switch r, _ := utf8.DecodeRuneInString(p.lexeme); {
	case p.token == endOfFile:
		p.fail("expected %s, found the end of the text", what)
	case p.token == badVariable:
		p.fail("%.40s is no variable: write a capital letter, then only letters and digits", p.lexeme)
	case r >= utf8.RuneSelf:
		p.fail("expected %s, found %#U", what, r)
	case p.lexeme == "%" || strings.HasPrefix(p.text[p.start:], "//"):
		p.fail("expected %s, found %q; a comment starts with #", what, p.lexeme)
	default:
		p.fail("expected %s, found %.40q", what, p.lexeme)
	}
}

func (p *parser) skipClause() {
	for p.token != endOfFile {
		last := p.lexeme == "." || p.token == constantToken && strings.HasSuffix(p.lexeme, ".")
		if p.next(); last {
			return
		}
	}
}

func (p *parser) got(lexeme string) bool {
	if p.lexeme != lexeme || p.failed {
		return false
	}
	p.next()
	return true
}

func (p *parser) want(lexeme string) {
	if !p.got(lexeme) {
		p.expected(`"` + lexeme + `"`)
	}
}

// Decl = "Decl" Atom [ "descr" "[" { Atom "," } [ Atom ] "]" ] "." .
func (p *parser) decl() {
	p.next()
	decl := Decl{Atom: p.atom()}
	if p.got("descr") {
		p.want("[")
		for more := true; more && p.lexeme != "]"; more = p.got(",") {
			p.describe(&decl, p.atom())
		}
		p.want("]")
	}
	if p.lexeme == "bound" || p.lexeme == "inclusion" {
		p.fail("%q is not supported in a declaration", p.lexeme)
	}
	if p.want("."); !p.failed {
		p.file.Decls = append(p.file.Decls, decl)
	}
}

func (p *parser) describe(decl *Decl, atom Term) {
	switch atom.Name {
	case "arg":
	case "doc":
		for _, line := range atom.Args {
			text := p.symbols.Constant(line.Value)
			if line.Kind != Constant || text.Kind != facts.StringConstant {
				p.failAt(line.Offset, "doc takes strings")
			}
			decl.Doc = append(decl.Doc, text.Text)
		}
	default:
		p.failAt(atom.Offset, "%s is not supported in descr; doc and arg are", atom.Name)
	}
}

// Clause = Atom [ ":-" Literal { "," Literal } [ "," ] [ "|>" Transform ] ] "." .
func (p *parser) clause() {
	clause := Clause{Head: p.atom()}
	if p.got(":-") || p.got("⟸") {
		clause.Body = append(make([]Literal, 0, 4), p.literal())
		for p.got(",") && p.lexeme != "." && p.lexeme != "|>" {
			clause.Body = append(clause.Body, p.literal())
		}
		if p.got("|>") {
			p.transform(&clause)
		}
	}
	if !p.failed && p.lexeme != "." && p.text[p.previous-1] == '.' {
		p.failAt(int32(p.previous-1), "this period is read as part of the name; put a space before it")
	}
	p.want(".")
	clause.End = int32(p.previous)
	switch {
	case p.failed:
	case clause.Body == nil && !slices.ContainsFunc(clause.Head.Args, func(t Term) bool { return t.Kind != Constant }):
		p.addFact(clause.Head)
	default:
		p.file.Clauses = append(p.file.Clauses, clause)
	}
}

// Transform = "do" Term { "," Let } | Let { "," Let } .
// Let = "let" Variable "=" Term .
func (p *parser) transform(clause *Clause) {
	more := true
	if p.got("do") {
		groupBy := p.function()
		clause.GroupBy, more = &groupBy, p.got(",")
	}
	for ; more; more = p.got(",") {
		if p.want("let"); p.token != variableToken {
			p.expected("a variable")
		}
		variable := p.term(0)
		p.want("=")
		clause.Lets = append(clause.Lets, Let{variable, p.function()})
	}
	if p.lexeme == "|>" {
		p.fail("a rule can have only one transform")
	}
}

var comparisons = map[string]string{"=": "=", "!=": "!=", "<": ":lt", "<=": ":le", ">": ":gt", ">=": ":ge"}

// Literal = [ "!" ] Atom | Term Comparison Term .
func (p *parser) literal() Literal {
	if p.got("!") {
		return Literal{Atom: p.atom(), Negated: true}
	}
	left := p.term(0)
	if left.Kind == Atom || p.failed {
		return Literal{Atom: left}
	}
	name, ok := comparisons[p.lexeme]
	if !ok {
		p.expected("a comparison")
		return Literal{}
	}
	p.next()
	return Literal{Atom: Term{Kind: Atom, Name: name, Args: []Term{left, p.argument(0)}, Offset: left.Offset}}
}

// ClauseAt returns the span of the well-formed clause that starts at offset.
func ClauseAt(source *facts.File, offset int32) facts.Span {
	s := scanner{text: source.Text, end: int(offset)}
	for s.next(); s.token != endOfFile && s.lexeme != "."; {
		s.next()
	}
	return facts.Span{File: source, Start: offset, End: int32(s.end)}
}
