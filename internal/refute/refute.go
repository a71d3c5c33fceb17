// Package refute sets what a search of interleavings finds beside the verdicts
// of the rules, and writes both, and single runs, as text and JSON.
package refute

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/cap/explore"
	"github.com/atomvet/atomvet/internal/cap/syntax"
	"github.com/atomvet/atomvet/internal/check"
	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/result"
)

// Options steer the exploration of one program.
type Options struct {
	explore.Bounds
	// Reduce trusts the concretely verified claims and runs them as single steps.
	Reduce   bool
	Progress func(explore.Totals)
}

// verifiedShare is the part of the budget that an open program's verified claims get on top.
const verifiedShare = 4

type exploration struct {
	*Result
	program *syntax.Program
	claims  map[*syntax.Claim]*Claim
	search  Search
}

// Explore searches a CAP program. If ctx is cancelled during the search, it
// returns what was found until then.
func Explore(ctx context.Context, a *analysis.Analysis, options Options) (*Result, error) {
	verdicts, err := check.Verdicts(ctx, a)
	if err != nil {
		return nil, err
	}
	x := &exploration{Result: New(verdicts.Profile), program: a.CAP, claims: map[*syntax.Claim]*Claim{}}
	x.Functions, x.search = verdicts.Functions, Search{File: a.Name, Open: !a.CAP.Closed}
	first, second := x.plan(verdicts.Claims, a.ClaimsInTree(), options)
	for _, pass := range []explore.Options{first, second} {
		if len(pass.Claims) == 0 && !pass.Assertions {
			continue
		}
		report, err := explore.Search(ctx, a.CAP, pass)
		if err != nil {
			return nil, err
		}
		x.take(report)
	}
	x.Searches = append(x.Searches, x.search)
	return x.Result, nil
}

// plan divides the claims between two searches, so that in an open program the
// verified ones take none of the budget of those that are more likely broken.
func (x *exploration) plan(claims []result.Claim, inTree map[facts.Value]*syntax.Claim, options Options) (first, second explore.Options) {
	first = explore.Options{Bounds: options.Bounds, Assertions: true, Progress: options.Progress}
	second = explore.Options{Bounds: options.Bounds, Progress: options.Progress}
	second.States = max(1, second.States/verifiedShare)
	for _, verdict := range claims {
		c := &Claim{Claim: verdict}
		x.Claims = append(x.Claims, c)
		claim := inTree[verdict.Entity]
		x.claims[claim] = c
		switch verified := c.Verdict == result.Verified; {
		case claim == nil:
			c.Search, c.Reason = Skipped, "only functions and atomic statements can be searched"
		case !explore.Refutable(claim):
			c.Search, c.Reason = Skipped, "a pure claim does not say that its code is atomic"
		case options.Reduce && verified && !c.Abstract:
			c.Search, first.Reduce = Reduced, append(first.Reduce, claim)
		case verified && !x.program.Closed:
			second.Claims = append(second.Claims, claim)
		default:
			first.Claims = append(first.Claims, claim)
		}
	}
	return first, second
}

func (x *exploration) take(report *explore.Report) {
	x.search.add(report)
	for _, r := range report.Claims {
		x.judge(x.claims[r.Claim], r, report)
	}
	for _, claim := range report.NotReduced {
		x.claims[claim].Search, x.claims[claim].Reason = Skipped, "it may not finish once it has committed, so it was interleaved like other code"
	}
	if found := report.Together; found != nil && !slices.ContainsFunc(found.Claims, func(c *syntax.Claim) bool { return x.claims[c].Abstract }) {
		var names []string
		for _, claim := range found.Claims {
			names = append(names, fmt.Sprintf("%s (line %d)", x.subject(claim), x.claims[claim].Line))
		}
		f := x.addFinding("not-atomic", x.claims[found.Claims[0]].Location, x.claims[found.Claims[0]].Function, x.counterexample(found))
		f.Message = strings.Join(names, " and ") + " are not atomic together"
		f.Notes = []string{"none is refuted alone, but no run in which all are uninterrupted ends like this one"}
	}
	for _, failure := range report.Failures {
		at := failure.Halt.At.Span()
		f := x.addFinding("assertion-fails", result.At(at), enclosingName(x.program, at), NewRun(x.program, failure.Trace))
		f.Message = "this assertion can fail"
		if failure.NeedsInterleaving {
			f.Notes = []string{"it fails only if a claim is interrupted"}
		}
	}
}

func (x *exploration) judge(c *Claim, r *explore.Result, report *explore.Report) {
	switch {
	case r.Skipped != "":
		c.Search, c.Reason = Skipped, r.Skipped
	case r.Counterexample != nil && c.Abstract:
		c.Search, c.Run = Differs, x.counterexample(r.Counterexample)
	case r.Counterexample != nil:
		x.refuted(c, r)
	case r.Cut != "":
		c.Search, c.Reason = CutShort, r.Cut
		if report.AllClientsUpTo > 0 {
			c.Reason += fmt.Sprintf(", after every client of up to %d calls", report.AllClientsUpTo)
		}
	case !r.Ends:
		c.Search, c.Reason = Complete, "no run comes to an end, so there is no outcome to compare"
	default:
		c.Search = Complete
	}
}

func (x *exploration) refuted(c *Claim, r *explore.Result) {
	rule, what := "not-atomic", "is not atomic"
	if r.Claim.Kind != syntax.Atomic {
		rule, what = "wrong-mover", "is no "+c.Kind+", and not even atomic"
	}
	c.Run = x.counterexample(r.Counterexample)
	f := x.addFinding(rule, c.Location, c.Function, c.Run)
	f.Message = x.subject(r.Claim) + " " + what + ": this run ends as no uninterrupted one does"
	if c.Verdict == result.Verified {
		f.Notes = []string{"the claim was verified, so either a @safe tag that it trusts is wrong, or atomvet is"}
	}
	c.Verdict, c.Search, c.Schedule = result.Refuted, Found, c.Run.Schedule
}

func (x *exploration) subject(claim *syntax.Claim) string {
	if claim.Stmt != nil {
		return "a block in " + x.claims[claim].Function
	}
	return x.claims[claim].Function
}

func (x *exploration) counterexample(found *explore.Counterexample) *Run {
	run := NewRun(x.program, found.Trace)
	run.Differences, run.NoSerialRun = differences(found.Outcome, found.Nearest), found.Serial == 0
	if run.NoSerialRun {
		run.Differences = nil
	}
	return run
}

func (x *exploration) addFinding(rule string, at result.Location, function string, run *Run) *Finding {
	f := &Finding{result.Finding{Rule: rule, Severity: config.Error, Function: function, Location: at, Related: []result.Related{}}, run}
	x.Findings = append(x.Findings, f)
	return f
}

func enclosingName(program *syntax.Program, at facts.Span) string {
	for _, f := range program.Funcs {
		if s := f.Span(); f.Name != "" && s.File == at.File && s.Start <= at.Start && at.End <= s.End {
			return f.Name
		}
	}
	return ""
}
