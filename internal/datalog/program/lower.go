package program

import (
	"slices"
	"strings"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog/syntax"
)

// A lowering turns one clause into a rule.
type lowering struct {
	*loader
	rule     *Rule
	literals []Literal // lowered and not yet ordered
}

// lower returns nil if it has reported a fault.
func (l *loader) lower(clause *syntax.Clause) *Rule {
	before := l.errors.Len()
	head := clause.Head
	rule := &Rule{
		Span:     facts.Span{File: l.file, Start: head.Offset, End: clause.End},
		Head:     l.resolveHead(head.Name, len(head.Args), head.Offset),
		Operands: make([]Operand, 0, 6),
	}
	w := lowering{loader: l, rule: rule, literals: make([]Literal, 0, len(clause.Body))}
	for _, literal := range clause.Body {
		w.literal(literal, clause.GroupBy != nil && len(clause.Body) == 1)
	}
	if clause.GroupBy == nil {
		for _, let := range clause.Lets {
			w.apply(w.define(let.Variable), let.Value)
		}
		rule.Args = w.values(head.Args)
	}
	if l.errors.Len() > before {
		return nil
	}
	known := rule.Known()
	rule.Body = w.order(known)
	if clause.GroupBy != nil {
		known = w.aggregate(clause)
	}
	for i, slot := range rule.Args {
		if l.errors.Len() == before && !known[slot] {
			w.unbound(head.Args[i].Offset, slot)
		}
	}
	if l.errors.Len() > before || l.errors.Full() {
		return nil
	}
	return rule
}

// literal lowers a premise. If countsFacts, each `_` becomes a variable.
func (w *lowering) literal(premise syntax.Literal, countsFacts bool) {
	atom := premise.Atom
	l := Literal{Negated: premise.Negated, offset: atom.Offset}
	switch {
	case atom.Name == "=" && atom.Args[1].Kind == syntax.Function:
		w.apply(w.value(atom.Args[0]), atom.Args[1])
		return
	case atom.Name == "=" || atom.Name == "!=":
		l.Kind, l.Negated, l.Args = Equal, atom.Name == "!=", w.values(atom.Args)
	case strings.HasPrefix(atom.Name, ":"):
		l.Kind, l.Builtin, l.Args = Test, w.builtin(atom, ":"), w.values(atom.Args)
	default:
		l.Relation, l.Args = w.resolve(atom.Name, len(atom.Args), atom.Offset), make([]Slot, len(atom.Args))
		for i, arg := range atom.Args {
			switch {
			case !arg.IsWildcard():
				l.Args[i] = w.value(arg)
			case countsFacts && !l.Negated:
				l.Args[i] = w.add(Operand{})
			default:
				l.Args[i] = Wildcard
			}
		}
	}
	w.literals = append(w.literals, l)
}

func (w *lowering) add(operand Operand) Slot {
	w.rule.Operands = append(w.rule.Operands, operand)
	return Slot(len(w.rule.Operands) - 1)
}

func (w *lowering) slot(operand Operand) Slot {
	if i := slices.Index(w.rule.Operands, operand); i >= 0 {
		return Slot(i)
	}
	return w.add(operand)
}

func (w *lowering) values(terms []syntax.Term) []Slot {
	slots := make([]Slot, len(terms))
	for i, t := range terms {
		slots[i] = w.value(t)
	}
	return slots
}

// value returns the slot that holds the value of t.
func (w *lowering) value(t syntax.Term) Slot {
	switch {
	case t.Kind == syntax.Constant:
		return w.slot(Operand{Constant: true, Value: t.Value})
	case t.Kind == syntax.Function:
		result := w.add(Operand{})
		w.apply(result, t)
		return result
	case t.IsWildcard():
		w.errorf(t.Offset, "_ has no value; it can stand only for a column of a relation in the body")
	}
	return w.slot(Operand{Name: t.Name})
}

// define returns the slot of the variable of a let.
func (w *lowering) define(variable syntax.Term) Slot {
	if variable.IsWildcard() {
		return w.add(Operand{})
	}
	if slices.Contains(w.rule.Operands, Operand{Name: variable.Name}) {
		w.errorf(variable.Offset, "let needs a new variable, and the rule already has %s", variable.Name)
	}
	return w.value(variable)
}

func (w *lowering) apply(result Slot, call syntax.Term) {
	builtin := w.builtin(call, "fn:")
	args := append([]Slot{result}, w.values(call.Args)...)
	w.literals = append(w.literals, Literal{Kind: Apply, Builtin: builtin, Args: args, offset: call.Offset})
}

func (w *lowering) builtin(call syntax.Term, prefix string) *Builtin {
	i := slices.IndexFunc(builtins, func(b *Builtin) bool { return b.Name == call.Name })
	switch {
	case isReducer(call.Name):
		w.errorf(call.Offset, "%s can only be the value of a let after `|> do fn:group_by(...)`", call.Name)
	case i < 0:
		w.errorf(call.Offset, "%s is not supported; these are: %s", call.Name, builtinNames(prefix))
	case builtins[i].arity == variadic && len(call.Args) == 0:
		w.errorf(call.Offset, "%s needs an argument", call.Name)
	case builtins[i].arity != variadic && builtins[i].arity != len(call.Args):
		w.errorf(call.Offset, "%s takes %s, not %d", call.Name, arguments(builtins[i].arity), len(call.Args))
	default:
		return builtins[i]
	}
	return nil
}

// order takes the lowered literals and moves each after those that bind its
// inputs, which is also the check that the rule is safe.
func (w *lowering) order(known []bool) []Literal {
	literals := w.literals
	w.literals = nil
	for placed := range literals {
		rest := literals[placed:]
		i := slices.IndexFunc(rest, func(l Literal) bool { return l.Ready(known) })
		if i < 0 {
			w.unbound(rest[0].offset, rest[0].missing(known))
			break
		}
		next := rest[i]
		copy(rest[1:], rest[:i])
		rest[0] = next
		next.Bind(known)
	}
	return literals
}

func (w *lowering) unbound(offset int32, slot Slot) {
	name := w.rule.Operands[slot].Name
	if w.rule.Aggregate != nil {
		w.errorf(offset, "%s is neither a key of fn:group_by nor defined by a let", name)
	} else {
		w.errorf(offset, "%s has no value: it must occur in a premise that is a relation and is not negated", name)
	}
}

// aggregate lowers the transform and the head, and returns what they can use.
func (w *lowering) aggregate(clause *syntax.Clause) []bool {
	a := &Aggregate{}
	inBody := len(w.rule.Operands)
	bodyVariable := func(t syntax.Term) Slot {
		i := slices.Index(w.rule.Operands[:inBody], Operand{Name: t.Name})
		if t.Kind != syntax.Variable || i < 0 {
			w.errorf(t.Offset, "expected a variable of the rule's body")
			return w.add(Operand{})
		}
		return Slot(i)
	}
	if clause.GroupBy.Name != "fn:group_by" {
		w.errorf(clause.GroupBy.Offset, "%s is not supported after do; fn:group_by is", clause.GroupBy.Name)
	}
	for _, key := range clause.GroupBy.Args {
		slot := bodyVariable(key)
		if slices.Contains(a.Keys, slot) {
			w.errorf(key.Offset, "%s is a key twice", key.Name)
		}
		a.Keys = append(a.Keys, slot)
	}
	a.Members = slices.Clone(a.Keys)
	for slot, operand := range w.rule.Operands[:inBody] {
		if !operand.Constant && !slices.Contains(a.Keys, Slot(slot)) {
			a.Members = append(a.Members, Slot(slot))
		}
	}
	if len(a.Members) > maxMembers {
		w.errorf(clause.GroupBy.Offset, "a rule that aggregates can have at most %d variables", maxMembers)
	}
	for _, let := range clause.Lets {
		w.let(a, let, bodyVariable)
	}
	w.rule.Aggregate, w.rule.Args = a, w.values(clause.Head.Args)
	known := w.rule.Known()
	for _, key := range a.Keys {
		known[key] = true
	}
	for _, reduction := range a.Reductions {
		known[reduction.Result] = true
	}
	a.Then = w.order(known)
	return known
}

// maxMembers is the most columns that a table of an engine can have.
const maxMembers = 32

func (w *lowering) let(a *Aggregate, let syntax.Let, bodyVariable func(syntax.Term) Slot) {
	call, result := let.Value, w.define(let.Variable)
	switch reducer := Reducer(call.Name); {
	case !isReducer(call.Name):
		w.apply(result, call)
	case reducer == Count && len(call.Args) == 0:
		a.Reductions = append(a.Reductions, Reduction{Count, Wildcard, result})
	case reducer == Count:
		w.errorf(call.Offset, "fn:count takes no argument")
	case len(call.Args) != 1:
		w.errorf(call.Offset, "%s takes 1 argument, not %d", call.Name, len(call.Args))
	default:
		a.Reductions = append(a.Reductions, Reduction{reducer, bodyVariable(call.Args[0]), result})
	}
}
