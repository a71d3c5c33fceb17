package causal_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/cap/causal"
	"github.com/atomvet/atomvet/internal/cap/syntax"
)

// check searches the atomic claims, and takes each pure block to be pure.
func check(t *testing.T, text string) []causal.Result {
	t.Helper()
	program, err := syntax.Parse(&facts.File{Name: "test.cap", Text: "int x, y, z, s, t, _n; lock m; rwlock rw;\n" + text})
	if err != nil {
		t.Fatal(err)
	}
	options := causal.Options{Pure: map[*syntax.Claim]bool{}, Unstable: map[*syntax.Var]bool{}, States: 50_000}
	for _, claim := range program.Claims {
		if claim.Kind == syntax.Atomic {
			options.Claims = append(options.Claims, claim)
		} else if claim.Stmt != nil {
			options.Pure[claim] = true
		}
	}
	options.Trusted = map[*syntax.Func]syntax.ModifierKind{}
	for _, f := range program.Funcs {
		if f.Body == nil && f.Has(syntax.Atomic) {
			options.Trusted[f] = syntax.Atomic
		}
	}
	for _, v := range program.Vars {
		options.Unstable[v] = v.Unstable
	}
	results, err := causal.Check(t.Context(), program, options)
	if err != nil {
		t.Fatal(err)
	}
	return results
}

func TestOutcomes(t *testing.T) {
	const writes = `thread w { atomic { x = 1; y = 1; } } `
	type outcomes = []causal.Outcome
	for name, test := range map[string]struct {
		text string
		want outcomes
	}{
		"separate readers":       {writes + `thread a { s = x; } thread b { t = y; }`, outcomes{causal.Concrete}},
		"one reader":             {writes + `thread a { s = x; t = y; }`, outcomes{causal.Interfered}},
		"reader in other order":  {writes + `thread a { t = y; s = x; }`, outcomes{causal.Concrete}},
		"numbers are ignored":    {writes + `thread a { s = x; if (z == 5) t = y; }`, outcomes{causal.Interfered}},
		"reads do not conflict":  {`thread w { atomic { s = x; s = x; } } thread a { t = x; t = x; }`, outcomes{causal.Concrete}},
		"relay through a lock":   {writes + `thread a { synchronized (m) s = x; } thread b { synchronized (m) t = y; }`, outcomes{causal.Interfered}},
		"readers share a lock":   {writes + `thread a { acquire_read(rw); s = x; release_read(rw); } thread b { acquire_read(rw); t = y; release_read(rw); }`, outcomes{causal.Concrete}},
		"relay through a fork":   {writes + `thread a { s = x; fork t = y; }`, outcomes{causal.Interfered}},
		"fork in the block":      {`thread w { atomic { fork x = 1; s = x; } }`, outcomes{causal.Interfered}},
		"distinct objects":       {`struct C { int f; } C p = new C, q = new C; atomic void f(C c) { c.f++; } thread a { f(p); } thread b { f(q); }`, outcomes{causal.Concrete}},
		"the same object":        {`struct C { int f; } C p = new C, q = p; atomic void f(C c) { c.f++; } thread a { f(p); } thread b { f(q); }`, outcomes{causal.Interfered}},
		"lock of the element":    {`lock l[2]; int v[2]; atomic void f(int i) { synchronized (l[i]) v[i]++; } thread a { f(x); } thread b { f(y); }`, outcomes{causal.Concrete}},
		"second run of a block":  {`thread w { loop { atomic { if (z) { x = 1; y = 1; } } } } thread a { s = x; t = y; }`, outcomes{causal.Interfered}},
		"alone but not together": {writes + `thread a { atomic { y = 2; x = 2; } }`, outcomes{causal.Concrete, causal.Interfered}},
		"unstable":               {`thread w { atomic { _n++; } } thread a { _n++; }`, outcomes{causal.Abstract}},
		"pure spin":              {`thread w { atomic { x = 1; pure { while (z) skip; } } } thread a { z = 0; }`, outcomes{causal.Abstract}},
		"pure left abruptly":     {`thread w { atomic block { pure { if (z && z) break; } } } thread a { z = 0; }`, outcomes{causal.Interfered}},
		"pure in another thread": {writes + `thread a { pure { if (x) skip; } t = y; }`, outcomes{causal.Abstract}},
		"recursion":              {writes + `void f() { if (z) f(); } thread a { f(); }`, outcomes{causal.Recursion}},
		"forks in a loop":        {writes + `void main() { for (int i = 0; i < 2; i++) fork s = x; }`, outcomes{causal.UnboundedFork}},
		"a list without bound":   {writes + `struct N { N next; } N top; thread a { loop { N n = new N; n.next = top; top = n; } }`, outcomes{causal.Budget}},
		"one external call":      {`atomic void log(); thread w { atomic { x = 1; log(); } } thread a { s = x; }`, outcomes{causal.Concrete}},
		"two external calls":     {`atomic void log(); thread w { atomic { log(); log(); } }`, outcomes{causal.Interfered}},
		"a compound external":    {`void log(); thread w { atomic log(); }`, outcomes{causal.Interfered}},
		"an external object":     {writes + `struct C { int f; } C get(); thread a { get().f = 1; }`, outcomes{causal.External}},
		"nothing calls it":       {`atomic void f() { x++; } thread a { x = 1; }`, outcomes{causal.Unreached}},
	} {
		t.Run(name, func(t *testing.T) {
			var got outcomes
			for _, r := range check(t, test.text) {
				got = append(got, r.Outcome)
			}
			if diff := cmp.Diff(test.want, got); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestChainLeavesTheBlockAndComesBack(t *testing.T) {
	var got []string
	for _, link := range check(t, `thread w { atomic { x = 1; t = y; } } thread a { z = x; s = 1; } thread b { y = z; }`)[0].Chain {
		got = append(got, link.Text)
	}
	want := []string{
		"the block, in thread w, writes x", "thread a reads x", "thread a writes z",
		"thread b reads z", "thread b writes y", "the block, in thread w, reads y",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}
