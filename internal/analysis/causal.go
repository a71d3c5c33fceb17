package analysis

import (
	"context"
	"slices"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/cap/causal"
	"github.com/atomvet/atomvet/internal/cap/syntax"
	"github.com/atomvet/atomvet/internal/config"
)

// withCausalSearch runs the search that rules/causal.mg asks for, and returns
// an analysis that is given its outcomes. Only a closed CAP program has a fixed
// set of threads to search, and only while the profile adds no entry points.
func (a *Analysis) withCausalSearch(ctx context.Context) (*Analysis, error) {
	if !a.Profile.Techniques[config.Causal] || a.CAP == nil || !a.CAP.Closed || len(a.Given(facts.ChosenEntry.Relation)) > 0 {
		return a, nil
	}
	if err := a.Require(ctx, "causal_candidate", "causally_skipped", "causally_ignored"); err != nil {
		return nil, err
	}
	options, entities := a.causalOptions()
	if len(options.Claims) == 0 {
		return a, nil
	}
	results, err := causal.Check(ctx, a.CAP, options)
	if err != nil {
		return nil, err
	}
	found := a.NewFacts()
	remark := func(link causal.Link) facts.Remark { return facts.New[facts.Remark](a.DB, link.Text, link.At) }
	for _, r := range results {
		claim := entities[r.Claim]
		facts.CausalOutcome.Add(found, claim, facts.Name(a.DB.Name("/"+string(r.Outcome))))
		for i, link := range r.Chain {
			facts.CausalLink.Add(found, claim, facts.Number(i), remark(link))
		}
		for _, assumption := range r.Assumed {
			facts.CausalAssumption.Add(found, claim, remark(assumption))
		}
	}
	return a.With(ctx, found)
}

func (a *Analysis) causalOptions() (causal.Options, map[*syntax.Claim]facts.Claim) {
	options := causal.Options{
		Pure: map[*syntax.Claim]bool{}, Unstable: map[*syntax.Var]bool{}, Trusted: a.trustedInTree(),
		States: a.Profile.Limits.CausalStates,
	}
	entities := map[*syntax.Claim]facts.Claim{}
	for entity, claim := range a.ClaimsInTree() {
		if a.Has("causal_candidate", entity) {
			options.Claims, entities[claim] = append(options.Claims, claim), facts.Claim(entity)
		} else if a.Has("causally_skipped", entity) && claim.Stmt != nil {
			options.Pure[claim] = true
		}
	}
	slices.SortFunc(options.Claims, func(x, y *syntax.Claim) int { return x.Index - y.Index })
	variables := bySpan(a.CAP.Vars, func(v *syntax.Var) facts.Span { return v.NameAt })
	for row := range a.Rows("causally_ignored") {
		if v := variables[a.DB.Span(row[0])]; v != nil {
			options.Unstable[v] = true
		}
	}
	return options, entities
}

var trustedKinds = map[facts.Property]syntax.ModifierKind{
	facts.Atomic: syntax.Atomic, facts.BothMover: syntax.BothMover, facts.LeftMover: syntax.LeftMover, facts.RightMover: syntax.RightMover,
}

func (a *Analysis) trustedInTree() map[*syntax.Func]syntax.ModifierKind {
	trusted, functions := map[*syntax.Func]syntax.ModifierKind{}, a.functionsInTree()
	for row := range slices.Chunk(a.Given(facts.Trusted.Relation), len(facts.Trusted.Columns)) {
		if kind, isAtomicity := trustedKinds[facts.Property(row[1])]; isAtomicity {
			trusted[functions[a.DB.Span(row[0])]] = kind
		}
	}
	return trusted
}
