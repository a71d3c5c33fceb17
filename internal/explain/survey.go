package explain

import (
	"context"
	"slices"
	"strings"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/result"
)

// When many claims are explained at once, each looks into this many callees.
const surveyedCallees = 100

// Claims explains each of some claims of a program.
func Claims(ctx context.Context, a *analysis.Analysis, claims []result.Claim) ([]*Explanation, error) {
	e := newExplainer(ctx, a)
	explanations := make([]*Explanation, len(claims))
	for i, claim := range claims {
		e.budget, e.spent = surveyedCallees, false
		explanations[i] = e.claim(claim.Entity)
	}
	return explanations, e.err
}

// Listings returns every line of some files of a program, with the movers that
// the steps on it have in their own functions.
func Listings(ctx context.Context, a *analysis.Analysis, files []*facts.File) (map[*facts.File][]Line, error) {
	e := newExplainer(ctx, a)
	listings := map[*facts.File][]Line{}
	for _, file := range files {
		for number := range lineCount(file) {
			listings[file] = append(listings[file], sourceLine(file, number+1, nil))
		}
	}
	for _, entry := range e.all("entry", blank, blank) {
		file := e.DB.Span(entry[1]).File
		if listings[file] == nil {
			continue
		}
		for number, margin := range e.margins(e.region(entry[0], e.bestView(entry[0])), file) {
			line := &listings[file][number-1]
			line.Movers = slices.Compact(append(line.Movers, margin.Movers...))
		}
	}
	return listings, e.err
}

func lineCount(file *facts.File) int {
	return strings.Count(strings.TrimSuffix(file.Text, "\n"), "\n") + 1
}
