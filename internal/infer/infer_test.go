package infer_test

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/expect"
	"github.com/atomvet/atomvet/internal/infer"
	"github.com/atomvet/atomvet/internal/source"
)

var analyzers sync.Map

func analyse(t *testing.T, profile, text string) *analysis.Analysis {
	t.Helper()
	load, _ := analyzers.LoadOrStore(profile, sync.OnceValues(func() (*analysis.Analyzer, error) {
		p, err := config.BuiltIn().Profile(profile)
		if err != nil {
			return nil, err
		}
		return analysis.NewAnalyzer(p, analysis.Options{})
	}))
	analyzer, err := load.(func() (*analysis.Analyzer, error))()
	if err != nil {
		t.Fatal(err)
	}
	program, err := analysis.LoadCAP(&facts.File{Name: "test.cap", Text: text})
	if err != nil {
		t.Fatalf("%v\nin\n%s", err, text)
	}
	a, err := analyzer.Run(t.Context(), program)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

// annotate returns the result of inference, and the text that --write would leave.
func annotate(t *testing.T, profile, text string, options infer.Options) (*infer.Result, string) {
	t.Helper()
	r, err := infer.Run(t.Context(), analyse(t, profile, text), options)
	if err != nil {
		t.Fatalf("%v\nin\n%s", err, text)
	}
	for _, edit := range r.Edits {
		text = string(source.Insert([]byte(text), edit.Insertions))
	}
	return r, text
}

func TestExpectations(t *testing.T) {
	for _, c := range expect.Cases(t, "../../testdata/infer") {
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			r, written := annotate(t, "default", c.File.Text, infer.Options{})
			_, assumed := annotate(t, "default", c.File.Text, infer.Options{Assume: true})
			var got, want []string
			say := func(list *[]string, line int, kind expect.Kind, argument string) {
				*list = append(*list, fmt.Sprintf("%03d: %s %s", line, kind, argument))
			}
			for _, a := range r.Annotations {
				say(&got, a.Line, expect.Infer, a.Text())
			}
			for _, s := range r.Suggestions {
				say(&got, s.Line, expect.InferSuggest, s.Text())
			}
			for _, s := range r.Splits {
				if slices.ContainsFunc(c.Expectations, func(e expect.Expectation) bool { return e.Kind == expect.InferBlocks && e.Line == s.Line }) {
					say(&got, s.Line, expect.InferBlocks, fmt.Sprint(len(s.Blocks)))
				}
			}
			for _, e := range c.Expectations {
				switch e.Kind {
				case expect.Infer:
					for word := range strings.FieldsSeq(e.Argument) {
						if line := code(written, e.Line); !strings.Contains(line, word) {
							t.Errorf("%v: wrote %s", e, line)
						}
					}
				case expect.InferSuggest:
					if strings.Contains(code(written, e.Line), e.Argument) || !strings.Contains(code(assumed, e.Line), e.Argument) {
						t.Errorf("%v: wrote %s, and assumed %s", e, code(written, e.Line), code(assumed, e.Line))
					}
				case expect.InferBlocks:
				default:
					continue
				}
				say(&want, e.Line, e.Kind, e.Argument)
			}
			slices.Sort(got)
			slices.Sort(want)
			if diff := cmp.Diff(want, got); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
		})
	}
}

// code returns a line without its comment.
func code(text string, line int) string {
	before, _, _ := strings.Cut(strings.Split(text, "\n")[line-1], "//")
	return before
}

func TestNearMisses(t *testing.T) {
	const locked = "lock m; rwlock rw; int x;\nvoid a() { synchronized (m) { x++; x = 2; x = 3; } }\n"
	for _, c := range []struct{ name, text, want string }{
		{"an update counts once", locked + "void b() { x++; }", "m 3/4 accesses: 3 not-held"},
		{"so does a CAS, and code that its outcome repeats",
			locked + "void b() { bool ok = CAS(x, 0, 1); synchronized (m) { x = 5; } if (ok) synchronized (m) { x = 6; } }", "m 5/6 accesses: 3 not-held"},
		{"a read beside a write guard", locked + "int b() { return x; }", "m 3/4 accesses: 3 not-held"},
		{"too many such reads", locked + "int b() { return x + x; }", ""},
		{"writes only", locked + "int b() { x = 0; return x + x + x; }", "m 3/4 writes: 3 not-held"},
		{"no majority", "lock m; int x; void a() { synchronized (m) { x++; } } void b() { x++; }", ""},
		{"one caller of two", locked + "private void h() { x++; }\nvoid b() { h(); synchronized (m) { h(); } }", "m 3/4 accesses: 3 sometimes-held"},
		{"the shared side", "rwlock m; int x; void a() { acquire(m); x = 1; x = 2; release(m); }\nvoid b() { acquire_read(m); x = 3; release_read(m); }",
			"m 2/3 accesses: 2 held-shared"},
		{"before any fork", locked + "void main() { x = 1; fork a(); a(); }", "m 3/4 accesses: 3 alone"},
		{"dead code", locked + "private void b() { x = 1; }", "m 3/4 accesses: 3 unused"},
		{"a declared guard is for check to report", strings.Replace(locked, "int x", "int x guarded_by m", 1) + "void b() { x++; }", ""},
	} {
		r, _ := annotate(t, "default", c.text, infer.Options{})
		got := ""
		for _, miss := range r.NearMisses {
			got += fmt.Sprintf("%s %d/%d %s:", miss.Lock, miss.Held, miss.Total, miss.Extent)
			for _, stray := range miss.Misses {
				got += fmt.Sprintf(" %d %s", stray.Line, stray.Reason)
			}
		}
		if got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestAssumedSpellings(t *testing.T) {
	for _, c := range []struct{ profile, text, want string }{
		{"default", "int a, /* , */ n = 1, // ,\n b; void f() { n++; }", "int a; /* , */ unstable int n = 1; // ,\n int b; both-mover pure void f() { n++; }"},
		{"default", "lock m; int a, n; void f() { n++; synchronized (m) a++; }", "lock m; int a guarded_by m; unstable int n; atomic void f() { n++; synchronized (m) a++; }"},
		{"default", "int a, b; void f() { a++; } void g() { b++; }", "unstable int a, b; both-mover pure void f() { a++; } both-mover pure void g() { b++; }"},
		{"default", "int a, b; void f() { a = 1; b = 1; }", "unstable int a; int b; atomic void f() { a = 1; b = 1; }"},
		// The second counter shows only once the callee is atomic.
		{"default", "int a; int b; private void f() { a++; } void g() { f(); b++; }",
			"unstable int a; unstable int b; private both-mover pure void f() { a++; } both-mover pure void g() { f(); b++; }"},
		{"purity", "int l; void f() { while (!CAS(l, 0, 1)) skip; }", "int l; atomic void f() { pure-while (!CAS(l, 0, 1)) skip; }"},
		// No chain of other threads' steps leads from the first read to the second.
		{"causal", "int x, y; bool f() { return x == y; } thread a { f(); } thread b { x = 1; } thread c { y = 1; }",
			"int x, y; atomic bool f() { return x == y; } thread a { f(); } thread b { x = 1; } thread c { y = 1; }"},
		{"strict", "int a; void f() { a++; }", "int a; void f() { a++; }"},
	} {
		if _, got := annotate(t, c.profile, c.text, infer.Options{Assume: true}); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

// The oracle tries every way to cut a sequence of steps into pieces of the form R* A? L*.
func TestStraightCodeHasTheFewestBlocks(t *testing.T) {
	const length = 5
	spellings := map[byte]string{'R': "r();", 'L': "l();", 'A': "a();", 'B': "b();"}
	sequences := []string{""}
	for range length {
		var longer []string
		for _, s := range sequences {
			longer = append(longer, s+"R", s+"L", s+"A", s+"B")
		}
		sequences = longer
	}
	var text strings.Builder
	text.WriteString("right-mover void r(); left-mover void l(); atomic void a(); both-mover void b();\n")
	for _, s := range sequences {
		fmt.Fprintf(&text, "void %s() { ", s)
		for i := range length {
			text.WriteString(spellings[s[i]])
		}
		text.WriteString(" }\n")
	}
	var fewest func(steps string) int
	fewest = func(steps string) int {
		least := len(steps)
		for cut := 1; cut <= len(steps); cut++ {
			piece := strings.TrimLeft(strings.ReplaceAll(steps[:cut], "B", ""), "R")
			if strings.Trim(strings.TrimPrefix(piece, "A"), "L") == "" {
				least = min(least, 1+fewest(steps[cut:]))
			}
		}
		return least
	}
	r, _ := annotate(t, "default", text.String(), infer.Options{})
	blocks := map[string]int{}
	for _, split := range r.Splits {
		blocks[split.Function] = len(split.Blocks)
	}
	for _, s := range sequences {
		if got, want := max(blocks[s], 1), fewest(s); got != want {
			t.Errorf("%s has %d blocks, want %d", s, got, want)
		}
	}
}
