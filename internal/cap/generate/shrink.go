package generate

import (
	"slices"

	"github.com/atomvet/atomvet/internal/cap/syntax"
)

// Shrink removes parts of a program of one file for as long as it still fails.
func Shrink(program *syntax.Program, fails func(*syntax.Program) bool) string {
	for shrunk := true; shrunk; {
		shrunk = false
		candidates := reductions(program)
		for i := 0; i < len(candidates); i++ {
			if smaller, err := candidates[i].apply(); err == nil && fails(smaller) {
				program, shrunk, candidates = smaller, true, reductions(smaller)
				i--
			}
		}
	}
	return Format(program.Files[0].Text)
}

// reductions lists edits that shorten the source, those that save most first.
func reductions(program *syntax.Program) []edit {
	e := &editor{program: program, edits: edits(program)}
	for _, v := range program.Globals {
		e.add(DropStatement, whole(v.Decl), "")
	}
	for _, s := range program.Structs {
		e.add(DropStatement, s.Span(), "")
		for _, field := range s.Fields {
			e.add(DropStatement, whole(field.Decl), "")
		}
	}
	for _, claim := range program.Claims {
		e.add(DropQualifier, claim.Keyword, "")
	}
	for _, f := range program.Funcs {
		e.add(DropStatement, f.Span(), "")
		syntax.Inspect(f.Body, func(n syntax.Node) bool {
			switch n := n.(type) {
			case *syntax.Binary:
				e.add(Unwrap, n.Span(), n.X.Span().Text())
				e.add(Unwrap, n.Span(), n.Y.Span().Text())
			case *syntax.Call, *syntax.Conditional:
				e.add(Unwrap, n.Span(), "0")
			case *syntax.Sequence:
				if text := n.Span().Text(); n != f.Body {
					e.add(Unwrap, n.Span(), text[1:len(text)-1])
				}
			}
			return true
		})
	}
	saving := func(e edit) int { return int(e.at.End-e.at.Start) - len(e.text) }
	shorter := slices.DeleteFunc(e.edits, func(e edit) bool { return saving(e) <= 0 || e.mutation == ChangeName || e.mutation == SwapSteps })
	slices.SortStableFunc(shorter, func(a, b edit) int { return saving(b) - saving(a) })
	return shorter
}
