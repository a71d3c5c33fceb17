package bench_test

import (
	"testing"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/bench"
	"github.com/atomvet/atomvet/internal/cap/syntax"
	"github.com/atomvet/atomvet/internal/datalog"
)

func BenchmarkParse(b *testing.B) {
	for _, shape := range bench.Shapes {
		text := shape.Generate(100_000)
		b.Run(shape.Name, func(b *testing.B) {
			for b.Loop() {
				if _, err := syntax.Parse(&facts.File{Name: "big.cap", Text: text}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkFold(b *testing.B) {
	text := bench.FoldFacts(25_000)
	for b.Loop() {
		program, err := datalog.Load(datalog.Source{Name: "fold.mg", Text: bench.FoldRules + text})
		if err != nil {
			b.Fatal(err)
		}
		if _, err := program.Eval(b.Context(), facts.NewSymbols(), nil, datalog.Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
