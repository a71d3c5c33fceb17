package refute

import (
	"cmp"
	"slices"

	"github.com/atomvet/atomvet/internal/cap/explore"
	"github.com/atomvet/atomvet/internal/result"
)

// A Result is the JSON of a check with what the searches add. Its keys can never change.
type Result struct {
	Version   int               `json:"version"`
	Profile   string            `json:"profile"`
	Functions []result.Function `json:"functions"`
	Claims    []*Claim          `json:"claims"`
	Findings  []*Finding        `json:"findings"`
	Searches  []Search          `json:"searches"` // one for each program
}

// New returns an empty result, none of whose lists is nil.
func New(profile string) *Result {
	return &Result{result.Version, profile, []result.Function{}, []*Claim{}, []*Finding{}, []Search{}}
}

// A Status says how the search of a claim went.
type Status string

// The statuses.
const (
	Found    Status = "found"     // a run refutes it
	Differs  Status = "differs"   // a run differs, as an abstract proof allows
	Complete Status = "complete"  // no run within the bounds refutes it
	CutShort Status = "cut-short" // none of those tried does
	Skipped  Status = "skipped"
	Reduced  Status = "reduced" // it was trusted, and run as one step
)

// A Claim is a verdict and its search.
type Claim struct {
	result.Claim
	Search   Status   `json:"search"`
	Reason   string   `json:"reason,omitempty"`
	Schedule []string `json:"schedule,omitempty"` // if it is refuted
	Run      *Run     `json:"run,omitempty"`
}

// A Finding is shown by a run.
type Finding struct {
	result.Finding
	Run *Run `json:"run"`
}

// A Search measures the work on one program.
type Search struct {
	File string `json:"file"`
	Open bool   `json:"open"`
	explore.Totals
	CutShort string `json:"cut_short,omitempty"` // why
}

func (s *Search) add(report *explore.Report) {
	s.Clients += report.Clients
	s.States += report.States
	s.Compared += report.Compared
	s.CutShort = cmp.Or(s.CutShort, report.Cut)
}

// Add takes in the result of another program. Call [Result.Sort] after the last.
func (r *Result) Add(other *Result) {
	r.Functions = append(r.Functions, other.Functions...)
	r.Claims = append(r.Claims, other.Claims...)
	r.Findings = append(r.Findings, other.Findings...)
	r.Searches = append(r.Searches, other.Searches...)
}

// Sort puts the lists in source order.
func (r *Result) Sort() {
	slices.SortStableFunc(r.Functions, func(a, b result.Function) int { return a.Compare(b.Location) })
	slices.SortStableFunc(r.Claims, func(a, b *Claim) int { return a.Compare(b.Location) })
	slices.SortStableFunc(r.Findings, func(a, b *Finding) int { return a.Compare(b.Location) })
}
