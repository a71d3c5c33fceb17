package check

import (
	"context"
	"fmt"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/result"
)

var verdictRelations = []string{"named", "claim", "verdict", "atomicity", "abrupt_atomicity", "pure_function"}

// Verdicts returns a result with the functions and the claims, but no findings.
func Verdicts(ctx context.Context, a *analysis.Analysis) (*result.Result, error) {
	if err := a.Require(ctx, verdictRelations...); err != nil {
		return nil, err
	}
	r := result.New(a.Profile.Name)
	shown := ReportedFiles(a)
	abrupt := secondColumn(a, "abrupt_atomicity")
	for row := range a.Rows("atomicity") {
		function := row[0]
		if span := a.DB.Span(function); a.Has("named", function) && shown(span) {
			r.Functions = append(r.Functions, result.Function{
				Name: a.DB.Label(function), Location: result.At(span), Entity: function,
				Atomicity: a.Word(row[1]), Abrupt: a.Word(abrupt[function]), Pure: a.Has("pure_function", function),
			})
		}
	}
	verdicts := secondColumn(a, "verdict")
	for row := range a.Rows("claim") {
		claim := result.Claim{Kind: a.Word(row[1]), Function: a.DB.Label(row[2]), Location: result.At(a.DB.Span(row[0])), Entity: row[0]}
		switch verdict := a.Word(verdicts[row[0]]); verdict {
		case "concrete", "abstract":
			claim.Verdict, claim.Abstract = result.Verified, verdict == "abstract"
		case "unproved":
			claim.Verdict = result.Unproved
		default:
			panic(fmt.Sprintf("the rules give the claim at %v no verdict", claim.Span.Position()))
		}
		if shown(claim.Span) {
			r.Claims = append(r.Claims, claim)
		}
	}
	r.Sort()
	return r, nil
}

// secondColumn reads a relation that is a function of its first column.
func secondColumn(a *analysis.Analysis, relation string) map[facts.Value]facts.Value {
	values := make(map[facts.Value]facts.Value, a.Count(relation))
	for row := range a.Rows(relation) {
		if _, twice := values[row[0]]; twice {
			panic(fmt.Sprintf("the rules give %s more than one %s", a.ShowEntity(row[0]), relation))
		}
		values[row[0]] = row[1]
	}
	return values
}
