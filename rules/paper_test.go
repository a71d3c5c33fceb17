package rules_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/check"
	"github.com/atomvet/atomvet/internal/config"
)

// The syntax-directed rules of Flanagan, Freund and Qadeer, as an oracle that
// shares nothing with the extractor or the rule files.

// An atomicity is the set of what a path may do.
type atomicity uint8

const (
	bottom     atomicity = 0
	bothMover  atomicity = 1
	leftMover            = bothMover | 2
	rightMover           = bothMover | 4
	atomic               = leftMover | rightMover
	compound             = atomic | 8
)

var words = map[atomicity]string{
	bottom: "bottom", bothMover: "both-mover", leftMover: "left-mover", rightMover: "right-mover", atomic: "atomic", compound: "compound",
}

func (a atomicity) then(b atomicity) atomicity {
	switch {
	case a == bottom || b == bottom:
		return bottom
	case a|rightMover != rightMover && b|leftMover != leftMover:
		return compound
	}
	return a | b
}

func (a atomicity) repeated() atomicity { return bothMover | a | a.then(a) }

// ways holds the atomicity of each way out of a statement.
type ways struct{ normal, breaks, continues, returns atomicity }

func (w ways) or(v ways) ways {
	return ways{w.normal | v.normal, w.breaks | v.breaks, w.continues | v.continues, w.returns | v.returns}
}

func (w ways) after(a atomicity) ways {
	return ways{a.then(w.normal), a.then(w.breaks), a.then(w.continues), a.then(w.returns)}
}

func (w ways) then(v ways) ways {
	return ways{0, w.breaks, w.continues, w.returns}.or(v.after(w.normal))
}

func (w ways) loop() ways {
	return ways{breaks: w.breaks, returns: w.returns}.after((w.normal | w.continues).repeated())
}

func (w ways) block() ways { return ways{w.normal | w.breaks, 0, w.continues, w.returns} }

// code is some source, with its ways out given those of each function.
type code struct {
	text  string
	judge func(functions []ways) ways
}

func fixed(text string, w ways) code { return code{text, func([]ways) ways { return w }} }

type generator struct {
	*rand.Rand
	functions int
}

func (g generator) leaf(inLoop bool) code {
	leaves := []code{
		fixed("skip;", ways{normal: bothMover}), fixed("x@safe = y@safe;", ways{normal: bothMover}),
		fixed("x@race = 1;", ways{normal: atomic}), fixed("x@safe = y@race;", ways{normal: atomic}),
		fixed("acquire(m);", ways{normal: rightMover}), fixed("release(m);", ways{normal: leftMover}),
		fixed("break;", ways{breaks: bothMover}), fixed("return;", ways{returns: bothMover}),
	}
	if inLoop {
		leaves = append(leaves, fixed("continue;", ways{continues: bothMover}))
	}
	if g.IntN(4) == 0 {
		f := g.IntN(g.functions)
		return code{fmt.Sprintf("f%d();", f), func(functions []ways) ways { return functions[f] }}
	}
	return leaves[g.IntN(len(leaves))]
}

// condition returns a test, and its atomicity where it is true and where it is false.
func (g generator) condition() (text string, ifTrue, ifFalse atomicity) {
	switch g.IntN(6) {
	case 0:
		return "true", bothMover, bottom
	case 1:
		return "false", bottom, bothMover
	case 2:
		return "x@race", atomic, atomic
	case 3:
		return "try_acquire(m)", rightMover, bothMover
	}
	return "choose()", bothMover, bothMover
}

func (g generator) statement(depth int, inLoop bool) code {
	if depth == 0 {
		return g.leaf(inLoop)
	}
	kind := g.IntN(8)
	test, ifTrue, ifFalse := g.condition()
	a, b := g.statement(g.IntN(depth), inLoop || kind < 2), g.statement(g.IntN(depth), inLoop)
	switch kind {
	case 0:
		return code{"loop " + a.text, func(f []ways) ways { return a.judge(f).loop() }}
	case 1:
		return code{fmt.Sprintf("while (%s) %s", test, a.text), func(f []ways) ways {
			return a.judge(f).after(ifTrue).or(ways{breaks: ifFalse}).loop().block()
		}}
	case 2:
		return code{"block " + a.text, func(f []ways) ways { return a.judge(f).block() }}
	case 3:
		return code{"synchronized (m) " + a.text, func(f []ways) ways {
			w := a.judge(f).after(rightMover)
			return ways{w.normal.then(leftMover), w.breaks.then(leftMover), w.continues.then(leftMover), w.returns.then(leftMover)}
		}}
	case 4, 5:
		return code{fmt.Sprintf("if (%s) { %s } else %s", test, a.text, b.text), func(f []ways) ways {
			return a.judge(f).after(ifTrue).or(b.judge(f).after(ifFalse))
		}}
	}
	return code{fmt.Sprintf("{ %s %s }", a.text, b.text), func(f []ways) ways { return a.judge(f).then(b.judge(f)) }}
}

func leastFixpoint(bodies []code) []ways {
	functions := make([]ways, len(bodies))
	for changed := true; changed; {
		changed = false
		for f, body := range bodies {
			w := body.judge(functions)
			summary := ways{normal: w.normal | w.returns, breaks: w.breaks}
			changed, functions[f] = changed || summary != functions[f], summary
		}
	}
	return functions
}

func TestReductionEqualsThePapersRules(t *testing.T) {
	profile, err := config.BuiltIn().Profile("reduction")
	if err != nil {
		t.Fatal(err)
	}
	analyzer, err := analysis.NewAnalyzer(profile, analysis.Options{})
	if err != nil {
		t.Fatal(err)
	}
	seen := map[atomicity]int{}
	for seed := range uint64(400) {
		g := generator{rand.New(rand.NewPCG(seed, 0)), 6}
		var text strings.Builder
		text.WriteString("lock m; int x, y; void main() { block f0(); }\n")
		bodies := make([]code, g.functions)
		for f := range bodies {
			bodies[f] = g.statement(4, false)
			fmt.Fprintf(&text, "void f%d() { %s }\n", f, bodies[f].text)
		}
		program, err := analysis.LoadCAP(&facts.File{Name: "random.cap", Text: text.String()})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		a, err := analyzer.Run(t.Context(), program)
		if err != nil {
			t.Fatal(err)
		}
		verdicts, err := check.Verdicts(t.Context(), a)
		if err != nil {
			t.Fatal(err)
		}
		for f, want := range leastFixpoint(bodies) {
			seen[want.normal]++
			if got := verdicts.Functions[f+1]; got.Atomicity != words[want.normal] || got.Abrupt != words[want.breaks] {
				t.Fatalf("seed %d: %s is (%s, %s), want (%s, %s)\n%s", seed, got.Name, got.Atomicity, got.Abrupt, words[want.normal], words[want.breaks], &text)
			}
		}
	}
	if len(seen) != len(words) {
		t.Errorf("the programs do not have every atomicity: %v", seen)
	}
}
