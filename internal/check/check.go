// Package check reads a result off an analysis: its functions, its claims with
// their verdicts, and the findings that the profile and the source do not hide.
package check

import (
	"context"
	"slices"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/datalog"
	"github.com/atomvet/atomvet/internal/explain"
	"github.com/atomvet/atomvet/internal/result"
)

// Run evaluates what a check needs, and returns its result in source order.
func Run(ctx context.Context, a *analysis.Analysis) (*result.Result, error) {
	// Asked for together, they keep more cores busy.
	if err := a.Require(ctx, append([]string{"finding"}, verdictRelations...)...); err != nil {
		return nil, err
	}
	r, err := Verdicts(ctx, a)
	if err != nil {
		return nil, err
	}
	custom, err := customFindings(ctx, a)
	if err != nil {
		return nil, err
	}
	shown := ReportedFiles(a)
	ignores := newIgnorer(a.Ignores)
	hidden := func(f result.Finding) bool {
		return f.Severity == config.Off || !shown(f.Span) || ignores.hides(f)
	}
	for _, rule := range a.Profile.Reported(a.Language) {
		for row := range a.Match("finding", a.DB.Name(config.Name(rule)), datalog.Any, datalog.Any) {
			r.Findings = append(r.Findings, newFinding(a, rule, row[1], a.DB.Label(a.Enclosing(row[2]))))
		}
	}
	r.Findings = slices.DeleteFunc(r.Findings, hidden)
	r.Sort()
	if err := explain.Findings(ctx, a, r.Findings); err != nil {
		return nil, err
	}
	r.Findings = append(r.Findings, slices.DeleteFunc(custom, hidden)...)
	r.Ignored = len(ignores.hidden)
	if severity := a.Profile.Severity(result.BadIgnore, a.Language); severity != config.Off {
		r.Findings = append(r.Findings, slices.DeleteFunc(ignores.faults(severity), func(f result.Finding) bool { return !shown(f.Span) })...)
	}
	r.Sort()
	// Code that an extractor copies, such as a deferred call, can fail in each copy.
	r.Findings = slices.CompactFunc(r.Findings, func(a, b result.Finding) bool {
		return a.Location == b.Location && a.Rule == b.Rule && a.Message == b.Message
	})
	return r, nil
}

func newFinding(a *analysis.Analysis, rule string, subject facts.Value, function string) result.Finding {
	return result.Finding{
		Rule: rule, Severity: a.Profile.Severity(rule, a.Language), Function: function,
		Location: result.At(a.DB.Span(subject)), Subject: subject, Related: []result.Related{},
	}
}

// ReportedFiles returns a test of whether a span is in a file to report on.
// Paths choose among CAP programs before they are read, and among Go files here.
func ReportedFiles(a *analysis.Analysis) func(facts.Span) bool {
	reported := map[*facts.File]bool{nil: true}
	for _, file := range a.Files {
		reported[file] = a.Language == config.CAP || a.Profile.Covers(file.Name)
	}
	return func(span facts.Span) bool { return reported[span.File] }
}
