package syntax

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/atomvet/atomvet/facts"
)

func parse(text string) (*Program, error) { return Parse(&facts.File{Name: "t.cap", Text: text}) }

func mustParse(t *testing.T, text string) *Program {
	t.Helper()
	program, err := parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return program
}

func corpus(t testing.TB) map[string]string {
	paths, _ := filepath.Glob("../../../testdata/*/*.cap")
	if len(paths) == 0 {
		t.Fatal("no programs found")
	}
	texts := map[string]string{}
	for _, path := range paths {
		raw, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts[path] = string(raw)
	}
	return texts
}

// checkResolved fails if a node of an accepted program lacks what its documentation promises.
func checkResolved(t *testing.T, program *Program) {
	for _, f := range program.Funcs {
		Inspect(f, func(n Node) bool {
			span := n.Span()
			broken := span.File == nil || span.Start >= span.End
			if e, ok := n.(Expr); ok {
				broken = broken || e.Type() == nil
			}
			if e, ok := n.(Place); ok {
				broken = broken || e.Variable() == nil
			}
			if broken {
				t.Errorf("%s: unresolved %T", span.Position(), n)
			}
			return true
		})
	}
	for _, claim := range program.Claims {
		if claim.Func == nil {
			t.Errorf("%s: claim has no function", claim.Keyword.Position())
		}
	}
}

func TestCorpusResolves(t *testing.T) {
	for path, text := range corpus(t) {
		t.Run(filepath.Base(path), func(t *testing.T) { checkResolved(t, mustParse(t, text)) })
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"int x\nint y;":                                            `1:6: expected ";"`,
		"int x = 1 − 2;":                                           "1:11: unexpected character − (U+2212 MINUS SIGN); write -",
		"int x = 99999999999999999999;":                            "does not fit",
		"/* open":                                                  "1:1: this comment is never closed",
		"void f() { if (1) {":                                      `1:19: this "{" is never closed`,
		"void f() { int block; }":                                  "found the keyword block",
		"int balance; void f() { balnace++; }":                     "1:25: unknown name balnace; did you mean balance?",
		"struct S { int next; } void f(S s) { s.nxt = 1; }":        "S has no field nxt; did you mean next?",
		"void f(Object o) { o.x = 1; }":                            "not a struct",
		"void f(int a) { f(); }":                                   "f takes 1 argument, but is given 0",
		"const int N = 1; void f() { CAS(N, 1, 2); }":              "N is const",
		"const int A = B, B = A;":                                  "defined by itself",
		"int x; void f() { acquire(x); }":                          "x is no lock",
		"lock l; void f() { acquire_read(l); }":                    "needs an rwlock",
		"int a[2], b[2]; void f() { a = b; }":                      "a is an array",
		"int a; int f() { return a[0]; }":                          "a is not an array",
		"int n; int a[n];":                                         "not a constant",
		"int a[0];":                                                "from 1 to the limit",
		"void f() {} int f;":                                       "1:17: f is already declared, at t.cap:1:6",
		"void f(int a) { int a; }":                                 "already declared",
		"void f() { int a = a; }":                                  "its own initialiser",
		"void f() { loop break; }":                                 "`block loop` or `while (true)`",
		"private void g() { break; } thread t { g(); }":            "can leave the thread t (through g() at t.cap:1:40)",
		"void main() { fn g = fn () { break; }; g(); }":            "can leave the entry point main",
		"void f() { while (true) fork break; }":                    "a forked thread",
		"void f() { while (true) fork continue; }":                 "continue needs a loop",
		"void f() { a: loop fork break a; }":                       "outside this fork",
		"void f() { a: block continue a; }":                        "labels a block",
		"void f() { fork return; }":                                "return cannot leave",
		"int f() { fork; } struct S { int a = f(); } S s = new S;": "initialiser of the shared global s",
		"int f() { fork; } fn g = f; int x = g();":                 "initialiser of the shared global x",
		"lock l[2]; int x guarded_by l[#];":                        "only in the guard of an array",
		"int x guarded_by this;":                                   "only in the guard of a field",
		"lock l[2]; int g(); int x guarded_by l[g()];":             "never run",
		"atomic int x;":                                            "only a function can be atomic",
		"thread t {} thread u { t(); }":                            "t is a thread",
		"int x = " + strings.Repeat("(", 1e6):                      "nested deeper",
		"int x = 1" + strings.Repeat("+1", 1e5) + ";":              "nested deeper",
		"void f() " + strings.Repeat("{", 1e6):                     "nested deeper",
	} {
		if _, err := parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60s\n got: %v\nwant: %s", text, err, want)
		}
	}
}

func TestOneRunShowsSeveralErrors(t *testing.T) {
	_, err := parse("int = 1;\nvoid f() {\n  x = ;\n  if (x { y = 1; }\n  y = 2\n}\nvoid g( { }\nint ok;")
	var lines []int
	for _, e := range err.(interface{ Unwrap() []error }).Unwrap() {
		var line int
		if _, err := fmt.Sscanf(e.Error(), "t.cap:%d:", &line); err != nil {
			t.Fatal(err)
		}
		lines = append(lines, line)
	}
	if want := []int{1, 3, 4, 5, 7}; !slices.Equal(lines, want) {
		t.Errorf("errors on lines %v, want %v:\n%v", lines, want, err)
	}
}

func TestVariablesKnowTheirUse(t *testing.T) {
	program := mustParse(t, `const int N = M * 2, M = 0x2; int _hits, a[N];
		void f(int p) { int kept = 1, set, shared; set = 1; fork fork shared = p; }`)
	var got []string
	for _, v := range program.Vars {
		got = append(got, fmt.Sprint(v.Name, " ", v.Value, v.Length, v.Unstable, v.Assigned, v.Captured))
	}
	want := []string{
		"N 4 0 false false false", "M 2 0 false false false", "_hits 0 0 true false false", "a 0 4 false false false",
		"p 0 0 false false true", "kept 0 0 false false false", "set 0 0 false true false", "shared 0 0 false true true",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	if outer := program.Funcs[1]; len(outer.Captures) != 2 {
		t.Errorf("the outer fork captures %d variables, want 2", len(outer.Captures))
	}
}

func TestInitialisersFollowTheirDependencies(t *testing.T) {
	program := mustParse(t, `int c = f(), b = a, a = 1; threadlocal int u = v, v = 2, w = 3; int f() { return b + w; }`)
	names := func(list []*Var) string {
		return strings.Join(slices.Collect(namesOf(list, func(v *Var) string { return v.Name })), " ")
	}
	if got := names(program.Setup) + " / " + names(program.ThreadSetup); got != "a b w c / v u w" {
		t.Errorf("got %s", got)
	}
}

func TestHyphenatedWords(t *testing.T) {
	program := mustParse(t, "both_mover left-mover int f(int left, int right) {\u00a0weak-pure-while (left) skip; return left-right; }")
	var got []string
	for _, claim := range program.Claims {
		got = append(got, claim.Kind.String()+"="+claim.Keyword.Text())
	}
	if want := []string{"both-mover=both_mover", "left-mover=left-mover", "pure=weak-pure-while"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range corpus(f) {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if program, err := parse(text); err == nil {
			checkResolved(t, program)
		} else if message := err.Error(); !strings.HasPrefix(message, "t.cap:") || strings.ContainsAny(message, "\x1b\r\x00") {
			t.Errorf("malformed error %q", message)
		}
	})
}

func BenchmarkMillionLines(b *testing.B) {
	var chain strings.Builder
	chain.WriteString("lock m; int x; void main() { block f0(1); }\nprivate int f200000(int n) { break; }\n")
	for i := range 200_000 {
		fmt.Fprintf(&chain, "private int f%d(int n) {\n  int t = n + 1;\n  synchronized (m) { x = x + t; }\n  return f%d(t);\n}\n", i, i+1)
	}
	for name, text := range map[string]string{
		"call chain":   chain.String(),
		"one function": "int x; void f() {\n" + strings.Repeat("  x = x + 1;\n", 1_000_000) + "}",
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := parse(text); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
