package check

import (
	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/result"
)

// An ignorer applies "atomvet:ignore" comments, and keeps track of which are of use.
type ignorer struct {
	all    []analysis.Ignore
	used   []bool
	byFile map[*facts.File][]int
	hidden map[hiddenFinding]bool // copies of one piece of code count once
}

type hiddenFinding struct {
	rule string
	span facts.Span
}

func newIgnorer(all []analysis.Ignore) *ignorer {
	g := &ignorer{all, make([]bool, len(all)), map[*facts.File][]int{}, map[hiddenFinding]bool{}}
	for i, ignore := range all {
		if ignore.Reason != "" {
			g.byFile[ignore.Covers.File] = append(g.byFile[ignore.Covers.File], i)
		}
	}
	return g
}

func (g *ignorer) hides(f result.Finding) bool {
	span, hidden := f.Span, false
	for _, i := range g.byFile[span.File] {
		if covers := g.all[i].Covers; covers.Start <= span.Start && span.Start < covers.End {
			g.used[i], g.hidden[hiddenFinding{f.Rule, span}], hidden = true, true, true
		}
	}
	return hidden
}

// faults reports the comments that have hidden nothing so far.
func (g *ignorer) faults(severity config.Severity) []result.Finding {
	var findings []result.Finding
	for i, ignore := range g.all {
		f := result.Finding{Rule: result.BadIgnore, Severity: severity, Location: result.At(ignore.Comment), Related: []result.Related{}}
		switch {
		case g.used[i]:
			continue
		case ignore.Reason == "":
			f.Message = "atomvet:ignore gives no reason, so it hides nothing"
			f.Help = []string{"say why the finding is acceptable: atomvet:ignore REASON"}
		default:
			f.Message = "atomvet:ignore hides nothing"
			f.Help = []string{"remove it, or move it to the line or the function that a finding is reported at"}
		}
		findings = append(findings, f)
	}
	return findings
}
