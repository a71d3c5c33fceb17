package explain_test

import (
	"strings"
	"testing"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog"
)

const repairPrelude = `lock m; rwlock rw; int x, y; atomic int get() { synchronized (m) { return x; } }
`

// Each program fails with some help, and passes once that is followed.
func TestHelpMendsTheClaim(t *testing.T) {
	z := analyzer(t, "default", datalog.Indexed)
	for _, test := range []struct{ broken, help, mended string }{
		{
			"atomic void f() {\nint t = get();\nsynchronized (m) {\nx = t;\n}\n}", "hold m from line 3 to line 6",
			"atomic void f() { synchronized (m) { int t = get(); synchronized (m) { x = t; } } }",
		},
		{
			"atomic void f() { acquire_read(rw); int t = y; release_read(rw); acquire(rw); y = t; release(rw); }", "hold rw for writing across both steps",
			"atomic void f() { acquire(rw); int t = y; y = t; release(rw); }",
		},
		{
			"private int peek() { acquire(m); int t = x; release(m); return t; } atomic void f() { int t = peek(); synchronized (m) { x = t; } }",
			"hold m across both steps, with a form of peek that does not take it",
			"private int peek() { return x; } atomic void f() { synchronized (m) { x = peek(); } }",
		},
		{
			"void set() { synchronized (m) { x = 1; } } atomic bool f() { return x == x; }", "hold m across both steps",
			"void set() { synchronized (m) { x = 1; } } atomic bool f() { synchronized (m) { return x == x; } }",
		},
		{
			"int g() { return x; } atomic void f() { synchronized (m) { x = 1; x = 2; } }", "hold m at every access to x, starting with f.cap:2",
			"int g() { synchronized (m) { return x; } } atomic void f() { synchronized (m) { x = 1; x = 2; } }",
		},
		{
			"atomic void f() { y++; }", "guard y with a lock, and hold it across both steps",
			"atomic void f() { synchronized (m) { y++; } }",
		},
		{
			"atomic void f() { if (x != 0) return; synchronized (m) { if (x == 0) x = 1; } }",
			"take m before reading x; or, if this is only a fast path for the later read of x, put it in a pure block",
			"atomic void f() { pure { if (x != 0) return; } synchronized (m) { if (x == 0) x = 1; } }",
		},
		{
			"atomic void f() { if (x == 0) synchronized (m) { x = 1; } }", "take m before reading x",
			"atomic void f() { synchronized (m) { if (x == 0) x = 1; } }",
		},
		{
			"void log(); atomic void f() { log(); }", "if log is better than compound, declare it atomic or a mover",
			"atomic void log(); atomic void f() { log(); }",
		},
	} {
		_, r := analyse(t, z, &facts.File{Name: "f.cap", Text: repairPrelude + test.broken})
		if len(r.Findings) != 1 || strings.Join(r.Findings[0].Help, "; ") != test.help {
			t.Errorf("want the help %q:\n%s", test.help, findingsText(r))
		}
		if _, r := analyse(t, z, &facts.File{Name: "f.cap", Text: repairPrelude + test.mended}); len(r.Findings) > 0 {
			t.Errorf("after %q:\n%s", test.help, findingsText(r))
		}
	}
}

func TestNoHelpWhereALockWouldNotDo(t *testing.T) {
	z := analyzer(t, "default", datalog.Indexed)
	for name, program := range map[string]string{
		"a poll":             "void set() { synchronized (m) { x = 1; } } atomic void f() { for (int i = 0; i < 9; i++) if (get() == 1) return; }",
		"a wait":             "atomic void f() { synchronized (m) { x = 1; } synchronized (m) { while (x == 1) wait(m); } }",
		"a wait in a callee": "private void await() { synchronized (m) { while (x == 1) wait(m); } } atomic void f() { synchronized (m) { x = 1; } await(); }",
		"two locks":          "atomic void f() { get(); acquire(rw); release(rw); }",
		"two objects":        "struct S { int v; } private void set(S s) { synchronized (s) { s.v = 1; } } atomic void f(S a, S b) { set(a); set(b); }",
		"a written tag":      "atomic void f() { y@race = y@race + 1; }",
		"the wrong object":   "struct S { int v; } atomic void f(S a, S b) { synchronized (a) { b.v++; } }",
		"declared compound":  "compound void slow(); atomic void f() { slow(); }",
	} {
		if _, r := analyse(t, z, &facts.File{Name: "f.cap", Text: repairPrelude + program}); len(r.Findings) != 1 || len(r.Findings[0].Help) > 0 {
			t.Errorf("%s: want one finding and no help:\n%s", name, findingsText(r))
		}
	}
}
