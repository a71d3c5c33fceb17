package datalog_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"pgregory.net/rapid"
)

// A generator writes a safe, stratified program that ends. The relations of a
// level may use each other, and negate or aggregate those of lower levels.
type generator struct {
	t         *rapid.T
	relations []randomRelation
	largest   int      // number in a fact
	bound     []string // variables of the rule being written
	body      []string
}

type randomRelation struct {
	name         string
	arity, level int
}

// randomProgram has facts with numbers up to largest, and about that many in a
// relation times density.
func randomProgram(t *rapid.T, largest, density int) string {
	g := &generator{t: t, largest: largest}
	var text strings.Builder
	for level := range 4 {
		for range 1 + g.upTo(2) {
			r := randomRelation{fmt.Sprint("r", len(g.relations)), pick(g, 2, 1, 3, 2, 1, 2, 0), level}
			g.relations = append(g.relations, r)
			fmt.Fprintf(&text, "Decl %s(%s).\n", r.name, strings.Join([]string{"A", "B", "C"}[:r.arity], ", "))
		}
	}
	uniform := rand.New(rand.NewPCG(uint64(g.upTo(1000)), 0)) // rapid's own numbers are mostly small
	number := func() string { return fmt.Sprint(uniform.IntN(largest+2) - 1) }
	for _, r := range g.relations {
		count := g.upTo(1)
		if r.level == 0 {
			count = largest*density - g.upTo(largest*density)
		}
		for range count {
			text.WriteString(g.atom(r, number) + ".\n")
		}
		for range min(r.level, 1) * (1 + g.upTo(2)) {
			text.WriteString(g.rule(r))
		}
	}
	return text.String()
}

func (g *generator) upTo(n int) int { return rapid.IntRange(0, n).Draw(g.t, "") }

func pick[T any](g *generator, choices ...T) T { return choices[g.upTo(len(choices)-1)] }

// number is now and then negative, which the engine interns.
func (g *generator) number() string { return fmt.Sprint((g.upTo(g.largest+1)+1)%(g.largest+2) - 1) }

func (g *generator) atom(r randomRelation, argument func() string) string {
	args := make([]string, r.arity)
	for i := range args {
		args[i] = argument()
	}
	return r.name + "(" + strings.Join(args, ", ") + ")"
}

func (g *generator) below(level int) randomRelation {
	lower := slices.DeleteFunc(slices.Clone(g.relations), func(r randomRelation) bool { return r.level >= level })
	if g.upTo(1) == 0 {
		slices.Reverse(lower)
	}
	return pick(g, lower...)
}

// value is a term that has a value.
func (g *generator) value() string {
	if len(g.bound) == 0 || g.upTo(7) == 7 {
		return g.number()
	}
	return pick(g, g.bound...)
}

func (g *generator) expression() string {
	switch g.upTo(5) {
	case 4:
		return fmt.Sprintf("fn:div(%s, 2)", g.value())
	case 5:
		return fmt.Sprintf("fn:plus(%s, fn:minus(%s), 1)", g.value(), g.value())
	default:
		return fmt.Sprintf("%s(%s, %s)", pick(g, "fn:plus", "fn:minus", "fn:mult"), g.value(), g.value())
	}
}

func (g *generator) rule(head randomRelation) string {
	g.bound, g.body = nil, nil
	aggregates, reach := g.upTo(4) == 4, head.level+1
	if aggregates {
		reach = head.level
	}
	for range 1 + g.upTo(2) {
		g.body = append(g.body, g.atom(g.below(reach), g.column))
	}
	for range g.upTo(3) {
		g.condition(head.level)
	}
	body := strings.Join(rapid.Permutation(g.body).Draw(g.t, ""), ", ")
	switch {
	case aggregates:
		body += g.aggregate()
	case g.upTo(9) == 9:
		body += fmt.Sprintf(" |> let Half = fn:div(%s, 2)", g.value())
		g.bound = slices.Insert(g.bound, 0, "Half")
	}
	return g.atom(head, g.value) + " :- " + body + " .\n"
}

// column is an argument of a positive premise.
func (g *generator) column() string {
	switch g.upTo(11) {
	case 9, 10:
		return "_"
	case 11:
		return g.number()
	}
	variable := pick(g, "X", "Y", "Z", "W")
	if !slices.Contains(g.bound, variable) {
		g.bound = append(g.bound, variable)
	}
	return variable
}

func (g *generator) condition(level int) {
	fresh := fmt.Sprint("N", len(g.body))
	switch g.upTo(6) {
	case 0, 1:
		g.body = append(g.body, "!"+g.atom(g.below(level), func() string { return pick(g, g.value(), g.value(), "_") }))
	case 2:
		g.body = append(g.body, g.value()+pick(g, " != ", " <= ", " >= ", " < ", " > ", " = ")+pick(g, g.value(), g.expression()))
	case 3:
		g.body = append(g.body, fmt.Sprintf("!%s(%s, %s)", pick(g, ":lt", ":gt"), g.value(), g.value()))
	case 4:
		g.body = append(g.body, g.atom(g.below(level), func() string { return pick(g, g.value(), "_", g.expression()) }))
	case 5:
		g.body = append(g.body, pick(g, fresh+" = "+g.value(), g.value()+" = "+fresh))
		g.bound = append(g.bound, fresh)
	default: // bounded, or a recursion might not end
		g.body = append(g.body, pick(g, fresh+" = "+g.expression(), g.expression()+" = "+fresh),
			fmt.Sprint(fresh, " <= ", g.largest), fresh+" >= -1")
		g.bound = slices.Insert(g.bound, 0, fresh)
	}
}

// aggregate returns a transform, and leaves bound what the head may then use.
func (g *generator) aggregate() string {
	keys := slices.DeleteFunc(slices.Clone(g.bound), func(string) bool { return g.upTo(1) == 1 })
	text := " |> do fn:group_by(" + strings.Join(keys, ", ") + ")"
	for i := range 1 + g.upTo(1) {
		reducer := "fn:count()"
		if len(g.bound) > 0 && g.upTo(2) > 0 {
			reducer = pick(g, "fn:sum(", "fn:min(", "fn:max(") + pick(g, g.bound...) + ")"
		}
		text += fmt.Sprintf(", let R%d = %s", i, reducer)
		keys = slices.Insert(keys, 0, fmt.Sprint("R", i))
	}
	if g.bound = keys; g.upTo(3) == 3 {
		text += ", let Then = " + g.expression()
		g.bound = slices.Insert(g.bound, 0, "Then")
	}
	return text
}
