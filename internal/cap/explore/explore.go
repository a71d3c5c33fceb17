// Package explore searches the interleavings of a CAP program, with real
// values, for a run that breaks a claim or fails an assertion.
//
// A claim is refuted by an outcome (the shared state and the results, once
// every thread has ended) that no run has in which the claim is uninterrupted.
// So a refutation needs one interleaved run, and a complete search of the
// uninterrupted ones. Finding none proves nothing beyond the bounds.
//
// The package does not look at the rules or at their verdicts.
package explore

import (
	"context"
	"slices"

	"github.com/atomvet/atomvet/internal/cap/machine"
	"github.com/atomvet/atomvet/internal/cap/syntax"
)

// Bounds limit a search.
type Bounds struct {
	Threads int     // of a made-up client
	Calls   int     // in each of its threads
	Values  []int64 // for its int arguments
	// States is the budget of the whole search. A state that is very large or
	// takes long to reach counts as several.
	States int
	machine.Limits
}

// DefaultBounds returns bounds under which a search takes a few seconds at most.
func DefaultBounds() Bounds {
	return Bounds{Threads: 3, Calls: 3, Values: []int64{1, 0, 2}, States: 1_000_000, Limits: machine.Limits{Depth: 100, Forks: 16}}
}

// Options say what to look for.
type Options struct {
	Bounds
	// Claims are to be refuted, alone or together. Each must be [Refutable].
	Claims []*syntax.Claim
	// Assertions asks for runs that fail an assertion.
	Assertions bool
	// Reduce lists claims known to hold. They run as single steps, except those
	// that turn out not always to finish once they have changed something.
	Reduce []*syntax.Claim
	// Progress, if not nil, is called often with the totals so far.
	Progress func(Totals)
}

// Totals measure a search.
type Totals struct {
	Clients int `json:"clients"`
	States  int `json:"states"`
	// Compared counts those of the States that belong to the uninterrupted runs.
	Compared int `json:"compared"`
}

// A Report is the result of a search.
type Report struct {
	Totals
	Claims []*Result // in the order of Options.Claims
	// Together breaks several claims at once, and none of them alone. It may be nil.
	Together *Counterexample
	Failures []*Failure // one for each assertion that can fail
	// NotReduced lists those of Options.Reduce that do not always finish.
	NotReduced []*syntax.Claim
	// Cut says why some run was not followed to its end, or is "".
	Cut string
	// AllClientsUpTo is the number of calls up to which every made-up client was searched in full.
	AllClientsUpTo int
}

// A Result is what a search found out about one claim.
type Result struct {
	Claim          *syntax.Claim
	Counterexample *Counterexample // nil unless it is refuted
	Skipped        string          // why it was not searched, or ""
	Cut            string          // why its search is not complete within the bounds, or ""
	Ends           bool            // some run of a client that may reach it came to an end
}

// A Counterexample is a run whose outcome needs a claim to be interrupted.
type Counterexample struct {
	Claims []*syntax.Claim
	*Trace
	// Nearest is the most alike of the outcomes of uninterrupted runs.
	Nearest []machine.Binding
	// Serial counts those outcomes. If it is 0, no such run ends.
	Serial int
}

// A Failure is a run that ends in a failed assertion.
type Failure struct {
	*Trace
	// NeedsInterleaving is set if, with this client, no assertion fails when
	// Options.Claims are uninterrupted, and each always finishes once committed.
	NeedsInterleaving bool
}

// Refutable reports whether a claim says that its code is as if uninterrupted.
// A pure claim says nothing about the paths that leave abruptly.
func Refutable(claim *syntax.Claim) bool { return claim.Kind != syntax.Pure }

// An explorer holds one search of one program.
type explorer struct {
	Options
	*searcher
	reach  *reach
	report *Report
	open   []*Result // neither refuted nor skipped
}

// Search explores a program. If ctx is cancelled it returns what it has found.
func Search(ctx context.Context, program *syntax.Program, options Options) (*Report, error) {
	m, err := machine.New(program, options.Limits)
	if err != nil {
		return nil, err
	}
	x := &explorer{Options: options, reach: newReach(program), report: &Report{}}
	x.searcher = newSearcher(m, func() bool {
		if x.Progress != nil {
			x.Progress(x.totals)
		}
		return ctx.Err() != nil
	})
	for _, claim := range options.Claims {
		result := &Result{Claim: claim}
		x.report.Claims = append(x.report.Claims, result)
		if f := x.reach.external(claim); f != nil {
			result.Skipped = "it reaches the external function " + f.Name
		} else {
			x.open = append(x.open, result)
		}
	}
	if program.Closed {
		x.closedProgram()
	} else {
		x.openProgram()
	}
	if x.stopped {
		x.cutShort(x.open, interrupted)
	}
	x.report.Totals = x.totals
	return x.report, nil
}

// closedProgram searches the program's own threads, and then each function
// that nothing calls as one more thread, for the claims that only it reaches.
func (x *explorer) closedProgram() {
	live := x.reach.ofThreads()
	if results := x.among(live.reaches); len(results) > 0 || x.Assertions && live.asserts {
		x.try(nil, results, x.States, x.Assertions)
	}
	x.open = x.among(func(claim *syntax.Claim) bool { return !live.reaches(claim) })
	uncalled := x.reach.uncalled()
	x.skipUnreached(uncalled)
	calls, complete := x.variants(uncalled)
	if !complete {
		x.cutShort(x.open, tooManyArguments)
	}
	end := x.spent() + x.States
	for _, call := range calls {
		if results := x.among(x.reach.ofFunc(call.Func).reaches); len(results) > 0 && !x.stopped {
			x.try(machine.Client{{call}}, results, (end-x.spent())/2, false)
		}
	}
}

func (x *explorer) skipUnreached(entries []*syntax.Func) {
	reached := x.reach.of(appendNodes(appendNodes(nil, entries), x.machine.Program().ThreadSetup)).claims
	x.open = slices.DeleteFunc(x.open, func(r *Result) bool {
		if !reached[r.Claim] {
			r.Skipped = "no thread and no client can reach it"
		}
		return !reached[r.Claim]
	})
}

func (x *explorer) among(selected func(*syntax.Claim) bool) (results []*Result) {
	for _, r := range x.open {
		if selected(r.Claim) {
			results = append(results, r)
		}
	}
	return results
}

func (x *explorer) cutShort(results []*Result, why string) {
	if x.report.Cut == "" || why == interrupted {
		x.report.Cut = why
	}
	for _, r := range results {
		if r.Counterexample == nil && (r.Cut == "" || why == interrupted) {
			r.Cut = why
		}
	}
}
