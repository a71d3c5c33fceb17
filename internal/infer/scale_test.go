package infer_test

import (
	"strings"
	"testing"

	"github.com/atomvet/atomvet/internal/bench"
)

// Rows tried stand for time, without a clock.
func TestEveryRuleIsLinear(t *testing.T) {
	const lines, factor = 600, 8
	costs := func(t *testing.T, text string) map[string]int {
		t.Helper()
		a := analyse(t, "default", strip(t, text))
		err := a.Require(t.Context(), "inferred_guard", "stray_access", "inferred_requires", "inferred_pure", "coordinates",
			"gap", "split_step", "unstable_candidate", "pure_candidate")
		if err != nil {
			t.Fatal(err)
		}
		costs := map[string]int{}
		for _, stats := range a.Stats().Rules {
			if strings.HasPrefix(stats.Rule.Position().File, "rules/infer_") {
				costs[stats.Rule.Text()] = stats.Tried
			}
		}
		if len(costs) == 0 {
			t.Fatal("no rule of inference ran")
		}
		return costs
	}
	for _, shape := range bench.Shapes {
		t.Run(shape.Name, func(t *testing.T) {
			t.Parallel()
			small := costs(t, shape.Generate(lines))
			for rule, cost := range costs(t, shape.Generate(factor*lines)) {
				if cost > 2*factor*small[rule]+8*factor*lines {
					t.Errorf("%d rows for %d lines, but %d for %d, in\n%s", small[rule], lines, cost, factor*lines, rule)
				}
			}
		})
	}
}
