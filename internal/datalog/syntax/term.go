package syntax

import (
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/atomvet/atomvet/facts"
	"github.com/google/mangle/ast"
)

func isKeyword(word string) bool {
	switch word {
	case "Decl", "Package", "Use", "bound", "descr", "do", "inclusion", "let", "opt":
		return true
	}
	return false
}

func (p *parser) atom() Term {
	if p.token != nameToken || strings.HasPrefix(p.lexeme, "fn:") {
		p.expected("the name of a relation")
	}
	return p.term(0)
}

func (p *parser) function() Term {
	if !strings.HasPrefix(p.lexeme, "fn:") {
		p.expected("a function such as fn:count()")
	}
	return p.term(0)
}

func (p *parser) argument(depth int) Term {
	if p.token == nameToken && !strings.HasPrefix(p.lexeme, "fn:") {
		p.fail("expected a Variable, a /name, a number or a string, found %.40q", p.lexeme)
	}
	return p.term(depth)
}

// Term = Variable | Constant | Name "(" { Term "," } [ Term ] ")" .
func (p *parser) term(depth int) Term {
	t := Term{Offset: int32(p.start)}
	switch p.terms++; {
	case depth > maxNesting:
		p.fail("functions are nested more than %d deep", maxNesting)
	case p.terms > maxTerms:
		p.fail("the clause has more than %d terms", maxTerms)
	case p.token == variableToken || p.token == nameToken:
		if t.Name = p.lexeme; isKeyword(t.Name) {
			p.fail("%s is a keyword", t.Name)
		}
	default:
		t.Kind, t.Value = Constant, p.constant()
	}
	if p.failed {
		return t
	}
	applied := p.token == nameToken
	if p.next(); applied {
		if t.Kind = Atom; strings.HasPrefix(t.Name, "fn:") {
			t.Kind = Function
		}
		t.Args = p.arguments(depth + 1)
	}
	t.End = int32(p.previous)
	return t
}

func (p *parser) arguments(depth int) []Term {
	base := len(p.stack)
	p.want("(")
	for more := true; more && p.lexeme != ")"; more = p.got(",") {
		arg := p.argument(depth)
		p.stack = append(p.stack, arg)
	}
	if !p.got(")") {
		p.expected(`"," or ")"`)
	}
	args := p.stack[base:]
	p.stack = p.stack[:base]
	if len(p.arena)+len(args) > cap(p.arena) {
		p.arena = make([]Term, 0, max(len(args), 128))
	}
	p.arena = append(p.arena, args...)
	return p.arena[len(p.arena)-len(args) : len(p.arena) : len(p.arena)]
}

func (p *parser) constant() facts.Value {
	switch {
	case p.token == numberToken:
		n, err := strconv.ParseInt(p.lexeme, 10, 64)
		if err != nil {
			p.fail("the number does not fit in 64 bits")
		}
		return p.symbols.Number(n)
	case p.token == constantToken:
		return p.symbols.Name(p.lexeme)
	case p.token == stringToken:
		return p.symbols.Text(p.unquote())
	case p.token == unclosedString:
		p.fail("the string is not closed")
	case p.token == floatToken:
		p.fail("floating-point numbers are not supported")
	case p.lexeme == "[" || p.lexeme == "{":
		p.fail("lists, maps and structs are not supported")
	default:
		p.expected("a term")
	}
	return 0
}

var wellEscaped = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:[^\\]|\\[nt"'\\\n]|\\x[0-9a-f]{2}|\\u\{[0-9a-f]{4,6}\})*$`)
})

func (p *parser) unquote() string {
	text := p.lexeme[1 : len(p.lexeme)-1]
	switch {
	case !utf8.ValidString(text):
		p.fail("the string is not valid UTF-8")
	case !strings.ContainsAny(text, "\\\r"):
	case !wellEscaped().MatchString(text):
		p.fail("the string has an unknown escape sequence")
	default:
		unescaped, err := ast.Unescape(text, false)
		if err != nil {
			p.fail("%v", err)
		}
		return unescaped
	}
	return text
}
