package proof

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/datalog"
	"github.com/atomvet/atomvet/internal/report"
)

const rules = `n(0).
n(Y) :- n(X), X < 5000, Y = fn:plus(X, 1).
top("a\"&\\") :- left(F), right(F).
left(F) :- both(F).
right(F) :- both(F), !external(F).
both(F) :- named(F).
`

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func prove(t *testing.T, goal string, depth int) *Proof {
	profile := config.BuiltIn().Profiles[0].Clone()
	profile.Rules = []*facts.File{{Name: "r.mg", Text: rules}}
	analyzer := must(analysis.NewAnalyzer(profile, analysis.Options{}))
	a := must(analyzer.Run(t.Context(), must(analysis.LoadCAP(&facts.File{Name: "a.cap", Text: "void f() {}"}))))
	parsed := must(a.Rules.ParseGoal(goal))
	if err := a.Require(t.Context(), parsed.Relation.Name); err != nil {
		t.Fatal(err)
	}
	var roots []datalog.Fact
	for tuple := range a.Answers(parsed, nil) {
		roots = append(roots, datalog.Fact{Relation: parsed.Relation.Name, Tuple: tuple})
	}
	return must(New(a, depth, roots...))
}

func text(p *Proof) string {
	var out strings.Builder
	p.Text(&out, report.Style{})
	return out.String()
}

func TestSharedPartsComeOnce(t *testing.T) {
	const want = `top("a\"&\\")  by r.mg:3
  left(f@a.cap:1:6)  by r.mg:4
    [1] both(f@a.cap:1:6)  by r.mg:6
      named(f@a.cap:1:6)  given
  right(f@a.cap:1:6)  by r.mg:5
    both(f@a.cap:1:6)  see [1]
    not external(f@a.cap:1:6)
`
	if diff := cmp.Diff(want, text(prove(t, "top", 0))); diff != "" {
		t.Error(diff)
	}
}

func TestDepth(t *testing.T) {
	const want = "n(9)  by r.mg:2\n  n(8)  by r.mg:2 ...\n  8 < 5000\n  9 = fn:plus(8, 1)\n"
	if diff := cmp.Diff(want, text(prove(t, "n(9)", 1))); diff != "" {
		t.Error(diff)
	}
}

func TestDeepProofsStayNarrowAndWhole(t *testing.T) {
	printed := text(prove(t, "n(5000)", 0))
	if strings.Contains(printed, strings.Repeat("  ", deepestIndent+1)) {
		t.Error("the indentation grows")
	}
	if steps := strings.Count(printed, "by r.mg:2"); steps != 5000 || !strings.Contains(printed, "n(0)  stated at r.mg:1") {
		t.Errorf("%d steps are printed", steps)
	}
}

func TestDot(t *testing.T) {
	var dot strings.Builder
	prove(t, "top", 0).Dot(&dot)
	for _, want := range []string{`n0 [label="top(\"a\\\"&amp;\\\\\")\lby r.mg:3\l", style=bold];`, "n1 -> n3;", "n2 -> n3;"} {
		if !strings.Contains(dot.String(), want) {
			t.Errorf("no %s in\n%s", want, dot.String())
		}
	}
}
