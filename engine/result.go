package engine

import (
	"slices"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/result"
)

// A Result is the outcome of a check. Its lists are in source order, and its
// words are those of the command's JSON.
type Result struct {
	Functions []Function
	Claims    []Claim
	Findings  []Finding
}

// Failed reports whether a finding is an error, for which the command exits 1.
func (r *Result) Failed() bool {
	return slices.ContainsFunc(r.Findings, func(f Finding) bool { return f.Severity == string(config.Error) })
}

// A Function is a named function with a body, and what is inferred of it.
type Function struct {
	Position facts.Position
	Name     string
	// Atomicity is bottom, both-mover, left-mover, right-mover, atomic or compound.
	Atomicity string
	// Abrupt is the atomicity of the paths that leave the function by a break.
	Abrupt string
	Pure   bool
}

// A Claim is an annotation to prove, and whether it was proved.
type Claim struct {
	Position facts.Position
	Kind     string // atomic, pure, or the name of a mover
	Function string
	Verified bool
	// Abstract is true if the proof rests on a pure block or an unstable variable.
	Abstract bool
}

// A Finding is something to tell the program's author.
type Finding struct {
	Position facts.Position
	Rule     string // as in "not-atomic"
	Severity string // error, warning or note
	Function string
	Message  string
	Related  []Related
	Notes    []string // context
	Help     []string // repairs
}

// Related is another place that a finding is about.
type Related struct {
	Position facts.Position
	Role     string // as in "commit", "resume", "call" and "conflict"
	Message  string
}

func newResult(from *result.Result) *Result {
	r := &Result{}
	for _, f := range from.Functions {
		r.Functions = append(r.Functions, Function{f.Span.Position(), f.Name, f.Atomicity, f.Abrupt, f.Pure})
	}
	for _, c := range from.Claims {
		r.Claims = append(r.Claims, Claim{c.Span.Position(), c.Kind, c.Function, c.Verdict == result.Verified, c.Abstract})
	}
	for _, f := range from.Findings {
		var related []Related
		for _, other := range f.Related {
			related = append(related, Related{other.Span.Position(), string(other.Role), other.Message})
		}
		r.Findings = append(r.Findings, Finding{f.Span.Position(), f.Rule, string(f.Severity), f.Function, f.Message, related, f.Notes, f.Help})
	}
	return r
}
