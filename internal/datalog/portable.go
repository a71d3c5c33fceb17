package datalog

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog/program"
	"github.com/atomvet/atomvet/internal/datalog/syntax"
)

// Portable rewrites sources that load, for Mangle's own tools. Those drop or
// refuse a negation that has `_`, so `!edge(X, _)` becomes `!some_edge_1(X)`, and
// one more source defines such relations. All other text is kept.
func Portable(sources []Source) []Source {
	definitions := map[string]string{}
	portable := slices.Clone(sources)
	for i, source := range sources {
		var text strings.Builder
		copied := int32(0)
		for _, clause := range syntax.Parse(&facts.File{Text: source.Text}, facts.NewSymbols(), &syntax.Errors{}).Clauses {
			for _, literal := range clause.Body {
				if atom := literal.Atom; literal.Negated && slices.ContainsFunc(atom.Args, syntax.Term.IsWildcard) {
					text.WriteString(source.Text[copied:atom.Offset] + project(atom, source.Text, definitions))
					copied = atom.End
				}
			}
		}
		portable[i].Text = syntax.PlainBlanks(text.String() + source.Text[copied:])
	}
	text := "# The columns that negations look at, since Mangle v0.4.0 mishandles a negation that has `_`.\n"
	for _, name := range slices.Sorted(maps.Keys(definitions)) {
		text += definitions[name]
	}
	return append(portable, Source{Name: "projections.mg", Text: text, Trusted: true})
}

// project returns what replaces an atom, and defines its relation.
func project(atom syntax.Term, text string, definitions map[string]string) string {
	name := "some_" + atom.Name
	var args, kept []string
	all := slices.Repeat([]string{"_"}, len(atom.Args))
	for column, arg := range atom.Args {
		if !arg.IsWildcard() {
			name += fmt.Sprint("_", column+1)
			all[column] = fmt.Sprint("Column", column+1)
			args, kept = append(args, text[arg.Offset:arg.End]), append(kept, all[column])
		}
	}
	head := program.Call(name, kept)
	definitions[name] = fmt.Sprintf("\nDecl %s.\n%s :- %s.\n", head, head, program.Call(atom.Name, all))
	return program.Call(name, args)
}
