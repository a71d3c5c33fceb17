package datalog_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog"
	"github.com/atomvet/atomvet/internal/datalog/datalogtest"
)

func TestKnownAnswers(t *testing.T) {
	for _, test := range []struct{ name, text, want string }{
		// Mangle v0.4.0 gets the first four wrong.
		{"two facts of one round meet", `leaf(1). leaf(2). up(3,1). up(4,2). both(5,3,4).
			r(X) :- leaf(X). r(X) :- up(X,Y), r(Y). r(X) :- both(X,L,R), r(L), r(R).`, "r(1) r(2) r(3) r(4) r(5)"},
		{"negation with a wildcard", `a(1). a(2). b(1,9). r(X) :- a(X), !b(X,_).`, "r(2)"},
		{"comparison before its premises", `a(1). a(2). r(X,Y) :- X != Y, a(X), a(Y).`, "r(1,2) r(2,1)"},
		{"groups with one hash", `a(1381854779). a(1965733445). r(X,N) :- a(X) |> do fn:group_by(X), let N = fn:count().`, "r(1381854779,1) r(1965733445,1)"},

		{"no-break spaces", "a(1,\u00a02).\u00a0r(X)\u00a0:-\u202fa(X, _).\u00a0", "r(1)"},
		{"no columns", `a(). r() :- a(), !b(). b() :- a(), 1 > 2.`, "r()"},
		{"every fact of one premise counts", `a(1,1). a(1,2). r(X,N) :- a(X,_) |> do fn:group_by(X), let N = fn:count().`, "r(1,2)"},
		{"a repeated variable filters a group", `a(1,1). a(1,2). r(N) :- a(X,X) |> do fn:group_by(), let N = fn:count().`, "r(1)"},
		{"no solutions make no group", `a(1). r(N) :- a(X), X > 1 |> do fn:group_by(), let N = fn:count().`, ""},
		{"large and negative numbers", `a(2147483647). r(Y, Z) :- a(X), Y = fn:plus(X, 1), Z = fn:minus(0, Y), Z < X, X < Y .`, "r(2147483648,-2147483648)"},
		{"a guard before a division", `a(0). a(2). b(2). r(Y) :- a(X), b(X), Y = fn:div(6, X).`, "r(3)"},
		{"strings", `a("lock_m"). a("x"). r(Y) :- a(X), :string:starts_with(X, "lock"), Y = fn:string:concat(X, "!").`, `r("lock_m!")`},
		{"names", `a(/x/y). a(/z). r(S) :- a(X), :match_prefix(X, /x), S = fn:name:to_string(X).`, `r("/x/y")`},
		{"a name is not its string", `a(/x). b("/x"). r(X) :- a(X), !b(X).`, `r(/x)`},
	} {
		for _, engine := range engines {
			t.Run(test.name+"/"+string(engine), func(t *testing.T) {
				e := evaluate(t, engine, test.text)
				if got := strings.Join(e.facts("r"), " "); got != test.want {
					t.Errorf("got %s, want %s", got, test.want)
				}
				for tuple := range e.model.Rows("r") {
					if err := datalogtest.NewChecker(e.model, e.symbols).Proof(datalog.Fact{Relation: "r", Tuple: tuple}); err != nil {
						t.Error(err)
					}
				}
			})
		}
	}
}

func TestFailedEvaluations(t *testing.T) {
	for _, test := range []struct{ name, text, want string }{
		{"counting for ever", "n(0).\nn(Y) :- n(X), Y = fn:plus(X, 1).", "limit"},
		{"a product", "d(0). d(1). d(2). d(3).\nr(A,B,C,D,E,F) :- d(A), d(B), d(C), d(D), d(E), d(F).", "limit"},
		{"counting a product", "d(0). d(1). d(2). d(3).\nr(N) :- d(A), d(B), d(C), d(D), d(E), d(F) |> do fn:group_by(), let N = fn:count().", "limit"},
		{"division by zero", "a(0).\nr(Y) :- a(X), Y = fn:div(1, X).", "zero"},
		{"adding a name", "a(/x).\nr(Y) :- a(X), Y = fn:plus(1, X).", "number"},
		{"ordering a string", "a(\"x\").\nr(X) :- a(X), X < 3.", "number"},
		{"summing a name", "a(/x).\nr(S) :- a(X) |> do fn:group_by(), let S = fn:sum(X).", "number"},
	} {
		for _, engine := range engines {
			t.Run(test.name+"/"+string(engine), func(t *testing.T) {
				_, err := load(t, test.text).Eval(t.Context(), facts.NewSymbols(), nil, datalog.Options{Engine: engine, MaxFacts: 1000})
				headline, _, _ := strings.Cut(fmt.Sprint(err), "\n")
				if !strings.HasPrefix(headline, "test.mg:2:1: ") || !strings.Contains(headline, test.want) {
					t.Errorf("got %v, want an error on line 2 about %q", err, test.want)
				}
			})
		}
	}
}

func TestGrowingStringIsStopped(t *testing.T) {
	_, err := load(t, `s("x"). s(Y) :- s(X), Y = fn:string:concat(X, X).`).Eval(t.Context(), facts.NewSymbols(), nil, datalog.Options{})
	if err == nil || !strings.Contains(err.Error(), "limit") {
		t.Errorf("got %v", err)
	}
}

func TestCancellation(t *testing.T) {
	program := load(t, "n(0). n(Y) :- n(X), Y = fn:plus(X, 1).")
	for _, engine := range engines {
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
		if _, err := program.Eval(ctx, facts.NewSymbols(), nil, datalog.Options{Engine: engine}); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s engine: got %v", engine, err)
		}
		cancel()
	}
}

func TestOnlyGoalsAreEvaluated(t *testing.T) {
	program := load(t, "a(0). r(X) :- a(X). failing(Y) :- r(X), Y = fn:div(1, X). later(X) :- r(X).")
	for _, engine := range engines {
		model, err := program.Eval(t.Context(), facts.NewSymbols(), nil, datalog.Options{Engine: engine, Goals: []string{"r"}})
		if err != nil {
			t.Fatal(err)
		}
		if err := model.Require(t.Context(), "later"); err != nil || !model.Has("later", 0) {
			t.Errorf("%s engine: later(0) is missing: %v", engine, err)
		}
		if model.Require(t.Context(), "failing") == nil {
			t.Errorf("%s engine: the division went unnoticed", engine)
		}
	}
}

func TestDerivationIsShortest(t *testing.T) {
	e := evaluate(t, datalog.Indexed, `e(1,2). e(2,3). e(3,4). e(4,5). e(1,6). e(6,5). e(5,1).
		at(1). at(Y) :- at(X), e(X,Y).`)
	var path []facts.Value
	for step, _ := e.model.Derive("at", 5); step.Origin == datalog.Derived; step, _ = e.model.Derive("at", step.Premises[0].Tuple...) {
		path = append(path, step.Premises[0].Tuple[0])
	}
	if !slices.Equal(path, []facts.Value{6, 1}) {
		t.Errorf("the way back from 5 is %v", path)
	}
}

// The input is large enough for several workers, and for tables of many chunks.
func TestLargeInputGivesTheSameRowsEveryTime(t *testing.T) {
	const n = 30_000
	var edges []facts.Value
	for i := range facts.Value(n) {
		edges = append(edges, i, i+1, i, i+1, i+1, i/2)
	}
	program := load(t, `Decl e(A, B).
		forward(0, 0). forward(Y, C) :- forward(X, _), e(X, Y), colour(C).
		backward(0). backward(X) :- backward(Y), e(X, Y).
		colour(1). colour(2).
		both(C, X) :- forward(X, C), backward(X).
		size(C, N) :- both(C, _) |> do fn:group_by(C), let N = fn:count().`)
	var runs [2][][]facts.Value
	for i := range runs {
		model, err := program.Eval(t.Context(), facts.NewSymbols(), map[string][]facts.Value{"e": edges}, datalog.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if runs[i] = slices.Collect(model.Rows("both")); !model.Has("size", 2, n+1) {
			t.Errorf("sizes are %v", slices.Collect(model.Rows("size")))
		}
	}
	if !slices.EqualFunc(runs[0], runs[1], slices.Equal) {
		t.Error(cmp.Diff(runs[0], runs[1]))
	}
}
