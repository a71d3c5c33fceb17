// Package causal decides causal atomicity for closed programs, after Farzan and
// Madhusudan, and Lerner and Grossman, "Purifying Causal Atomicity".
//
// A block is causally atomic if no event of another thread is causally after
// one of its events and before another. The search runs the program with its
// numbers ignored and colours what depends on the block: the block marks what
// it touches blue, a thread that conflicts with a coloured mark turns yellow
// and marks yellow, and a block that conflicts with a yellow mark has failed.
//
// The paper's net has a place for each variable and lock. Here the markings are
// states of the machine, so calls, objects and function values need no more.
package causal

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/cap/machine"
	"github.com/atomvet/atomvet/internal/cap/stateset"
	"github.com/atomvet/atomvet/internal/cap/syntax"
)

// An Outcome is what the search says of a claim.
type Outcome string

// The outcomes. Only the first two are proofs.
const (
	Concrete      Outcome = "concrete"
	Abstract      Outcome = "abstract" // with pure blocks skipped or unstable accesses ignored
	Interfered    Outcome = "interfered"
	Recursion     Outcome = "recursion"
	UnboundedFork Outcome = "unbounded_fork"
	Budget        Outcome = "budget"
	External      Outcome = "external"  // an external function's result is used as an object
	Unreached     Outcome = "unreached" // no thread runs the claim
)

// mostForks is where the forks of one run are taken to have no bound.
const mostForks = 32

// Options say what to search, and what an abstract proof may assume.
type Options struct {
	Claims   []*syntax.Claim
	Pure     map[*syntax.Claim]bool // the blocks that are known to be pure
	Unstable map[*syntax.Var]bool
	// Trusted gives the atomicity of the external functions that are not compound.
	Trusted map[*syntax.Func]syntax.ModifierKind
	States  int // the budget of each claim
}

// A Result is the outcome for one claim.
type Result struct {
	Claim   *syntax.Claim
	Outcome Outcome
	// Chain leaves the block and comes back, if it is Interfered.
	Chain []Link
	// Assumed lists the blocks, variables and external functions that a proof rests on.
	Assumed []Link
}

// A Link is a place in the source, and words about it.
type Link struct {
	At   facts.Span
	Text string
}

// A pair is a claim as one thread runs it.
type pair struct {
	claim   *syntax.Claim
	lineage int32
}

type checker struct {
	Options
	stopped func() bool
	machine *machine.Machine
	states  *stateset.Set
	budget  int

	// proved holds the pairs that run as single steps in later searches. Blocks
	// that each pass alone need not be serial together.
	proved map[pair]Outcome

	state, next machine.State
	moves       []machine.Move
}

// Check searches each claim of a closed program, in the order given.
func Check(ctx context.Context, program *syntax.Program, options Options) ([]Result, error) {
	m, err := machine.NewIgnoringValues(program, machine.Limits{Depth: syntax.MaxNesting, Forks: mostForks})
	if err != nil {
		return nil, err
	}
	m.Record = true
	c := &checker{Options: options, stopped: func() bool { return ctx.Err() != nil }, machine: m, states: stateset.New(), proved: map[pair]Outcome{}}
	runners, cut := c.survey()
	results := make([]Result, len(options.Claims))
	for i, claim := range options.Claims {
		if results[i] = (Result{Claim: claim, Outcome: cut}); cut == "" {
			results[i] = c.check(claim, slices.Sorted(maps.Keys(runners[claim])))
		}
	}
	return results, ctx.Err()
}

func (c *checker) check(claim *syntax.Claim, lineages []int32) Result {
	result := Result{Claim: claim, Outcome: Concrete}
	if len(lineages) == 0 {
		result.Outcome = Unreached
	}
	c.budget = c.States
	assumed := map[Link]bool{}
	for _, lineage := range lineages {
		p := pair{claim, lineage}
		outcome, last := c.checkPair(p)
		if outcome != Concrete && outcome != Abstract {
			return Result{Claim: claim, Outcome: outcome, Chain: last.chain}
		}
		if c.proved[p] = outcome; outcome == Abstract {
			result.Outcome = Abstract
		}
		maps.Copy(assumed, last.assumed)
	}
	result.Assumed = slices.SortedFunc(maps.Keys(assumed), func(a, b Link) int {
		return cmp.Or(cmp.Compare(a.At.File.Name, b.At.File.Name), cmp.Compare(a.At.Start, b.At.Start))
	})
	return result
}

// checkPair prefers a concrete proof. It also returns the last search that it made.
func (c *checker) checkPair(p pair) (Outcome, *colouring) {
	colours := c.newColouring(p, false, Concrete)
	outcome := c.search(colours)
	if outcome != Interfered || len(c.Pure)+len(c.Unstable) == 0 {
		return cmp.Or(outcome, Concrete), colours
	}
	// Abstract pairs are single steps only in abstract runs, which the machine
	// does not have. So the pair must also pass with them interleaved.
	colours = c.newColouring(p, true, Concrete)
	if outcome = c.search(colours); outcome == "" && slices.Contains(slices.Collect(maps.Values(c.proved)), Abstract) {
		colours = c.newColouring(p, true, Concrete, Abstract)
		outcome = c.search(colours)
	}
	return cmp.Or(outcome, Abstract), colours
}
