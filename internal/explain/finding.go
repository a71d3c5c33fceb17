// Package explain puts what the rules derived into the words of the user's code.
package explain

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/datalog"
	"github.com/atomvet/atomvet/internal/result"
)

// Findings gives each finding its message and related places.
func Findings(ctx context.Context, a *analysis.Analysis, findings []result.Finding) error {
	if len(findings) == 0 {
		return nil
	}
	if err := a.Require(ctx, "related"); err != nil {
		return err
	}
	for i := range findings {
		f := &findings[i]
		kind, _ := result.KindOf(f.Rule)
		f.Message = fmt.Sprintf("in %s: %s", f.Function, strings.ToLower(kind.Summary))
		for row := range a.Match("related", a.DB.Name(config.Name(f.Rule)), f.Subject, datalog.Any, datalog.Any) {
			role := a.Word(row[2])
			f.Related = append(f.Related, result.Related{Location: result.At(a.DB.Span(row[3])), Role: result.Role(role), Message: role})
		}
		slices.SortFunc(f.Related, func(a, b result.Related) int { return cmp.Or(cmp.Compare(a.Role, b.Role), a.Compare(b.Location)) })
	}
	return nil
}
