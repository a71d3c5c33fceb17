package generate_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/atomvet/atomvet/internal/cap/generate"
	"github.com/atomvet/atomvet/internal/cap/syntax"
)

func parse(t *testing.T, text string) *syntax.Program {
	t.Helper()
	program, err := generate.Parse(text)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return program
}

func TestProgramsAreValidAndUseTheWholeLanguage(t *testing.T) {
	var all strings.Builder
	for seed := range uint64(1500) {
		text := generate.Program(seed)
		parse(t, text)
		all.WriteString(text)
	}
	const features = `struct const threadlocal unstable versioned guarded_by write_guarded_by requires both-mover
		left-mover right-mover compound private thread main skip do for loop block pure-while weak-pure break continue
		fork synchronized rwlock fn new new_lock acquire_read try_acquire wait notify_all CAS LL VL SC assert choose race`
	words := map[string]bool{}
	for _, word := range regexp.MustCompile(`[\w-]+`).FindAllString(all.String(), -1) {
		words[word] = true
	}
	for feature := range strings.FieldsSeq(features) {
		if !words[feature] {
			t.Errorf("no program uses %s", feature)
		}
	}
	if words["safe"] {
		t.Error("a program uses the trusted tag")
	}
	if first := generate.Program(0); !strings.HasPrefix(all.String(), first) {
		t.Error("the same seed gave two programs")
	}
}

func TestMutantsIncludeEachClassicMistake(t *testing.T) {
	program := parse(t, `int v, y; int f() { while (true) { int t = LL(v); y = t; if (t > 0 && VL(v)) return t; } }`)
	missing := map[generate.Mutation]string{
		generate.DropValidation: "t > 0 && true",
		generate.SwapSteps:      "if (t > 0 && VL(v)) return t; y = t;",
		generate.WeakenTest:     "if (t > 0) return",
		generate.AddReader:      "return y;",
	}
	for mutation, mutant := range generate.Mutants(program) {
		if strings.Contains(mutant.Files[0].Text, missing[mutation]) {
			delete(missing, mutation)
		}
	}
	if len(missing) > 0 {
		t.Errorf("no mutants with %v", missing)
	}
}

func TestShrinkKeepsOnlyWhatFails(t *testing.T) {
	program := parse(t, `lock m; int x, y; void g() { y = 2; } atomic void f() { g(); synchronized (m) { if (y) { x = y + 7; } } }`)
	got := generate.Shrink(program, func(p *syntax.Program) bool { return strings.Contains(p.Files[0].Text, "7") })
	if want := "int x, y;\nvoid f() {\n  x = 7;\n}\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}
