package explore

import (
	"slices"

	"github.com/atomvet/atomvet/internal/cap/machine"
	"github.com/atomvet/atomvet/internal/cap/syntax"
)

// try searches the runs of one client for outcomes that break the claims of
// results. Each of its searches may spend limit.
func (x *explorer) try(client machine.Client, results []*Result, limit int, assertions bool) {
	x.machine.Load(client)
	x.totals.Clients++
	runs := x.allRuns(limit, assertions)
	if runs.cut != "" {
		x.cutShort(results, runs.cut)
	}
	claims := make([]*syntax.Claim, len(results))
	for i, r := range results {
		claims[i], r.Ends = r.Claim, r.Ends || len(runs.outcomes) > 0
	}
	if assertions {
		x.noteFailures(client, runs, claims, limit)
	}
	if len(results) == 0 || len(runs.outcomes) == 0 {
		return
	}
	// What can happen with all of them uninterrupted can happen with each.
	if x.search(x.serial, goal{serial: append(claims, x.Reduce...), wanted: runs, limit: limit}).foundAll {
		return
	}
	for _, r := range results {
		var cut string
		if r.Counterexample, cut = x.refute(client, runs, []*syntax.Claim{r.Claim}, limit); cut != "" {
			x.cutShort([]*Result{r}, cut)
		}
		if together := x.report.Together; r.Counterexample != nil && together != nil && slices.Contains(together.Claims, r.Claim) {
			x.report.Together = nil // this says more
		}
	}
	before := len(x.open)
	x.open = slices.DeleteFunc(x.open, func(r *Result) bool { return r.Counterexample != nil })
	if len(x.open) == before && len(claims) > 1 && x.report.Together == nil {
		x.report.Together = x.refuteTogether(client, runs, claims, limit)
	}
}

// allRuns searches with nothing uninterrupted but the claims to reduce.
func (x *explorer) allRuns(limit int, assertions bool) *runs {
	for {
		found := x.search(x.free, goal{serial: x.Reduce, limit: limit})
		if assertions && len(found.stuck) > 0 {
			// Such a claim could hide an assertion that fails after its commit.
			x.report.NotReduced = append(x.report.NotReduced, found.stuck...)
			x.Reduce = slices.DeleteFunc(slices.Clone(x.Reduce), func(c *syntax.Claim) bool { return slices.Contains(found.stuck, c) })
			continue
		}
		if found.cut == outOfStates {
			x.sample(found, limit/4)
		}
		return found
	}
}

// refute looks for an outcome of runs that needs one of claims to be interrupted.
func (x *explorer) refute(client machine.Client, runs *runs, claims []*syntax.Claim, limit int) (found *Counterexample, cut string) {
	serial := x.search(x.serial, goal{serial: claims, wanted: runs, limit: limit})
	if serial.foundAll {
		return nil, ""
	}
	if serial.cut != "" {
		return nil, serial.cut
	}
	first := slices.IndexFunc(runs.outcomes, func(o ending) bool { return !serial.has[o.outcome] })
	trace := x.trace(client, runs, runs.outcomes[first])
	return &Counterexample{Claims: claims, Trace: trace, Nearest: x.nearest(serial, trace.Outcome), Serial: len(serial.outcomes)}, ""
}

// refuteTogether refutes a set of claims, and then drops those that it can spare.
func (x *explorer) refuteTogether(client machine.Client, runs *runs, claims []*syntax.Claim, limit int) *Counterexample {
	found, _ := x.refute(client, runs, claims, limit)
	for i := len(claims) - 1; i >= 0 && found != nil; i-- {
		if fewer, _ := x.refute(client, runs, slices.Delete(slices.Clone(found.Claims), i, i+1), limit); fewer != nil {
			found = fewer
		}
	}
	return found
}

// nearest returns the outcome of serial that has the most in common with another.
func (x *explorer) nearest(serial *runs, to []machine.Binding) (best []machine.Binding) {
	const mostCompared = 1000
	wanted := make(map[machine.Binding]bool, len(to))
	for _, b := range to {
		wanted[b] = true
	}
	var least int
	for i, o := range serial.outcomes[:min(len(serial.outcomes), mostCompared)] {
		x.machine.Decode(&x.state, serial.states.State(o.state))
		outcome, distance := x.machine.Describer(&x.state).Outcome(), len(to)
		for _, b := range outcome {
			if wanted[b] {
				distance--
			} else {
				distance++
			}
		}
		if i == 0 || distance < least {
			best, least = outcome, distance
		}
	}
	return best
}

func (x *explorer) noteFailures(client machine.Client, runs *runs, claims []*syntax.Claim, limit int) {
	if len(runs.failures) == 0 {
		return
	}
	var needsInterleaving bool
	if len(claims) > 0 {
		serial := x.search(x.serial, goal{serial: claims, limit: limit})
		needsInterleaving = serial.cut == "" && len(serial.failures) == 0 && len(serial.stuck) == 0
	}
	for _, failed := range runs.failures {
		i := slices.IndexFunc(x.report.Failures, func(f *Failure) bool { return f.Halt.At == failed.assertion })
		if i < 0 {
			x.report.Failures = append(x.report.Failures, &Failure{x.trace(client, runs, failed), needsInterleaving})
		} else if needsInterleaving && !x.report.Failures[i].NeedsInterleaving {
			x.report.Failures[i] = &Failure{x.trace(client, runs, failed), true}
		}
	}
}

func (x *explorer) trace(client machine.Client, runs *runs, end ending) *Trace {
	schedule := x.schedule(runs, end)
	x.uninterrupt(nil)
	p := newPlayer(x.machine, client, true)
	for _, move := range schedule {
		p.step(move)
	}
	return p.finish()
}
