package main

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/datalog"
	"github.com/atomvet/atomvet/internal/report"
	"github.com/atomvet/atomvet/internal/source"
)

const costliestShown = 15

// stats sums where the time went, over all programs. A nil *stats does nothing.
type stats struct {
	started time.Time
	phases  []string
	spent   map[string]time.Duration
	rules   map[datalog.Rule]datalog.RuleStats

	programs, lines, given, derived int
}

func newStats() *stats {
	return &stats{started: time.Now(), spent: map[string]time.Duration{}, rules: map[datalog.Rule]datalog.RuleStats{}}
}

// time starts a phase, and returns the function that ends it.
func (s *stats) time(phase string) func() {
	if s == nil {
		return func() {}
	}
	if !slices.Contains(s.phases, phase) {
		s.phases = append(s.phases, phase)
	}
	started := time.Now()
	return func() { s.spent[phase] += time.Since(started) }
}

// count adds all that has been evaluated for a program.
func (s *stats) count(a *analysis.Analysis) {
	if s == nil {
		return
	}
	s.programs++
	for _, file := range a.Files {
		s.lines += strings.Count(strings.TrimSuffix(file.Text, "\n"), "\n") + 1
	}
	costs := a.Stats()
	for _, r := range costs.Relations {
		if relation, err := a.Rules.Relation(r.Name); err == nil && !relation.Derived {
			s.given += r.Facts
		} else {
			s.derived += r.Facts
		}
	}
	for _, r := range costs.Rules {
		sum := s.rules[r.Rule]
		s.rules[r.Rule] = datalog.RuleStats{Rule: r.Rule, Facts: sum.Facts + r.Facts, Tried: sum.Tried + r.Tried, Time: sum.Time + r.Time}
	}
}

func (s *stats) write(w io.Writer) {
	if s == nil {
		return
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	fmt.Fprintf(w, "%s, %s, %d facts read, %d derived, %d MiB of memory\n",
		report.Count(s.programs, "program"), report.Count(s.lines, "line"), s.given, s.derived, memory.Sys>>20)
	for _, phase := range s.phases {
		fmt.Fprintf(w, "%9.3fs  %s\n", s.spent[phase].Seconds(), phase)
	}
	fmt.Fprintf(w, "%9.3fs  in all\n", time.Since(s.started).Seconds())
	costliest := slices.SortedFunc(maps.Values(s.rules), func(a, b datalog.RuleStats) int {
		return cmp.Or(cmp.Compare(b.Time, a.Time), cmp.Compare(b.Tried, a.Tried))
	})
	if len(costliest) > 0 {
		fmt.Fprintln(w, "costliest rules, with the time of all cores added up:")
	}
	for _, r := range costliest[:min(len(costliest), costliestShown)] {
		at := r.Rule.Position()
		fmt.Fprintf(w, "%9.3fs  %s (%s:%d), %s from %s\n",
			r.Time.Seconds(), r.Rule.Head, source.Printable(at.File), at.Line, report.Count(r.Facts, "fact"), report.Count(r.Tried, "row"))
	}
}
