package bench_test

import (
	"fmt"
	"testing"

	"github.com/atomvet/atomvet/extract/cap"
	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/bench"
	"github.com/atomvet/atomvet/internal/cap/syntax"
	"github.com/atomvet/atomvet/internal/datalog"
)

// BenchmarkCheck goes from text to explained findings, and loads the rules too.
func BenchmarkCheck(b *testing.B) {
	for _, shape := range bench.Shapes {
		for _, lines := range []int{10_000, 100_000, 1_000_000} {
			b.Run(fmt.Sprint(shape.Name, "/", lines), func(b *testing.B) {
				text := shape.Generate(lines)
				for b.Loop() {
					if _, _, err := bench.Check(b.Context(), text); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

// BenchmarkStart is the cost of checking next to nothing.
func BenchmarkStart(b *testing.B) {
	for b.Loop() {
		if _, _, err := bench.Check(b.Context(), bench.Shapes[0].Generate(1)); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkParse(b *testing.B) {
	for _, shape := range bench.Shapes {
		b.Run(shape.Name, func(b *testing.B) {
			text := shape.Generate(100_000)
			for b.Loop() {
				if _, err := syntax.Parse(&facts.File{Name: "generated.cap", Text: text}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkEval(b *testing.B) {
	for _, shape := range bench.Shapes {
		b.Run(shape.Name, func(b *testing.B) {
			w, err := bench.CheckWorkload(b.Context(), shape.Generate(100_000))
			if err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				if _, err := w.Eval(b.Context(), datalog.Indexed); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// BenchmarkFold includes reading the facts from text.
func BenchmarkFold(b *testing.B) {
	w := bench.FoldWorkload(25_000)
	input, err := w.MangleFacts()
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		if _, err := w.EvalText(b.Context(), input); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkExtract(b *testing.B) {
	for _, shape := range bench.Shapes {
		b.Run(shape.Name, func(b *testing.B) {
			program, err := syntax.Parse(&facts.File{Name: "generated.cap", Text: shape.Generate(100_000)})
			if err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				cap.Extract(program)
			}
		})
	}
}
