package load

import (
	"context"
	"fmt"
	"iter"

	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/source"
)

// goPrograms yields the programs that Go package patterns name.
func goPrograms(_ context.Context, patterns []string, _ Options) iter.Seq2[*analysis.Program, error] {
	return func(yield func(*analysis.Program, error) bool) {
		yield(nil, fmt.Errorf("%s: no such CAP file or folder, and this build cannot read Go packages", source.Printable(patterns[0])))
	}
}
