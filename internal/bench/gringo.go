package bench

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog"
	"github.com/atomvet/atomvet/internal/datalog/program"
)

// gringoRules translates the rules of some relations into gringo's language.
func gringoRules(sources []datalog.Source, relations []string) (string, error) {
	p, err := program.Load(sources)
	if err != nil {
		return "", err
	}
	var text strings.Builder
	constants := p.Bind(p.Symbols)
	for _, r := range p.Relations {
		if !slices.Contains(relations, r.Name) {
			continue
		}
		for tuple := range constants.Stated(r) {
			text.WriteString(gringoFact(p.Symbols, r.Name, tuple) + "\n")
		}
		for _, rule := range r.Rules {
			w := ruleWriter{rule, p.Symbols, nil}
			if text.WriteString(w.text()); w.err != nil {
				return "", w.err
			}
		}
	}
	return text.String(), nil
}

// gringoFact writes a fact as gringo does. Names become strings.
func gringoFact(symbols *facts.Symbols, relation string, tuple []facts.Value) string {
	args := make([]string, len(tuple))
	for i, v := range tuple {
		args[i] = gringoConstant(symbols.Constant(v))
	}
	return gringoAtom(relation, args) + "."
}

func gringoConstant(c facts.Constant) string {
	if c.Kind == facts.NumberConstant {
		return strconv.FormatInt(c.Number, 10)
	}
	return strconv.Quote(c.Text)
}

func gringoAtom(relation string, args []string) string {
	if len(args) == 0 {
		return relation
	}
	return relation + "(" + strings.Join(args, ",") + ")"
}

type ruleWriter struct {
	*program.Rule
	symbols *facts.Symbols
	err     error
}

func (w *ruleWriter) terms(slots ...program.Slot) []string {
	terms := make([]string, len(slots))
	for i, slot := range slots {
		switch {
		case slot == program.Wildcard:
			terms[i] = "_"
		case w.Operands[slot].Constant:
			terms[i] = gringoConstant(w.symbols.Constant(w.Operands[slot].Value))
		default:
			terms[i] = fmt.Sprint("V", slot)
		}
	}
	return terms
}

func clause(head string, body []string) string {
	return head + " :- " + strings.Join(body, ", ") + ".\n"
}

func (w *ruleWriter) text() string {
	head, a := gringoAtom(w.Head.Name, w.terms(w.Args...)), w.Aggregate
	if a == nil {
		return clause(head, w.literals(w.Body))
	}
	solution := gringoAtom(fmt.Sprint("solution__", w.ID), w.terms(a.Members...))
	group := gringoAtom(fmt.Sprint("group__", w.ID), w.terms(a.Keys...))
	body := []string{group}
	for _, r := range a.Reductions {
		element := slices.Concat([]string{"1"}, w.terms(a.Members...))
		if r.Reducer != program.Count {
			element[0] = w.terms(r.Arg)[0]
		}
		body = append(body, fmt.Sprintf("V%d = #%s{%s : %s}", r.Result, strings.TrimPrefix(string(r.Reducer), "fn:"), strings.Join(element, ","), solution))
	}
	return clause(solution, w.literals(w.Body)) + clause(group, []string{solution}) + clause(head, append(body, w.literals(a.Then)...))
}

var gringoOperators = map[string]string{"fn:plus": "+", "fn:minus": "-", "fn:mult": "*", "fn:div": "/"}

func (w *ruleWriter) literals(literals []program.Literal) []string {
	texts := make([]string, len(literals))
	for i, l := range literals {
		switch args := w.terms(l.Args...); {
		case l.Kind == program.Match:
			texts[i] = gringoAtom(l.Relation.Name, args)
		case l.Kind == program.Equal:
			texts[i] = args[0] + " = " + args[1]
		case l.Builtin.Infix != "":
			texts[i] = args[0] + " " + l.Builtin.Infix + " " + args[1]
		case gringoOperators[l.Builtin.Name] != "" && len(args) > 2:
			texts[i] = args[0] + " = " + strings.Join(args[1:], " "+gringoOperators[l.Builtin.Name]+" ")
		default:
			w.err = w.Errorf("%s has no translation for gringo", l.Builtin.Name)
		}
		if l.Negated {
			texts[i] = "not " + texts[i]
		}
	}
	return texts
}
