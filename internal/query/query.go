// Package query answers a goal over any relation, in the program's own names
// and positions.
package query

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/datalog"
	"github.com/atomvet/atomvet/internal/proof"
	"github.com/atomvet/atomvet/internal/result"
	"github.com/atomvet/atomvet/internal/source"
)

// Answers returns the facts that fit a goal, in source order. A string in the
// goal fits an entity of that name, or one that starts at that "FILE:LINE".
func Answers(ctx context.Context, a *analysis.Analysis, goal datalog.Goal) ([]datalog.Fact, error) {
	relation := goal.Relation.Name
	if err := a.Require(ctx, relation); err != nil {
		return nil, err
	}
	isCalled := func(column int, v facts.Value, name string) bool {
		return a.IsEntity(relation, column, v) && (a.DB.Label(v) == name || startsAt(a.DB.Span(v), name))
	}
	var answers []datalog.Fact
	for tuple := range a.Answers(goal, isCalled) {
		answers = append(answers, datalog.Fact{Relation: relation, Tuple: tuple})
	}
	slices.SortFunc(answers, func(x, y datalog.Fact) int {
		for column, v := range x.Tuple {
			if w := y.Tuple[column]; v != w {
				return compare(a.DB, v, w, a.IsEntity(relation, column, v) && a.IsEntity(relation, column, w))
			}
		}
		return 0
	})
	return answers, nil
}

func startsAt(span facts.Span, place string) bool {
	if span.File == nil || !strings.HasPrefix(place, span.File.Name) {
		return false
	}
	p := span.Position()
	return place == p.String() || place == p.File+":"+strconv.Itoa(p.Line)
}

func compare(db *facts.DB, v, w facts.Value, entities bool) int {
	if entities {
		name := func(s facts.Span) string {
			if s.File == nil {
				return ""
			}
			return s.File.Name
		}
		x, y := db.Span(v), db.Span(w)
		return cmp.Or(cmp.Compare(name(x), name(y)), cmp.Compare(x.Start, y.Start), cmp.Compare(v, w))
	}
	x, y := db.Constant(v), db.Constant(w)
	return cmp.Or(cmp.Compare(x.Kind, y.Kind), cmp.Compare(x.Number, y.Number), cmp.Compare(x.Text, y.Text))
}

// Text writes each answer on a line.
func Text(w io.Writer, a *analysis.Analysis, answers []datalog.Fact) {
	for _, answer := range answers {
		if _, err := fmt.Fprintln(w, source.Printable(a.Show(answer))); err != nil {
			return
		}
	}
}

// An Answer is a fact in JSON.
type Answer struct {
	Fact     string           `json:"fact"`
	Values   []Value          `json:"values"`   // one for each column
	Bindings map[string]Value `json:"bindings"` // one for each variable of the goal
	Proof    *proof.Proof     `json:"proof,omitempty"`
}

// A Value marshals as a number, as a string, or as an object for an entity.
type Value struct {
	constant facts.Constant
	entity   *entity
}

type entity struct {
	ID   facts.Value `json:"id"`
	Name string      `json:"name"`
	*result.Location
}

// MarshalJSON implements [json.Marshaler].
func (v Value) MarshalJSON() ([]byte, error) {
	switch {
	case v.entity != nil:
		return json.Marshal(v.entity)
	case v.constant.Kind == facts.NumberConstant:
		return json.Marshal(v.constant.Number)
	default:
		return json.Marshal(v.constant.Text)
	}
}

// Describe returns a fact that fits a goal as an answer to it.
func Describe(a *analysis.Analysis, goal datalog.Goal, fact datalog.Fact) Answer {
	answer := Answer{Fact: a.Show(fact), Values: []Value{}, Bindings: map[string]Value{}}
	for column, v := range fact.Tuple {
		value := Value{constant: a.DB.Constant(v)}
		if a.IsEntity(fact.Relation, column, v) {
			value.entity = &entity{ID: v, Name: a.Title(v)}
			if span := a.DB.Span(v); span.File != nil {
				value.entity.Location = new(result.At(span))
			}
		}
		answer.Values = append(answer.Values, value)
		if variable := goal.Args[column].Variable; variable != "" && variable != "_" {
			answer.Bindings[variable] = value
		}
	}
	return answer
}
