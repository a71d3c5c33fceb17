// Package explain puts what the rules derived into the words of the user's code.
package explain

import (
	"context"
	"fmt"
	"strings"

	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/result"
)

// Findings gives each finding its message.
func Findings(_ context.Context, _ *analysis.Analysis, findings []result.Finding) error {
	for i := range findings {
		f := &findings[i]
		kind, _ := result.KindOf(f.Rule)
		f.Message = fmt.Sprintf("in %s: %s", f.Function, strings.ToLower(kind.Summary))
	}
	return nil
}
