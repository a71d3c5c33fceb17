package explain_test

import (
	"fmt"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog"
	"github.com/atomvet/atomvet/internal/explain"
	"github.com/atomvet/atomvet/internal/result"
)

// chains has two chains of calls, each with a critical section at its bottom. Every
// function of a third is claimed atomic and pure, and calls the next; its last calls both.
func chains(depth int) *facts.File {
	var program strings.Builder
	program.WriteString("lock m; int x;\n")
	for i := range depth {
		fmt.Fprintf(&program, "atomic void top%d() { pure { top%d(); } }\n", i, i+1)
		fmt.Fprintf(&program, "private void get%d() { get%d(); }\nprivate void set%d() { set%d(); }\n", i, i+1, i, i+1)
	}
	fmt.Fprintf(&program, "private void top%d() { get0(); set0(); }\n", depth)
	fmt.Fprintf(&program, "private void get%d() { synchronized (m) { x = 1; } }\n", depth)
	fmt.Fprintf(&program, "private void set%d() { synchronized (m) { x = 2; } }\n", depth)
	return &facts.File{Name: "chains.cap", Text: program.String()}
}

func TestDeepChainsNeedNoDeepStackOrLongOutput(t *testing.T) {
	const depth = 5000
	defer debug.SetMaxStack(debug.SetMaxStack(256 << 10))
	a, r := analyse(t, analyzer(t, "default", datalog.Indexed), chains(depth))
	if len(r.Findings) != 2*depth {
		t.Fatalf("%d findings, want %d", len(r.Findings), 2*depth)
	}
	for _, f := range r.Findings {
		want := []result.Role{result.Commit, result.Resume}
		if f.Rule == "not-pure" {
			want = []result.Role{"cause"}
		}
		for i, role := range want {
			if got := f.Related[i]; got.Role != role || got.Line < 3*depth+3 {
				t.Fatalf("%s: related place %d is a %s at line %d", f.Message, i, got.Role, got.Line)
			}
		}
		if len(f.Related) > 24 {
			t.Fatalf("%s has %d related places", f.Message, len(f.Related))
		}
	}
	// What a path leaves out, it counts.
	for i, wantCalls := range []int{3*depth + 2, 2*depth + 1} {
		x, calls := ask(t, a, "top0")[i], 0
		for _, step := range x.Path {
			if calls += step.Omitted; step.Role == result.Call {
				calls++
			}
		}
		if calls != wantCalls || len(x.Path) > 60 {
			t.Errorf("%d calls in %d steps, want %d in a few:\n%s", calls, len(x.Path), wantCalls, text(x))
		}
	}
}

// Ten times the depth should take ten times as long.
func BenchmarkFindings(b *testing.B) {
	for _, depth := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(depth), func(b *testing.B) {
			a, r := analyse(b, analyzer(b, "default", datalog.Indexed), chains(depth))
			for b.Loop() {
				findings := make([]result.Finding, len(r.Findings))
				for i, f := range r.Findings {
					findings[i] = result.Finding{Rule: f.Rule, Function: f.Function, Subject: f.Subject}
				}
				if err := explain.Findings(b.Context(), a, findings); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
