package causal_test

import (
	"flag"
	"testing"

	"github.com/atomvet/atomvet/internal/cap/causal"
	"github.com/atomvet/atomvet/internal/cap/explore"
	"github.com/atomvet/atomvet/internal/cap/generate"
	"github.com/atomvet/atomvet/internal/cap/syntax"
)

var programs = flag.Uint64("programs", 200, "how many random programs to try")

// The two searches share the machine, but judge runs in unrelated ways.
func TestConcreteProofsAreNotRefuted(t *testing.T) {
	const states = 5000
	outcomes := map[causal.Outcome]int{}
	for seed := range *programs {
		program, err := generate.Parse(generate.Program(seed))
		if err != nil || !program.Closed {
			continue
		}
		options := causal.Options{States: states}
		for _, claim := range program.Claims {
			if explore.Refutable(claim) {
				options.Claims = append(options.Claims, claim)
			}
		}
		results, err := causal.Check(t.Context(), program, options)
		if err != nil {
			t.Fatal(err)
		}
		var proved []*syntax.Claim
		for _, r := range results {
			if outcomes[r.Outcome]++; r.Outcome == causal.Concrete {
				proved = append(proved, r.Claim)
			} else if r.Outcome == causal.Interfered && len(r.Chain) < 3 {
				t.Errorf("seed %d: the chain %v does not leave the block and come back", seed, r.Chain)
			}
		}
		bounds := explore.DefaultBounds()
		bounds.States = states
		report, err := explore.Search(t.Context(), program, explore.Options{Bounds: bounds, Claims: proved})
		if err != nil {
			t.Fatal(err)
		}
		refuted := report.Together != nil
		for _, r := range report.Claims {
			refuted = refuted || r.Counterexample != nil
		}
		if refuted {
			t.Fatalf("seed %d: a causal proof is refuted in\n%s", seed, program.Files[0].Text)
		}
	}
	if t.Log(outcomes); outcomes[causal.Concrete] == 0 || outcomes[causal.Interfered] == 0 {
		t.Error("the programs should have claims of both kinds")
	}
}
