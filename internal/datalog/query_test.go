package datalog_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog"
)

func TestGoals(t *testing.T) {
	e := evaluate(t, datalog.Indexed, `Decl edge(From, To). edge(1, 1). edge(1, 2). edge(2, -3).`)
	isCalled := func(column int, v facts.Value, name string) bool { return column == 0 && v == 2 && name == "two" }
	for text, want := range map[string]string{
		"edge":            "3 answers",
		"edge(_, _).":     "3 answers",
		"edge(1, X)":      "2 answers",
		"edge(X, X)":      "1 answers",
		"edge(X, -3)":     "1 answers",
		`edge("two", X)`:  "1 answers",
		`edge(X, "two")`:  "0 answers",
		"edge(/other, X)": "0 answers",

		"":                       "goal:1:1: expected the name of a relation",
		"edg":                    "unknown relation edg; did you mean edge?",
		"edg(X, Y)":              "goal:1:1: unknown relation edg; did you mean edge?",
		"edge(X)":                "goal:1:1: edge(From, To) takes 2 arguments, not 1",
		"edge(two, X)":           "goal:1:6: expected a Variable, a /name, a number or a string",
		"edge(X, Y), edge(Y, Z)": "goal:1:11: a goal is one atom",
		"edge(X, fn:plus(X, 1))": "goal:1:9: a goal takes variables and constants",
		"edge(X, Y":              `goal:1:10: expected "," or ")"`,
	} {
		goal, err := e.program.ParseGoal(text)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(len(slices.Collect(e.model.Answers(goal, isCalled))), " answers")
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestEntities(t *testing.T) {
	program := load(t, `Decl argument(Call, Position, Word).
		copied(P, C) :- argument(X, P, _), C = X .
		counted(C, N, Least) :- argument(C, P, _) |> do fn:group_by(C), let N = fn:count(), let Least = fn:min(P).
		first(F) :- argument(C, _, _) |> do fn:group_by(), let F = fn:min(C).
		computed(N) :- argument(C, _, _), N = fn:plus(C, 1).
		optional(0). optional(C) :- argument(C, _, _). optional(W) :- argument(_, _, W).
		mixed(C) :- argument(C, _, _). mixed(P) :- argument(_, P, _).
		joined(X) :- mixed(X), argument(X, _, _).
		swapped(C, P) :- argument(C, P, _). swapped(B, A) :- swapped(A, B).`)
	symbols := facts.NewSymbols()
	model, err := program.Eval(t.Context(), symbols, map[string][]facts.Value{"argument": {7, 1, symbols.Name("/word")}}, datalog.Options{})
	if err != nil {
		t.Fatal(err)
	}
	entities := model.Entities([]*facts.Relation{{Name: "argument", Columns: []facts.Column{{Entity: true}, {}, {}}}})
	var got []string
	for _, r := range program.Relations() {
		for i := range r.Columns {
			if entities.Column(r.Name, i) {
				got = append(got, fmt.Sprint(r.Name, i))
			}
		}
	}
	if want := "argument0 copied1 counted0 first0 optional0 joined0"; strings.Join(got, " ") != want {
		t.Errorf("the columns of entities are %v, want %s", got, want)
	}
	if rule := program.Rules()[0]; !entities.Variable(rule, "X") || entities.Variable(rule, "P") {
		t.Errorf("only X is an entity in %s", rule.Text())
	}
}
