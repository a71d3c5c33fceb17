package syntax

import (
	"strings"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/source"
)

// A parser reads one file by recursive descent.
//
// After an error it is stuck: it sees the end of the file, so that every
// production returns at once, until the nearest list calls resume.
type parser struct {
	scanner
	program *Program
	depth   int

	stuck   bool
	stuckAt Token
}

func parseFile(program *Program, file *facts.File, symbols symbolTable, errs *source.Errors) {
	p := &parser{scanner: scanner{file: file, text: file.Text, symbols: symbols, errs: errs}, program: program}
	for p.scan(); p.token != tokEOF; {
		p.declaration()
		if p.stuck {
			p.resume()
			p.got(tokRBrace)
		}
	}
	program.Comments = append(program.Comments, p.comments...)
}

func (p *parser) next() {
	if !p.stuck {
		p.scan()
	}
}

func (p *parser) got(t Token) bool {
	if p.token != t {
		return false
	}
	p.next()
	return true
}

func (p *parser) want(t Token) {
	if !p.got(t) {
		p.expected(`"` + t.String() + `"`)
	}
}

// peek returns the token after the current one.
func (p *parser) peek() Token {
	ahead, ignored := p.scanner, source.Errors(nil)
	ahead.errs, ahead.comments = &ignored, nil
	ahead.scan()
	return ahead.token
}

// semicolon ends a statement. One that is missing at a line's end is reported
// there, and does not hide the next line.
func (p *parser) semicolon() {
	if p.got(tokSemicolon) || p.stuck {
		return
	}
	if p.token != tokBad && (p.token == tokRBrace || strings.Contains(p.text[p.previousEnd:p.start], "\n")) {
		p.errs.Addf(source.At(p.file, p.previousEnd, p.previousEnd), `expected ";"`)
		return
	}
	p.expected(`";"`)
}

func (p *parser) expected(what string) {
	found := `"` + p.token.String() + `"`
	switch {
	case p.token == tokEOF:
		found = "the end of the file"
	case p.token == tokName:
		found = "the name " + p.symbol.name
	case p.token == tokNumber || p.token == tokString:
		found = "a " + p.token.String()
	case p.token.isKeyword():
		found = "the keyword " + p.symbol.name
	}
	at := p.here()
	if p.token == tokEOF {
		at = source.At(p.file, p.previousEnd, p.previousEnd)
	}
	p.fail(at, "expected %s, found %s", what, found)
}

func (p *parser) fail(at facts.Span, format string, args ...any) {
	if p.stuck {
		return
	}
	if p.token != tokBad {
		p.errs.Addf(at, format, args...)
	}
	p.stuck, p.stuckAt, p.token = true, p.token, tokEOF
}

// resume skips the rest of a broken statement or declaration: past a semicolon
// or a pair of braces, or up to the brace that closes the list.
func (p *parser) resume() {
	if p.stuckAt == tokEOF {
		return
	}
	p.stuck, p.token = false, p.stuckAt
	for open := 0; p.token != tokEOF; {
		t := p.token
		if t == tokRBrace && open == 0 {
			return
		}
		p.scan()
		switch t {
		case tokLBrace:
			open++
		case tokRBrace:
			open--
		}
		if open == 0 && (t == tokSemicolon || t == tokRBrace) && p.token != tokElse && p.token != tokRParen {
			return
		}
	}
	p.stuck, p.stuckAt = true, tokEOF
}

// braced parses "{" { item } "}".
func (p *parser) braced(item func()) {
	open := p.here()
	if p.want(tokLBrace); p.stuck {
		return
	}
	for p.token != tokRBrace && p.token != tokEOF {
		if item(); p.stuck {
			p.resume()
		}
	}
	if !p.got(tokRBrace) {
		p.fail(open, `this "{" is never closed`)
	}
}

// parenthesized parses "(" [ item { "," item } ] ")".
func (p *parser) parenthesized(item func()) {
	p.want(tokLParen)
	for more := p.token != tokRParen; more; more = p.got(tokComma) {
		item()
	}
	p.want(tokRParen)
}

const tooDeep = "the code is nested deeper than the limit of %d levels"

// enter counts one level of nesting. Past the limit it gives up on the file.
func (p *parser) enter() bool {
	if p.depth == MaxNesting {
		p.fail(p.here(), tooDeep, MaxNesting)
		p.stuckAt = tokEOF
	}
	if p.stuck {
		return false
	}
	p.depth++
	return true
}

func (p *parser) leave() { p.depth-- }

func (p *parser) name() (*symbol, facts.Span) {
	s, at := p.symbol, p.here()
	if !p.got(tokName) {
		p.expected("a name")
		return &symbol{}, at
	}
	return s, at
}
