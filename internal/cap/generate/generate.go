// Package generate makes CAP programs for testing the analysis: random ones,
// mutants of a given one, and smaller ones that still show a fault.
//
// A random program has a few operations on the same data, drawn from the
// idioms in grammar/. Most idioms are atomic and the rest nearly so, since only
// a claim that the rules come close to proving can show a mistake in them.
// Every feature of the language occurs, except @safe and external functions,
// which the analysis trusts.
package generate

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"unicode"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/cap/syntax"
)

// Program returns the source of a valid program, the same for the same seed.
func Program(seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 0))
	for {
		// Idioms do not always fit together: a continue may end up outside any loop.
		g := &generator{random: random, chosen: map[string]string{}}
		program, err := Parse(g.program())
		if err != nil {
			continue
		}
		for range max(0, random.IntN(5)-2) {
			program = mutateAtRandom(program, random)
		}
		return Format(program.Files[0].Text)
	}
}

// Parse reads a program of one file.
func Parse(text string) (*syntax.Program, error) {
	return syntax.Parse(&facts.File{Name: "program.cap", Text: text})
}

type generator struct {
	random *rand.Rand
	depth  int
	chosen map[string]string

	functions  []string
	operations []operation
	results    int // globals made to hold the threads' results
}

type operation struct {
	name       string
	parameters []string
}

func (g *generator) program() string {
	theme, closed := g.rule("theme"), g.random.IntN(2) == 0
	for i := range 2 + g.random.IntN(5)/2 {
		modifiers, body := g.rule("claim"), g.rule("operation", g.rule(theme))
		if (modifiers == "" || modifiers == "compound") && g.random.IntN(2) == 0 {
			body = "atomic { " + body + " }"
		}
		if i == 0 && !closed && g.random.IntN(8) == 0 {
			modifiers = "private " + modifiers
		}
		op := operation{fmt.Sprintf("op%d", i), wordsWithRule("type.", body)}
		g.define(modifiers+" int", op, "int r, t; "+body+" return r;")
		g.operations = append(g.operations, op)
	}
	if closed {
		g.threads()
	}
	code := strings.Join(g.functions, "\n")
	return g.declarations(code) + code
}

func (g *generator) define(result string, op operation, body string) {
	parameters := make([]string, len(op.parameters))
	for i, name := range op.parameters {
		parameters[i] = g.rule("type."+name) + " " + name
	}
	g.functions = append(g.functions, fmt.Sprintf("%s %s(%s) { %s }", result, op.name, strings.Join(parameters, ", "), body))
}

// helper defines a function and returns its call, which passes parameters on.
func (g *generator) helper(result, body string) string {
	op := operation{fmt.Sprintf("helper%d", len(g.functions)), wordsWithRule("type.", body)}
	if result == "int" {
		body += " return r;"
	}
	g.define("private "+result, op, "int r, t; "+body)
	return op.name + "(" + strings.Join(op.parameters, ", ") + ")"
}

func (g *generator) call() string {
	if len(g.operations) == 0 {
		return "0"
	}
	return g.callOf(g.operations[g.random.IntN(len(g.operations))])
}

func (g *generator) callOf(op operation) string {
	arguments := make([]string, len(op.parameters))
	for i, name := range op.parameters {
		arguments[i] = g.rule("arg." + name)
	}
	return op.name + "(" + strings.Join(arguments, ", ") + ")"
}

// threads closes the program. Nearly always, each operation is called.
func (g *generator) threads() {
	bodies := make([]string, 2+g.random.IntN(2))
	calls := max(len(bodies), len(g.operations)) + g.random.IntN(2)
	for i, pick := range g.random.Perm(calls) {
		call := g.call()
		if pick < len(g.operations) && g.random.IntN(20) > 0 {
			call = g.callOf(g.operations[pick])
		}
		g.results++
		bodies[i%len(bodies)] += fmt.Sprintf("result%d = %s; ", g.results, call)
	}
	for i, body := range bodies {
		if g.random.IntN(8) == 0 {
			bodies[i] = "atomic { " + body + "}"
		}
	}
	style := g.random.IntN(4)
	main := ""
	if style == 3 && g.random.IntN(2) == 0 {
		main = g.call() + "; " // while it is the only thread
	}
	for i, body := range bodies {
		switch last := i == len(bodies)-1; {
		case style < 2 || style == 2 && i == 0:
			g.functions = append(g.functions, fmt.Sprintf("thread thread%d { %s }", i, body))
		case last || i == 0 && len(bodies) > 2 && g.random.IntN(2) == 0:
			main += body
		default:
			main += "fork { " + body + "} "
		}
	}
	if main != "" {
		g.functions = append(g.functions, "void main() { "+main+"}")
	}
}

// declarations declares what code uses, and what those declarations use.
func (g *generator) declarations(code string) string {
	var text string
	needed := wordsWithRule("decl.", code)
	for i := 0; i < len(needed); i++ {
		declaration := g.rule("decl." + needed[i])
		text = declaration + "\n" + text
		for _, name := range wordsWithRule("decl.", declaration) {
			if !slices.Contains(needed, name) {
				needed = append(needed, name)
			}
		}
	}
	for i := range g.results {
		text += fmt.Sprintf("int result%d;\n", i+1)
	}
	return text
}

func wordsWithRule(prefix, text string) (words []string) {
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		if grammar()[prefix+word] != nil && !slices.Contains(words, word) {
			words = append(words, word)
		}
	}
	return words
}
