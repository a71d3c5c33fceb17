package explore_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/atomvet/atomvet/internal/cap/explore"
	"github.com/atomvet/atomvet/internal/cap/syntax"
)

func smallBounds() explore.Bounds {
	bounds := explore.DefaultBounds()
	bounds.States = 20_000
	return bounds
}

func searchAll(t *testing.T, text string) *explore.Report {
	t.Helper()
	program := parse(t, text)
	return search(t, program, explore.Options{Bounds: smallBounds(), Claims: program.Claims, Assertions: true})
}

func TestTheSmallestClientAndShortestScheduleAreReported(t *testing.T) {
	found := searchAll(t, `int x; atomic void up() { x++; }`).Claims[0].Counterexample
	if found == nil || found.Client.String() != "up() | up()" || len(found.Schedule) != 4 {
		t.Fatalf("got %+v", found)
	}
	if found.Outcome[0].Value != "1" || found.Nearest[0].Value != "2" {
		t.Errorf("got %v against %v", found.Outcome, found.Nearest)
	}
}

func TestArgumentsReachTheConstantsThatTheyAreTestedAgainst(t *testing.T) {
	for test, want := range map[string]string{"n == 77": "up(77)", "n > LIMIT": "up(101)", "-5 > n": "up(-6)"} {
		found := searchAll(t, `const int LIMIT = 100; int x; atomic void up(int n) { if (`+test+`) x++; }`).Claims[0].Counterexample
		if found == nil || found.Client[0][0].String() != want {
			t.Errorf("%s: got %+v, want a call %s", test, found, want)
		}
	}
}

func TestClaimsThatHoldAloneMayFailTogether(t *testing.T) {
	report := searchAll(t, `int x, y, z; thread a { atomic { x = 1; y = 1; } } thread b { atomic { y = 2; x = 2; } } thread c { atomic z = 1; }`)
	if slices.ContainsFunc(report.Claims, func(r *explore.Result) bool { return r.Counterexample != nil }) {
		t.Error("a claim is refuted alone")
	}
	if report.Together == nil || len(report.Together.Claims) != 2 {
		t.Errorf("got %+v, want the first two claims", report.Together)
	}
}

func TestAnEndlessSearchRefutesNothing(t *testing.T) {
	// The uninterrupted runs count for ever, so they cannot all be seen.
	r := searchAll(t, `int x, y, n; thread a { atomic { x = 1; while (y == 0) n++; } } thread b { while (x == 0) skip; y = 1; }`).Claims[0]
	if r.Counterexample != nil || r.Cut == "" {
		t.Errorf("got %+v", r)
	}
}

func TestRandomRunsReachOutcomesThatAreTooDeepForTheBudget(t *testing.T) {
	r := searchAll(t, `int x; atomic void work() { for (int i = 0; i < 30; i++) x++; } thread a { work(); } thread b { work(); } thread c { work(); }`).Claims[0]
	if r.Counterexample == nil {
		t.Errorf("got %+v", r)
	}
}

func TestClaimsThatCannotBeRunAreSkipped(t *testing.T) {
	report := searchAll(t, `int get(); private int g() { return get(); } atomic int f() { return g(); } private atomic void h() { }`)
	if !strings.Contains(report.Claims[0].Skipped, "external function get") || report.Claims[1].Skipped == "" {
		t.Errorf("got %+v and %+v", report.Claims[0], report.Claims[1])
	}
}

func TestAnUncalledFunctionRunsAsOneMoreThread(t *testing.T) {
	report := searchAll(t, `int x, y; thread a { x = 1; atomic y++; } thread b { } atomic int spare() { y = 5; return x - x; }`)
	if report.Claims[0].Counterexample != nil || report.Claims[1].Counterexample == nil {
		t.Errorf("got %+v and %+v", report.Claims[0], report.Claims[1])
	}
}

func TestFailuresSayWhetherTheyNeedInterleaving(t *testing.T) {
	for text, want := range map[string]bool{
		`int x; thread a { atomic { x = 1; x = 0; } } thread b { assert(x == 0); }`:                        true,
		`int x; thread a { atomic { x = 1; } } thread b { assert(x == 0); }`:                               false,
		`int x; thread a { atomic { x = 1; loop skip; } } thread b { assert(x == 0); }`:                    false,
		`int x; thread a { atomic { x = 1; while (choose()) skip; x = 0; } } thread b { assert(x == 0); }`: true,
	} {
		if failures := searchAll(t, text).Failures; len(failures) != 1 || failures[0].NeedsInterleaving != want {
			t.Errorf("%s: got %+v", text, failures)
		}
	}
}

func TestReductionKeepsFailuresAndSavesStates(t *testing.T) {
	run := func(text string, reduce bool) *explore.Report {
		program := parse(t, text)
		options := explore.Options{Bounds: smallBounds(), Assertions: true}
		if reduce {
			options.Reduce = program.Claims
		}
		return search(t, program, options)
	}
	const counter = `int v; atomic int next() { while (true) { int n = LL(v); if (SC(v, n + 1)) return n; } }
		thread a { next(); next(); } thread b { next(); next(); } thread c { assert(next() != 4); }`
	if full, reduced := run(counter, false), run(counter, true); len(reduced.Failures) != 1 || 3*reduced.States > full.States {
		t.Errorf("%d states and %d failures, against %d states", reduced.States, len(reduced.Failures), full.States)
	}
	for _, end := range []string{"loop skip;", "release(m);", "acquire(m); acquire(m);"} {
		report := run(`int x; lock m; thread a { atomic { x = 1; `+end+` } } thread b { assert(x == 0); }`, true)
		if len(report.Failures) != 1 || len(report.NotReduced) != 1 {
			t.Errorf("a claim that ends in %s hides the failure: %+v", end, report)
		}
	}
}

func TestACancelledSearchSaysSo(t *testing.T) {
	program := parse(t, `int x; lock m; atomic void up(int n) { synchronized (m) x += n; }`)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	options := explore.Options{Bounds: explore.DefaultBounds(), Claims: program.Claims, Progress: func(so explore.Totals) {
		if so.States > 0 {
			cancel()
		}
	}}
	report, err := explore.Search(ctx, program, options)
	if err != nil || !strings.Contains(report.Claims[0].Cut, "interrupted") || report.States > 10_000 {
		t.Errorf("got %+v, %v", report, err)
	}
}

// FuzzSearch checks that no program that parses can crash or hang the machine.
func FuzzSearch(f *testing.F) {
	f.Add(`int x; lock m; atomic int f(int n) { synchronized (m) { x += n; } return x; }`)
	f.Add(`struct N { N next; } N top; threadlocal N own = new N; void main() { fork atomic { LL(top); SC(top, own); } assert(!top); }`)
	f.Add(`private void out() { break; } versioned int v[2]; atomic void g(fn h) { int k; block { h(fn () { k++; }); CAS(v[k], 0, 1); out(); } }`)
	f.Fuzz(func(t *testing.T, text string) {
		program, err := parseText(text)
		if err != nil {
			return
		}
		bounds := explore.DefaultBounds()
		bounds.States = 300
		claims := slices.DeleteFunc(slices.Clone(program.Claims), func(c *syntax.Claim) bool { return !explore.Refutable(c) })
		report, err := explore.Search(t.Context(), program, explore.Options{Bounds: bounds, Claims: claims, Assertions: true})
		if err != nil {
			return
		}
		for _, r := range report.Claims {
			if r.Counterexample != nil && !r.Counterexample.Ended {
				t.Errorf("the counterexample does not end: %+v", r.Counterexample.Trace)
			}
		}
	})
}

func BenchmarkSearch(b *testing.B) {
	program := parse(b, `int v; atomic void up() { while (true) { int n = LL(v); if (SC(v, n + 1)) return; } }`)
	var states int
	for b.Loop() {
		states += search(b, program, explore.Options{Bounds: explore.DefaultBounds(), Claims: program.Claims}).States
	}
	b.ReportMetric(float64(states)/b.Elapsed().Seconds(), "states/s")
}
