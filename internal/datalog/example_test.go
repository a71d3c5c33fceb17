package datalog_test

import (
	"context"
	"fmt"
	"log"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog"
)

func Example() {
	program, err := datalog.Load(datalog.Source{Name: "reach.mg", Text: `
Decl edge(From, To).
reaches(X, Y) :- edge(X, Y).
reaches(X, Z) :- reaches(X, Y), edge(Y, Z).
ends(X, N) :- reaches(X, Y), !edge(Y, _) |> do fn:group_by(X), let N = fn:count().
`})
	if err != nil {
		log.Fatal(err)
	}
	input := map[string][]facts.Value{"edge": {1, 2, 2, 3, 2, 4}}
	model, err := program.Eval(context.Background(), facts.NewSymbols(), input, datalog.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for tuple := range model.Match("ends", 1, datalog.Any) {
		step, _ := model.Derive("ends", tuple...)
		fmt.Println(tuple, step.GroupSize, step.Premises, len(step.Absent))
	}
	step, _ := model.Derive("reaches", 1, 4)
	fmt.Println(step.Rule.Position(), step.Premises)
	// Output:
	// [1 2] 2 [{reaches [1 3]}] 1
	// reach.mg:4:1 [{reaches [1 2]} {edge [2 4]}]
}
