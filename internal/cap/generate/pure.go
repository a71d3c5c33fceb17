package generate

import (
	"slices"

	"github.com/atomvet/atomvet/internal/cap/syntax"
	"github.com/atomvet/atomvet/internal/source"
)

// ClaimPure returns the source of a program of one file in which every named
// function and every block in braces is claimed to be pure.
func ClaimPure(program *syntax.Program) string {
	var claims []source.Insertion
	bodies := map[syntax.Node]bool{}
	for _, f := range program.Funcs {
		if bodies[f.Body] = true; f.Kind == syntax.Named && !f.Has(syntax.Pure) {
			claims = append(claims, source.Insertion{Offset: f.TypeOffset, Text: "pure "})
		}
	}
	for _, f := range slices.DeleteFunc(slices.Clone(program.Funcs), func(f *syntax.Func) bool { return f.Kind > syntax.Thread }) {
		syntax.Inspect(f, func(n syntax.Node) bool {
			if _, braced := n.(*syntax.Sequence); braced && !bodies[n] {
				claims = append(claims, source.Insertion{Offset: n.Span().Start, Text: "pure "})
			}
			return true
		})
	}
	return string(source.Insert([]byte(program.Files[0].Text), claims))
}
