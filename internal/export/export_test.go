package export

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/mangle/parse"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/datalog"
	"github.com/atomvet/atomvet/internal/datalog/datalogtest"
	"github.com/atomvet/atomvet/internal/source"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// TestRoundTrip reads the output of rules and facts with Mangle's own parser,
// and evaluates what that read with the reference engine.
func TestRoundTrip(t *testing.T) {
	for path, profile := range map[string]string{
		"core/bank.cap": "strict", "core/busy_acquire.cap": "reduction", "core/cache.cap": "purity", "nonblocking/stack.cap": "default",
	} {
		t.Run(path, func(t *testing.T) {
			t.Parallel()
			file := must(source.Load("../../testdata/" + path))
			file.Name = "a \"quoted\" \\ é\t\n.cap"
			analyzer := must(analysis.NewAnalyzer(must(config.BuiltIn().Profile(profile)), analysis.Options{Names: true}))
			a := must(analyzer.Run(t.Context(), must(analysis.LoadCAP(file))))
			var exported, reread strings.Builder
			Rules(&exported, analyzer)
			Mangle(&exported, a)

			unit := must(parse.Unit(strings.NewReader(exported.String())))
			for _, decl := range unit.Decls {
				if decl.DeclaredAtom.Predicate.Symbol != "Package" {
					reread.WriteString("Decl " + decl.DeclaredAtom.String() + ".\n")
				}
			}
			for _, clause := range unit.Clauses {
				reread.WriteString(clause.String() + "\n")
			}
			goals := []string{"verdict", "atomicity", "finding", "position_of"}
			symbols := facts.NewSymbols()
			rules := must(datalog.Load(datalog.Source{Name: "exported.mg", Text: reread.String(), Trusted: true}))
			model := must(rules.Eval(t.Context(), symbols, nil, datalog.Options{Engine: datalog.Mangle, Goals: goals}))
			if err := a.Require(t.Context(), goals...); err != nil || a.Count("verdict") == 0 {
				t.Fatal("no verdicts: ", err)
			}
			for _, goal := range goals {
				want, got := datalogtest.Facts(a.Model, a.DB.Symbols, goal), datalogtest.Facts(model, symbols, goal)
				if !slices.Equal(want, got) {
					t.Error(goal, cmp.Diff(want, got))
				}
			}
		})
	}
}
