package datalog

import (
	"slices"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog/program"
)

// Entities says where the numbers of a model stand for things in the program,
// and are not counts or positions. It follows the inputs' columns through the
// rules. A column that can hold both sorts is not of entities: a bare number is
// better than a wrong name. Names and strings can occur in any column.
type Entities struct {
	program *program.Program
	columns [][]sorts // by relation
}

// sorts is a set of what a number may mean.
type sorts uint8

const (
	entitySort sorts = 1 << iota
	quantitySort
)

// Entities infers the sorts of all columns from those of the inputs.
func (m *Model) Entities(inputs []*facts.Relation) *Entities {
	e := &Entities{m.program, make([][]sorts, len(m.program.Relations))}
	for _, r := range m.program.Relations {
		e.columns[r.ID] = make([]sorts, len(r.Columns))
		for _, stated := range r.Stated {
			e.markQuantities(r, stated.Values, m.program.Symbols.Constant)
		}
	}
	for _, input := range inputs {
		if r, err := m.program.Resolve(input.Name, len(input.Columns)); err == nil {
			e.markQuantities(r, m.input[r.ID], m.constants.Constant)
			for i, column := range input.Columns {
				if column.Entity {
					e.columns[r.ID][i] = entitySort
				}
			}
		}
	}
	// Entities spread first, because a variable that joins one is never a quantity.
	for _, s := range m.program.Strata {
		e.spread(s, entitySort)
		e.spread(s, quantitySort)
	}
	return e
}

// Column reports whether the numbers in a column of a relation are entities.
func (e *Entities) Column(relation string, column int) bool {
	r := e.program.ByName[relation]
	return r != nil && e.columns[r.ID][column] == entitySort
}

// Variable reports whether the numbers that a variable of a rule takes are entities.
func (e *Entities) Variable(rule Rule, variable string) bool {
	if head := e.program.ByName[rule.Head]; head != nil {
		for _, lowered := range head.Rules {
			if slot := slices.Index(lowered.Operands, program.Operand{Name: variable}); lowered.Span == rule.Span && slot >= 0 {
				return e.slots(lowered)[slot] == entitySort
			}
		}
	}
	return false
}

// sortOf takes 0 for no sort, since it also stands for "no entity".
func sortOf(c facts.Constant) sorts {
	if c.Kind == facts.NumberConstant && c.Number != 0 {
		return quantitySort
	}
	return 0
}

func (e *Entities) markQuantities(r *program.Relation, tuples []facts.Value, constant func(facts.Value) facts.Constant) {
	for i, v := range tuples {
		if column := &e.columns[r.ID][i%len(r.Columns)]; *column == 0 {
			*column = sortOf(constant(v))
		}
	}
}

func (e *Entities) spread(s *program.Stratum, sort sorts) {
	for changed := true; changed; {
		changed = false
		for _, r := range s.Relations {
			for _, rule := range r.Rules {
				slots := e.slots(rule)
				for i, slot := range rule.Args {
					if column := &e.columns[r.ID][i]; slots[slot]&sort&^*column != 0 {
						*column, changed = *column|sort, true
					}
				}
			}
		}
	}
}

// meet gives the sorts of a value that is in two places at once.
func meet(a, b sorts) sorts {
	if a == entitySort || b == entitySort {
		return entitySort
	}
	return a | b
}

// slots returns the sorts of a rule's slots.
func (e *Entities) slots(rule *program.Rule) []sorts {
	slots := make([]sorts, len(rule.Operands))
	for slot, operand := range rule.Operands {
		if operand.Constant {
			slots[slot] = sortOf(e.program.Symbols.Constant(operand.Value))
		}
	}
	for range rule.Body { // often enough for a chain of equalities
		e.visit(rule, rule.Body, slots)
	}
	if a := rule.Aggregate; a != nil {
		for _, r := range a.Reductions {
			if slots[r.Result] = quantitySort; r.Reducer == program.Min || r.Reducer == program.Max {
				slots[r.Result] = slots[r.Arg]
			}
		}
		e.visit(rule, a.Then, slots)
	}
	return slots
}

func (e *Entities) visit(rule *program.Rule, literals []program.Literal, slots []sorts) {
	narrow := func(slot program.Slot, by sorts) {
		if slot != program.Wildcard && !rule.Operands[slot].Constant {
			slots[slot] = meet(slots[slot], by)
		}
	}
	for i := range literals {
		switch l := &literals[i]; {
		case l.Positive():
			for column, slot := range l.Args {
				narrow(slot, e.columns[l.Relation.ID][column])
			}
		case l.Kind == program.Equal && !l.Negated:
			narrow(l.Args[0], slots[l.Args[1]])
			narrow(l.Args[1], slots[l.Args[0]])
		case l.Kind == program.Apply:
			narrow(l.Args[0], quantitySort)
		}
	}
}
