package datalog

import (
	"cmp"
	"slices"
	"time"
)

// Stats say where the time went, the costliest rule first. Times add up the work of
// all cores, and are zero under the Mangle engine.
type Stats struct {
	Relations []RelationStats // those evaluated
	Rules     []RuleStats     // their rules
}

// RelationStats count a relation's facts, given and derived.
type RelationStats struct {
	Name  string
	Facts int
}

// RuleStats give a rule's time and the facts that it was the first to derive.
type RuleStats struct {
	Rule  Rule
	Facts int
	Tried int // rows that its joins went through: a cost that is the same at every run
	Time  time.Duration
}

// Stats reports on all that has been evaluated so far.
func (m *Model) Stats() Stats {
	var stats Stats
	for _, r := range m.program.Relations {
		t := m.engine.Table(r)
		if t == nil {
			continue
		}
		for _, rule := range r.Rules {
			cost := m.indexed.Cost(rule)
			stats.Rules = append(stats.Rules, RuleStats{written(rule), cost.Facts, cost.Tried, cost.Time})
		}
		stats.Relations = append(stats.Relations, RelationStats{r.Name, int(t.Len())})
	}
	slices.SortStableFunc(stats.Rules, func(a, b RuleStats) int { return cmp.Compare(b.Time, a.Time) })
	return stats
}
