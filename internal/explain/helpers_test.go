package explain_test

import (
	"strings"
	"testing"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/check"
	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/datalog"
	"github.com/atomvet/atomvet/internal/explain"
	"github.com/atomvet/atomvet/internal/report"
	"github.com/atomvet/atomvet/internal/result"
)

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func analyzer(t testing.TB, profile string, engine datalog.Engine) *analysis.Analyzer {
	t.Helper()
	chosen := must(config.BuiltIn().Profile(profile))(t)
	return must(analysis.NewAnalyzer(chosen, analysis.Options{Engine: engine}))(t)
}

func analyse(t testing.TB, z *analysis.Analyzer, file *facts.File) (*analysis.Analysis, *result.Result) {
	t.Helper()
	a := must(z.Run(t.Context(), must(analysis.LoadCAP(file))(t)))(t)
	return a, must(check.Run(t.Context(), a))(t)
}

func ask(t testing.TB, a *analysis.Analysis, target string) []*explain.Explanation {
	t.Helper()
	return must(must(explain.Ask(target))(t).Answer(t.Context(), a))(t)
}

func text(explanations ...*explain.Explanation) string {
	var out strings.Builder
	for _, x := range explanations {
		x.Text(&out, report.Style{})
		out.WriteString("\n")
	}
	return out.String()
}

func findingsText(r *result.Result) string {
	var out strings.Builder
	report.Text(&out, r, report.Style{})
	return out.String()
}
