package analysis

import (
	"slices"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/cap/syntax"
)

// ClaimsInTree finds the claims of a CAP program in its syntax tree, so that
// they can be run. One that the profile makes of a function is added to the
// tree; one that it makes of a statement is left out.
func (a *Analysis) ClaimsInTree() map[facts.Value]*syntax.Claim {
	written := bySpan(a.CAP.Claims, func(c *syntax.Claim) facts.Span { return c.Keyword })
	functions := a.functionsInTree()
	claims := map[facts.Value]*syntax.Claim{}
	for row := range slices.Chunk(a.Given(facts.Claims.Relation), len(facts.Claims.Columns)) {
		at := a.DB.Span(row[0])
		if f := functions[at]; written[at] == nil && f != nil {
			written[at] = &syntax.Claim{Modifier: syntax.Modifier{Kind: syntax.Atomic, Keyword: at}, Index: len(a.CAP.Claims), Func: f}
			a.CAP.Claims, f.Claims = append(a.CAP.Claims, written[at]), append(f.Claims, written[at])
		}
		if written[at] != nil {
			claims[row[0]] = written[at]
		}
	}
	return claims
}

func (a *Analysis) functionsInTree() map[facts.Span]*syntax.Func {
	return bySpan(a.CAP.Funcs, func(f *syntax.Func) facts.Span { return f.NameAt })
}

func bySpan[T comparable](list []T, span func(T) facts.Span) map[facts.Span]T {
	index := make(map[facts.Span]T, len(list))
	for _, item := range list {
		index[span(item)] = item
	}
	return index
}
