// Package flow turns the code of a function into facts, for any language.
//
// A front end describes a function to a [Body] as steps on assignable
// variables, with labels and jumps. [Body.Finish] then
//
//   - moves a read that ends every way into a loop to the start of that loop;
//   - repeats code for as long as a known outcome can steer a later branch, so
//     that `ok = CAS(...); release(l); if (ok) ...` has a path for each outcome;
//   - marks the edges that go round a loop;
//   - links each use of a variable to its definitions, which gives the terms;
//   - keeps a point only where something happens.
//
// It decides nothing about threads, locks or conflicts.
package flow

import (
	"strconv"

	"github.com/atomvet/atomvet/facts"
)

// An Operand is a variable of one [Body] or a term. The zero Operand is none.
type Operand int32

// Fixed returns the operand that is always term.
func Fixed(term facts.Term) Operand { return Operand(-int32(term)) }

func (o Operand) term() facts.Term { return facts.Term(-o) }

// A Program holds what the functions of one database share.
type Program struct {
	DB *facts.DB

	literals  map[int64]facts.Term
	numbers   map[facts.Term]int64
	functions map[facts.Function]facts.Term
	globals   places
	spellings map[cell]facts.Place
	idle      []*Body // finished, and kept for their buffers
}

// NewProgram returns a program that adds its facts to db.
func NewProgram(db *facts.DB) *Program {
	return &Program{
		DB: db, literals: map[int64]facts.Term{}, numbers: map[facts.Term]int64{},
		functions: map[facts.Function]facts.Term{}, spellings: map[cell]facts.Place{}, globals: places{},
	}
}

// Literal returns the constant n.
func (p *Program) Literal(n int64) Operand {
	term, known := p.literals[n]
	if !known {
		term = facts.New[facts.Term](p.DB, strconv.FormatInt(n, 10), facts.Span{})
		p.literals[n], p.numbers[term] = term, n
		facts.Literal.Add(p.DB, term, facts.Number(p.DB.Number(n)))
	}
	return Fixed(term)
}

// Number returns the value of a literal.
func (p *Program) Number(o Operand) (n int64, isLiteral bool) {
	if o < 0 {
		n, isLiteral = p.numbers[o.term()]
	}
	return n, isLiteral
}

// FunctionValue returns f as a value.
func (p *Program) FunctionValue(f facts.Function) Operand {
	term, known := p.functions[f]
	if !known {
		term = facts.New[facts.Term](p.DB, p.DB.Label(facts.Value(f)), p.DB.Span(facts.Value(f)))
		p.functions[f] = term
		facts.FunctionValue.Add(p.DB, term, f)
	}
	return Fixed(term)
}

// Opaque returns a value of which nothing is known, and that is the same each
// time the code that uses it runs in one call.
func (p *Program) Opaque(label string, span facts.Span) Operand {
	return Fixed(facts.New[facts.Term](p.DB, label, span))
}

// Foreign is like [Program.Opaque], for a value that may be any object or function.
func (p *Program) Foreign(label string, span facts.Span) Operand {
	o := p.Opaque(label, span)
	facts.Foreign.Add(p.DB, o.term())
	return o
}
