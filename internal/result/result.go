// Package result holds what a check finds. Its types marshal to the JSON that
// the command prints, so their keys can never change.
package result

import (
	"cmp"
	"slices"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/config"
)

// Version is that of the JSON format.
const Version = 1

// A Result is the outcome for one or more programs.
type Result struct {
	Version   int        `json:"version"`
	Profile   string     `json:"profile"`
	Functions []Function `json:"functions"`
	Claims    []Claim    `json:"claims"`
	Findings  []Finding  `json:"findings"`
	// Ignored and Baselined count the findings that are left out.
	Ignored   int `json:"ignored,omitempty"`
	Baselined int `json:"baselined,omitempty"`
}

// New returns an empty result, none of whose lists is nil.
func New(profile string) *Result {
	return &Result{Version: Version, Profile: profile, Functions: []Function{}, Claims: []Claim{}, Findings: []Finding{}}
}

// A Location is a piece of source and where it starts.
type Location struct {
	File   string     `json:"file"`
	Line   int        `json:"line"`
	Column int        `json:"column"`
	Span   facts.Span `json:"-"`
}

// At returns the location of a span.
func At(span facts.Span) Location {
	p := span.Position()
	return Location{p.File, p.Line, p.Column, span}
}

// Compare orders locations by file, line and column.
func (l Location) Compare(other Location) int {
	return cmp.Or(cmp.Compare(l.File, other.File), cmp.Compare(l.Line, other.Line), cmp.Compare(l.Column, other.Column))
}

// A Function is a named function with a body.
type Function struct {
	Name string `json:"name"`
	Location
	Atomicity string `json:"atomicity"`
	Abrupt    string `json:"abrupt"` // the atomicity of the paths that leave by a break
	Pure      bool   `json:"pure"`

	Entity facts.Value `json:"-"`
}

// A Verdict says whether a claim holds.
type Verdict string

// The verdicts. Only a search of runs refutes.
const (
	Verified Verdict = "verified"
	Unproved Verdict = "unproved"
	Refuted  Verdict = "refuted"
)

// A Claim is something to prove, and whether it was proved.
type Claim struct {
	Kind     string `json:"kind"`
	Function string `json:"function"`
	Location
	Verdict  Verdict `json:"verdict"`
	Abstract bool    `json:"abstract"`

	Entity facts.Value `json:"-"`
}

// A Finding is one thing to tell the user.
type Finding struct {
	Rule     string          `json:"rule"`
	Severity config.Severity `json:"severity"`
	Function string          `json:"function"`
	Location
	// Message is a headline that stands alone.
	Message string    `json:"message"`
	Related []Related `json:"related"`
	Notes   []string  `json:"notes,omitempty"` // context
	Help    []string  `json:"help,omitempty"`  // repairs

	// Label stands under the finding's own source in text. Without one, that
	// source is shown only if no related place is.
	Label string `json:"-"`
	// Shown, if set, is what text prints in place of Related.
	Shown []Related `json:"-"`
	// Subject is the entity that the rules report the finding at.
	Subject facts.Value `json:"-"`
}

// A Role says how a place bears on a finding. The rules may name others.
type Role string

// The roles in a not-atomic finding, in their order.
const (
	Commit   Role = "commit"   // the step after which another thread may interfere
	Resume   Role = "resume"   // the later step that is no left mover
	Call     Role = "call"     // a call that leads to one of those
	Conflict Role = "conflict" // the other thread's access that made one of them a non-mover
)

// The roles in a stale-read finding, before its Conflict.
const (
	Read Role = "read" // the step that gave the value
	Gap  Role = "gap"  // where its lock is freed
)

// Related is another place that a finding is about.
type Related struct {
	Location
	Role    Role   `json:"role"`
	Message string `json:"message"`

	// AsNote makes text print "note: Message (FILE:LINE)" in place of the source.
	AsNote bool `json:"-"`
}

// Add takes in the result of another program. Call [Result.Sort] after the last.
func (r *Result) Add(other *Result) {
	r.Functions = append(r.Functions, other.Functions...)
	r.Claims = append(r.Claims, other.Claims...)
	r.Findings = append(r.Findings, other.Findings...)
	r.Ignored += other.Ignored
	r.Baselined += other.Baselined
}

// Sort puts every list in source order, whatever order an engine found it in.
func (r *Result) Sort() {
	slices.SortFunc(r.Functions, func(a, b Function) int {
		return cmp.Or(a.Compare(b.Location), cmp.Compare(a.Name, b.Name))
	})
	slices.SortFunc(r.Claims, func(a, b Claim) int {
		return cmp.Or(a.Compare(b.Location), cmp.Compare(a.Function, b.Function), cmp.Compare(a.Entity, b.Entity))
	})
	slices.SortFunc(r.Findings, func(a, b Finding) int {
		return cmp.Or(a.Compare(b.Location), cmp.Compare(a.Rule, b.Rule), cmp.Compare(a.Subject, b.Subject), cmp.Compare(a.Message, b.Message))
	})
}

// Count returns the number of findings of a severity.
func (r *Result) Count(severity config.Severity) int {
	count := 0
	for i := range r.Findings {
		if r.Findings[i].Severity == severity {
			count++
		}
	}
	return count
}
