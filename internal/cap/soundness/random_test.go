package soundness

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/cap/causal"
	"github.com/atomvet/atomvet/internal/cap/generate"
	"github.com/atomvet/atomvet/internal/cap/syntax"
	"github.com/atomvet/atomvet/internal/datalog"
)

// A tally counts the claims, pure ones aside, of the programs so far.
type tally struct {
	programs, concrete, abstract, refuted, open int
}

func (t tally) String() string {
	unrefuted := t.concrete + t.abstract + t.open
	return fmt.Sprintf("%d programs, %d claims: %d refuted, %d verified concretely, %d abstractly, %d neither; %.1f%% of the unrefuted are proved",
		t.programs, unrefuted+t.refuted, t.refuted, t.concrete, t.abstract, t.open, 100*float64(t.concrete+t.abstract)/float64(unrefuted))
}

func (t *tally) add(o *oracle, v verdicts) {
	t.programs++
	t.concrete += len(v.concrete)
	t.abstract += len(v.abstract)
	for _, r := range o.search(v.program, v.unproved, false).Claims {
		if r.Counterexample != nil {
			t.refuted++
		} else {
			t.open++
		}
	}
}

func (o *oracle) randomPrograms(count uint64) {
	var total tally
	var checked int
	for seed := *first; seed < *first+count; seed++ {
		v := o.verdicts(generate.Program(seed))
		if o.unsound(v) != "" {
			o.fail(fmt.Sprintf("seed %d", seed), v.program, o.unsound)
		}
		// Sorting the unproved claims doubles the time, and only measures precision.
		if checked += len(v.concrete); count <= 5000 || seed%10 == 0 {
			total.add(o, v)
		}
		if done := seed + 1 - *first; done%5000 == 0 || done == count {
			o.Logf("%d programs, %d concrete proofs searched, %d failures; of %s", done, checked, len(o.reported), total)
		}
	}
	if total.concrete < total.programs/2 || total.refuted < total.programs/5 {
		o.Error("too few claims are proved, or too few refuted, for the test to mean much")
	}
}

func TestRandomProgramsKeepThePromise(t *testing.T) {
	newOracle(t, "default").randomPrograms(cmp.Or(*programs, 400))
}

func TestCausalProofsKeepThePromise(t *testing.T) {
	newOracle(t, "causal").randomPrograms(cmp.Or(*programs, 100))
}

// sabotages are mistakes that someone might make in the rules.
var sabotages = map[string]struct{ right, wrong string }{
	"release is a right mover": {"lock_mover(/release, /left_mover).", "lock_mover(/release, /right_mover)."},
	"two atomic steps are one": {"sequence(/atomic, /atomic, /compound).", "sequence(/atomic, /atomic, /atomic)."},
	"a fork is a both-mover":   {"mover(Point, View, /atomic) :- fork(Point)", "mover(Point, View, /both_mover) :- fork(Point)"},
}

func TestABrokenRuleIsCaught(t *testing.T) {
	for name, sabotage := range sabotages {
		t.Run(name, func(t *testing.T) {
			o := newOracle(t, "default")
			sources := slices.Clone(o.analyzer.Sources)
			i := slices.IndexFunc(sources, func(s datalog.Source) bool { return strings.Contains(s.Text, sabotage.right) })
			if i < 0 {
				t.Fatalf("no rule reads %q any more; break another", sabotage.right)
			}
			sources[i].Text = strings.ReplaceAll(sources[i].Text, sabotage.right, sabotage.wrong)
			var err error
			if o.analyzer.Rules, err = datalog.Load(sources...); err != nil {
				t.Fatal(err)
			}
			for seed := range uint64(2000) {
				if fault := o.unsound(o.verdicts(generate.Program(seed))); fault != "" {
					t.Logf("seed %d: %s", seed, fault)
					return
				}
			}
			t.Error("no random program shows the mistake")
		})
	}
}

// causallyRejected searches each claim that sections 1 and 2 prove, taken
// alone. It describes one that is interfered with, and counts those that pass.
func (o *oracle) causallyRejected(v verdicts) (fault string, passed int) {
	if hasEndlessCode(v.analysis) {
		return "", 0
	}
	options := causal.Options{Pure: map[*syntax.Claim]bool{}, Unstable: map[*syntax.Var]bool{}, States: *states}
	for _, claim := range v.pure {
		if claim.Stmt != nil {
			options.Pure[claim] = true
		}
	}
	for _, variable := range v.program.Vars {
		if variable.Unstable {
			options.Unstable[variable] = true
		}
	}
	for _, claim := range slices.Concat(v.concrete, v.abstract) {
		options.Claims = []*syntax.Claim{claim}
		results, err := causal.Check(o.Context(), v.program, options)
		if err != nil {
			o.Fatal(err)
		}
		switch r := results[0]; {
		case r.Outcome == causal.Interfered || r.Outcome == causal.Abstract && slices.Contains(v.concrete, claim):
			fault = fmt.Sprintf("the claim of line %d is verified, but causally %s:", claim.Keyword.Position().Line, r.Outcome)
			for _, link := range r.Chain {
				fault += fmt.Sprintf(" %s (line %d);", link.Text, link.At.Position().Line)
			}
		case r.Outcome == causal.Concrete || r.Outcome == causal.Abstract:
			passed++
		}
	}
	return fault, passed
}

// hasEndlessCode reports whether some point has no path to a return. Reduction
// ignores such code, and the causal search does not.
func hasEndlessCode(a *analysis.Analysis) bool {
	canEnd := map[facts.Value]bool{}
	for row := range a.Rows("exit") {
		canEnd[row[1]] = true
	}
	edges := slices.Collect(slices.Chunk(a.Given(facts.Edge.Relation), 2))
	for changed := true; changed; {
		changed = false
		for _, edge := range edges {
			if canEnd[edge[1]] && !canEnd[edge[0]] {
				canEnd[edge[0]], changed = true, true
			}
		}
	}
	return slices.ContainsFunc(edges, func(edge []facts.Value) bool { return !canEnd[edge[1]] })
}

func TestWhatReductionProvesIsCausallyAtomic(t *testing.T) {
	o := newOracle(t, "purity")
	rejected := func(v verdicts) string {
		if !v.program.Closed {
			return ""
		}
		fault, _ := o.causallyRejected(v)
		return fault
	}
	var total int
	count := cmp.Or(*programs, 200)
	for seed := *first; seed < *first+count; seed++ {
		text := generate.Program(seed)
		if program, err := generate.Parse(text); err == nil && !program.Closed {
			continue
		}
		v := o.verdicts(text)
		fault, passed := o.causallyRejected(v)
		if total += passed; fault != "" {
			o.fail(fmt.Sprintf("seed %d", seed), v.program, rejected)
		}
	}
	if t.Logf("%d verified claims passed an exhaustive causal search", total); total < int(count/10) {
		t.Error("too few for the test to mean much")
	}
}
