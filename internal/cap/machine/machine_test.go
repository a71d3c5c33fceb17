package machine_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/cap/machine"
	"github.com/atomvet/atomvet/internal/cap/syntax"
)

func load(t *testing.T, text string) *machine.Machine {
	t.Helper()
	program, err := syntax.Parse(&facts.File{Name: "test.cap", Text: text})
	if err != nil {
		t.Fatal(err)
	}
	m, err := machine.New(program, machine.Limits{Depth: 50, Forks: 4})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// endings lists how the runs of m end: with the values of r, or a reason. It
// also counts the states.
func endings(t *testing.T, m *machine.Machine) ([]string, int) {
	t.Helper()
	var s machine.State
	m.Start(&s)
	pending := []string{string(m.Encode(&s))}
	seen, found := map[string]bool{pending[0]: true}, map[string]bool{}
	for ; len(pending) > 0; pending = pending[1:] {
		m.Decode(&s, []byte(pending[0]))
		if string(m.Encode(&s)) != pending[0] || len(seen) > 10_000 {
			t.Fatalf("after %d states: too many, or one changes when it is decoded", len(seen))
		}
		moves := m.Moves(&s, nil)
		if s.Ended() {
			outcome := m.Describer(&s).Outcome()
			found[outcome[slices.IndexFunc(outcome, func(b machine.Binding) bool { return b.Name == "r" })].Value] = true
		} else if len(moves) == 0 {
			found["deadlock"] = true
		}
		for _, move := range moves {
			var next machine.State
			next.CopyFrom(&s)
			if halt := m.Step(&next, move); halt.Reason != machine.Running {
				found[halt.Reason.String()] = true
			} else if encoded := string(m.Encode(&next)); !seen[encoded] {
				seen[encoded], pending = true, append(pending, encoded)
			}
		}
	}
	return slices.Sorted(maps.Keys(found)), len(seen)
}

func TestSemantics(t *testing.T) {
	const prelude = `int r, x; versioned int v; lock m; rwlock rw; struct N { int f = 3; N next; lock mu; }
		int tick(int n) { r = r * 10 + n; return n; }`
	for _, test := range []struct {
		name, main, rest string
		want             string
	}{
		{"arithmetic", `r = -7 / 2 * 10 + 7 % 3 + (2 && 3) + !5;`, ``, "-28"},
		{"large numbers", `x = 0x7fffffffffffffff; r = x + 1;`, ``, "-9223372036854775808"},
		{"left to right", `int a[3]; a[tick(1)] = tick(2) + tick(3); tick(0) && tick(9); tick(4) || tick(9);`, ``, "12304"},
		{"update reads first", `r = 1; r += tick(2);`, ``, "3"},
		{"loops", `for (int i = 0; i < 5; i++) { if (i == 1) continue; if (i == 3) break; tick(i + 1); } do { tick(7); continue; } while (false);`, ``, "137"},
		{"labels", `out: loop { while (true) { if (r) break out; tick(1); continue out; } } tick(2);`, ``, "12"},
		{"a local starts at 0 each time", `for (int i = 0; i < 2; i++) { int n; n++; tick(n); }`, ``, "11"},
		{"dynamic break frees locks", `block { x = 5 + f(); tick(9); } acquire(m); tick(2);`, `int f() { synchronized (m) { tick(1); g(); } } void g() { break; }`, "12"},
		{"closures share by reference", `fn a = counter(), b = counter(); tick(a()); tick(a()); tick(b());`, `fn counter() { int n; return fn () { n++; return n; }; }`, "121"},
		{"a captured parameter", `f(1);`, `void f(int n) { fn g = fn () { n++; }; g(); r = n; }`, "2"},
		{"each round captures its own local", `fn g[2]; for (int i = 0; i < 2; i++) { int n = i + 1; g[i] = fn () { return n; }; } r = g[0]() * 10 + g[1]();`, ``, "12"},
		{"initialisers", `r = early + a[1] + new N.f;`, `int early = late * 10; int late = 2; int a[2] = 100;`, "123"},
		{"thread-locals", `own++; fork r = own;`, `threadlocal int own = 4;`, "4"},
		{"strings", `r = ("a" == "a") + ("a" == "b") * 2 + (new() == new()) * 4;`, ``, "1"},
		{"an increment is two steps", `fork r++; r++;`, ``, "1 2"},
		{"locks exclude", `fork synchronized (m) r++; synchronized (m) r++;`, ``, "2"},
		{"an object is a lock", `N n = new N; fork synchronized (n) r++; synchronized (n) r++;`, ``, "2"},
		{"escape makes steps", `N n = new N; N o = new N; n.next = o; top = n; o.f = 4; o.f = 5;`, `N top; thread b { N t = top; if (t) r = t.next.f; }`, "0 3 4 5"},
		{"synchronized re-enters", `acquire(m); synchronized (m) synchronized (m) r = 1; release(m);`, ``, "1"},
		{"acquire does not", `synchronized (m) acquire(m);`, ``, "deadlock"},
		{"wait frees entirely", `synchronized (m) synchronized (m) { fork synchronized (m) x = 1; while (!x) wait(m); r = 1; }`, ``, "1"},
		{"readers share", `acquire_read(rw); fork { acquire_read(rw); r = 1; release_read(rw); } while (!r) skip; release_read(rw);`, ``, "1"},
		{"a reader keeps a writer out", `acquire_read(rw); acquire(rw);`, ``, "deadlock"},
		{"try_acquire may fail", `r = try_acquire(m) + 2 * try_acquire(m);`, ``, "0 1 2"},
		{"choose", `r = choose() + 2 * choose();`, ``, "0 1 2 3"},
		{"choice in an initialiser", `r = c;`, `bool c = choose();`, "0 1"},
		{"SC needs a link", `tick(1 + SC(x, 1)); LL(x); tick(1 + VL(x)); tick(1 + SC(x, 1)); tick(1 + SC(x, 2));`, ``, "1221"},
		{"any write breaks a link", `LL(x); x = 0; r = VL(x);`, ``, "0"},
		{"links are by location", `int a[2]; LL(a[0]); LL(a[1]); a[1] = 0; r = VL(a[0]) + 2 * VL(a[1]);`, ``, "1"},
		{"a read is no LL", `x = v; r = SC(v, 1);`, ``, "0"},
		{"plain CAS misses a rewrite", `int t = x; x = t; r = CAS(x, t, 1);`, ``, "1"},
		{"versioned CAS sees it", `int t = v; v = t; tick(1 + CAS(v, t, 1)); tick(1 + CAS(v, t, 1)); t = v; tick(1 + CAS(v, t, 1));`, ``, "112"},
		{"never read, it compares values", `v = 1; r = CAS(v, 1, 2);`, ``, "1"},
		{"a private loop has no end", `loop skip;`, ``, ""},
		{"an unused external call", `log(tick(1));`, `void log(int n);`, "1"},
	} {
		t.Run(test.name, func(t *testing.T) {
			got, _ := endings(t, load(t, fmt.Sprintf("%s void main() { %s } %s", prelude, test.main, test.rest)))
			if diff := cmp.Diff(test.want, strings.Join(got, " ")); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestHalts(t *testing.T) {
	for main, want := range map[string]machine.Reason{
		`assert(r);`:                   machine.FailedAssertion,
		`wait(m);`:                     machine.UnheldLock,
		`synchronized (m) release(m);`: machine.UnheldLock,
		`N n; r = n.f;`:                machine.NotAnObject,
		`N n = new(); r = n.f;`:        machine.NotAnObject,
		`lock l; acquire(l);`:          machine.NotAnObject,
		`int a[2]; a[r - 1] = 1;`:      machine.OutOfRange,
		`fn g = main; g(1);`:           machine.NotAFunction,
		`r = 1 / r;`:                   machine.DivisionByZero,
		`r = new N + 1;`:               machine.NotANumber,
		`fn g = get; r = g();`:         machine.NeedsExternal,
		`main();`:                      machine.TooDeep,
		`loop fork skip;`:              machine.TooManyThreads,
	} {
		got, _ := endings(t, load(t, "int r; lock m; struct N { int f; } int get(); void main() { "+main+" }"))
		if !slices.Equal(got, []string{want.String()}) {
			t.Errorf("%s ends in %q, want %q", main, got, want)
		}
	}
}

func TestGoingWrongIsAStepOfItsOwn(t *testing.T) {
	got, _ := endings(t, load(t, `int r; thread a { r = 1; assert(1 / 0); } thread b { assert(r == 0); }`))
	if want := []string{machine.DivisionByZero.String(), machine.FailedAssertion.String()}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestStatesIgnoreAddressesGarbageAndDeadLocals(t *testing.T) {
	m := load(t, `int r; struct N { N next; } N top; thread a { loop { int dead = r; top = new N; } } thread b { loop { top = new N; r = 1 - r; } }`)
	if _, states := endings(t, m); states > 30 {
		t.Errorf("%d states", states)
	}
}

func TestClientsReadBackAsTheyAreWritten(t *testing.T) {
	m := load(t, `int r; struct N { int f; } lock m; void put(N n, bool b, int i, lock l, fn g) requires l { release(l); acquire(l); r += n.f + i + g(); n.f = 10; }`)
	const text = "put(N#1, true, -1, m, fn#1); put(N#2, false, 2, lock#1, fn#1) | put(N#1, true, 0, m, fn#1)"
	client, err := machine.ParseClient(m.Program(), text)
	if err != nil || client.String() != text {
		t.Fatalf("got %q, %v", client, err)
	}
	m.Load(client)
	if got, _ := endings(t, m); !slices.Contains(got, "11") {
		t.Errorf("got %q", got)
	}
	for _, bad := range []string{"", "put", "get()", "put()", "put(N#1, maybe, 1, m, fn#1)", "put(M#1, true, 1, m, fn#1)"} {
		if _, err := machine.ParseClient(m.Program(), bad); err == nil {
			t.Errorf("%q is accepted", bad)
		}
	}
}
