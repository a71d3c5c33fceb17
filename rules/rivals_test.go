package rules_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/config"
)

// everyPair is what conflicts.mg and rivals.mg mean, without their short cuts.
const everyPair = `
any_pair(P, Q, R, Run) :- contender(P, Q, L, Mode, _), opposes(Mode, Other), rival(L, Q, Other, R, 0, Run).
any_pair(P, Q, R, Run) :- contender(P, Q, L, Mode, T), opposes(Mode, Other), rival(L, Q, Other, R, U, Run), T != U .
any_apart(P, Q, R, Run) :- any_pair(P, Q, R, Run), question(Q, Own), guard(P, Own, Key, H), guard(R, Run, Key, I), excludes(H, I).
any_apart(P, Q, R, Run) :- any_pair(P, Q, R, Run), part(P, Axis, A), part(R, Axis, B), A != B .
any_conflict(P, Q, R) :- any_pair(P, Q, R, Run), !any_apart(P, Q, R, Run).
mismatch(P) :- any_conflict(P, Q, _), !conflict(P, Q, _).
mismatch(P) :- conflict(P, Q, R), !any_conflict(P, Q, R).
late(P) :- conflict(P, Q, _), !sample_conflict(P, Q, _).
`

// lockedAccesses makes accesses to a few cells, each under most of a few locks.
func lockedAccesses(random *rand.Rand) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	var text strings.Builder
	text.WriteString("struct S { int v; int a[3]; } S x = new S; S y = new S; int t[3]; rwlock k0, k1, k2, k3;\n")
	header := pick("void f%d()", "thread f%d")
	for i := range 16 {
		body := pick("t[0]", "t[1]", "t[2]", "t[n]", "x.v", "y.v", "x.a[0]", "x.a[n]", "y.a[0]", "y.a[1]")
		body = pick("n = "+body+";", body+" = 1;")
		for lock := range 4 {
			if side := pick("", "", "_read", "none", "none"); side != "none" {
				body = fmt.Sprintf("acquire%s(k%d); %s release%[1]s(k%[2]d);", side, lock, body)
			}
		}
		fmt.Fprintf(&text, pick(header, header, header, "private void f%d()")+" { int n = choose(); %s }\n", i, body)
	}
	return text.String()
}

func TestShortCutsFindEveryConflict(t *testing.T) {
	profile, err := config.BuiltIn().Profile("strict")
	if err != nil {
		t.Fatal(err)
	}
	profile = profile.Clone()
	profile.Rules = append(profile.Rules, &facts.File{Name: "pairs.mg", Text: everyPair})
	analyzer, err := analysis.NewAnalyzer(profile, analysis.Options{})
	if err != nil {
		t.Fatal(err)
	}
	random, late := rand.New(rand.NewPCG(1, 2)), 0
	for range 400 {
		text := lockedAccesses(random)
		program, err := analysis.LoadCAP(&facts.File{Name: "random.cap", Text: text})
		if err != nil {
			t.Fatal(err)
		}
		a, err := analyzer.Run(t.Context(), program)
		if err != nil {
			t.Fatal(err)
		}
		if err := a.Require(t.Context(), "mismatch", "late"); err != nil {
			t.Fatal(err)
		}
		for row := range a.Rows("mismatch") {
			t.Fatalf("the conflicts of the access at %v are wrong in\n%s", a.DB.Span(row[0]).Position(), text)
		}
		late += a.Count("late")
	}
	if late < 100 {
		t.Errorf("only %d conflicts were not found by a sample", late)
	}
}
