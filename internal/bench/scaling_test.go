package bench_test

import (
	"os/exec"
	"slices"
	"testing"

	"github.com/atomvet/atomvet/internal/bench"
	"github.com/atomvet/atomvet/internal/datalog"
)

// Rows are counted, not seconds, so the result is the same on every machine.
func TestEveryRuleIsLinear(t *testing.T) {
	const lines, factor = 1500, 8
	for _, shape := range slices.Concat(bench.Shapes, bench.Awkward) {
		t.Run(shape.Name, func(t *testing.T) {
			t.Parallel()
			small, large := ruleCosts(t, shape.Generate(lines)), ruleCosts(t, shape.Generate(factor*lines))
			for rule, cost := range large {
				// The allowance is for another plan that is linear too.
				if cost > 2*factor*small[rule]+8*factor*lines {
					t.Errorf("%d rows for %d lines, but %d for %d, in\n%s", small[rule], lines, cost, factor*lines, rule)
				}
			}
		})
	}
}

func ruleCosts(t *testing.T, text string) map[string]int {
	t.Helper()
	a, _, err := bench.Check(t.Context(), text)
	if err != nil {
		t.Fatal(err)
	}
	costs := map[string]int{}
	for _, stats := range a.Stats().Rules {
		costs[stats.Rule.Text()] = stats.Tried
	}
	return costs
}

func TestShapesHaveTheirVerdicts(t *testing.T) {
	// With few lines each shape has one unit.
	unproved := map[string]int{"chain": 1, "cycle": 1, "huge": 1, "mix": 2}
	for _, shape := range bench.Shapes {
		a, _, err := bench.Check(t.Context(), shape.Generate(1))
		if err != nil {
			t.Fatal(err)
		}
		got := 0
		for range a.Match("verdict", datalog.Any, a.DB.Name("/unproved")) {
			got++
		}
		if got != unproved[shape.Name] {
			t.Errorf("%s has %d unproved claims, want %d", shape.Name, got, unproved[shape.Name])
		}
	}
}

func TestGringoGivesTheSameFacts(t *testing.T) {
	if _, err := exec.LookPath("gringo"); err != nil {
		t.Skip("gringo is not installed")
	}
	workloads := []*bench.Workload{bench.FoldWorkload(100)}
	for _, shape := range bench.Shapes {
		w, err := bench.CheckWorkload(t.Context(), shape.Generate(1000))
		if err != nil {
			t.Fatal(err)
		}
		workloads = append(workloads, w)
	}
	for _, w := range workloads {
		if _, err := w.AgainstGringo(t.Context(), t.TempDir()); err != nil {
			t.Error(err)
		}
	}
}
