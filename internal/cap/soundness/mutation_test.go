package soundness

import (
	"flag"
	"path/filepath"
	"testing"

	"github.com/atomvet/atomvet/internal/cap/generate"
	"github.com/atomvet/atomvet/internal/source"
)

var (
	allMutants = flag.Bool("all-mutants", false, "try every mutant, not a sample of the plainer kinds")
	mutate     = flag.String("mutate", "nonblocking", "the folder of testdata whose programs are mutated")
)

// sampled are the numerous kinds of mutant, of which a quick run tries one in ten.
var sampled = map[generate.Mutation]bool{
	generate.ChangeName: true, generate.ChangeNumber: true, generate.RepeatStep: true, generate.AddWriter: true,
	generate.DropStatement: true, generate.NegateTest: true, generate.Unwrap: true, generate.ChangeJump: true,
}

func TestNoMutantIsBothVerifiedAndRefuted(t *testing.T) {
	paths, err := filepath.Glob("../../../testdata/" + *mutate + "/*.cap")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no programs: %v", err)
	}
	o := newOracle(t, "default")
	var total tally
	var skipped int
	for _, path := range paths {
		file, err := source.Load(path)
		if err != nil {
			t.Fatal(err)
		}
		original := o.verdicts(file.Text)
		if len(original.concrete) == 0 && !*allMutants {
			continue
		}
		for mutation, mutant := range generate.Mutants(original.program) {
			if sampled[mutation] && !*allMutants {
				if skipped++; skipped%10 != 0 {
					continue
				}
			}
			v := o.verdicts(mutant.Files[0].Text)
			if o.unsound(v) != "" {
				o.fail(filepath.Base(path)+", "+string(mutation), v.program, o.unsound)
			}
			total.add(o, v)
		}
	}
	if t.Log(total); total.refuted == 0 || total.concrete == 0 {
		t.Error("the mutants should include both broken and provable ones")
	}
}
