package datalog_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog"
	"github.com/atomvet/atomvet/internal/source"
)

var builtIn = datalog.Source{Name: "base.mg", Trusted: true, Text: `Decl edge(From, To) descr [doc("An edge.")]. edge(1, 2). edge(2, 2).`}

var faultyRules = map[string]string{
	"r(X) :- edeg(X, _).":                      "1:9: unknown relation edeg; did you mean edge?",
	"r(X) :- edge(X).":                         "1:9: edge(From, To) takes 2 arguments, not 1",
	"edge(3, 4).":                              "1:1: edge is built in and cannot be added to",
	"Decl edge(A, B).":                         "1:6: edge is already declared at base.mg:1:6",
	"r(X, Y) :- edge(X, _).":                   "1:6: Y has no value",
	"r(X) :- edge(X, _), !edge(X, Y).":         "1:22: Y has no value",
	"r(X) :- edge(X, _), X < Y .":              "1:21: Y has no value",
	"r(_) :- edge(1, 2).":                      "1:3: _ has no value",
	"r(X) :- edge(X, _), !r(X).":               "1:22: r depends on its own negation: r -> !r",
	"r(X) :- edge(X, _)":                       `1:19: expected ".", found the end of the text`,
	"r(X) :- edge(X, _), X = /a.":              "1:27: this period is read as part of the name",
	"r(My_var) :- edge(My_var, _).":            "1:3: My_var is no variable",
	"r(“a”).":                                  "1:3: expected a term, found U+201C",
	"% note\nr(1).":                            `1:1: expected the name of a relation, found "%"; a comment starts with #`,
	"r([1]).":                                  "1:3: lists, maps and structs are not supported",
	"r(1.5).":                                  "1:3: floating-point numbers are not supported",
	"r(\"a).":                                  "1:3: the string is not closed",
	"r(99999999999999999999).":                 "1:3: the number does not fit",
	"r(Y) :- edge(X, _), Y = fn:sqrt(X).":      "1:25: fn:sqrt is not supported; these are: fn:plus",
	"r(Y) :- edge(X, _), Y = fn:count().":      "1:25: fn:count can only be the value of a let",
	"r(X) :- edge(X, Y), X = Y.r(1).":          "1:25: Mangle cannot read this",
	"r(Y) :- edge(X, Y) |> do fn:group_by(X).": "1:3: Y is neither a key of fn:group_by nor defined by a let",

	"r(N) :- r(X) |> do fn:group_by(), let N = fn:count().": "1:9: r depends on an aggregate of itself",
}

func TestFaultyRules(t *testing.T) {
	for text, want := range faultyRules {
		_, err := datalog.Load(builtIn, datalog.Source{Name: "my.mg", Text: text})
		if !strings.HasPrefix(fmt.Sprint(err), "my.mg:"+want) {
			t.Errorf("%s\ngot  %v\nwant %s", text, err, want)
		}
	}
}

func TestOneRunShowsSeveralFaults(t *testing.T) {
	_, err := datalog.Load(datalog.Source{Name: "my.mg", Text: "a(.\nb(1).\nc(1 2).\n"})
	if faults, _ := errors.AsType[source.Errors](err); len(faults) != 2 {
		t.Errorf("got %v", err)
	}
}

// Any text is refused at a place, or is read as Mangle reads it and then means
// the same to both engines.
func FuzzLoad(f *testing.F) {
	for text := range faultyRules {
		f.Add(text)
	}
	f.Add(`r(X, N) :- edge(X, Y), !edge(Y, 1), Y >= X |> do fn:group_by(X), let N = fn:sum(Y).`)
	f.Add("Decl s(A) descr [doc('a', `b`)].\ns(\"\\u{00e9}\\n\"). s(/a/b). t(Y) ⟸ s(X), Y = fn:string:concat(X, -1), .")
	f.Fuzz(func(t *testing.T, text string) {
		file, err := source.Decode("my.mg", []byte(text))
		if err != nil {
			return
		}
		program, err := datalog.Load(builtIn, datalog.Source{Name: file.Name, Text: file.Text})
		if err != nil {
			if _, placed := errors.AsType[*source.Error](err); !placed {
				t.Fatalf("%v has no place", err)
			}
			return
		}
		compareParsers(t, file.Text)
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		var results [][]string
		for _, engine := range engines {
			e := evaluation{program: program, symbols: facts.NewSymbols()}
			if e.model, err = program.Eval(ctx, e.symbols, nil, datalog.Options{Engine: engine, MaxFacts: 12}); err != nil {
				if strings.Contains(err.Error(), "Mangle refuses") {
					t.Fatal(err)
				}
				return
			}
			var all []string
			for _, r := range program.Relations() {
				all = append(all, e.facts(r.Name)...)
			}
			results = append(results, all)
		}
		if !slices.Equal(results[0], results[1]) {
			t.Fatalf("the engines give %v and %v", results[0], results[1])
		}
	})
}
