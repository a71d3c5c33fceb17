package analysis

import (
	"strings"
	"unicode"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/cap/syntax"
	"github.com/atomvet/atomvet/internal/source"
)

const directivePrefix = "atomvet:"

// capIgnores reads the directives in a program's comments.
func capIgnores(tree *syntax.Program) ([]Ignore, error) {
	var ignores []Ignore
	var errs source.Errors
	var functions map[facts.Position]facts.Span
	for i, comment := range tree.Comments {
		text := strings.TrimSpace(strings.TrimSuffix(comment.Text()[2:], "*/"))
		directive, ok := strings.CutPrefix(text, directivePrefix)
		end := strings.IndexFunc(directive+" ", unicode.IsSpace)
		name, reason := directive[:end], strings.TrimSpace(directive[end:])
		switch {
		case !ok || name == "" && !strings.HasPrefix(reason, "ignore"):
			continue
		case name != "ignore":
			errs.Addf(comment, "unknown directive %s%s; the only one in CAP is %signore REASON", directivePrefix, name, directivePrefix)
			continue
		case functions == nil:
			functions = functionsByLine(tree)
		}
		covers := coveredLine(comment, tree.Comments[i+1:])
		if function, ok := functions[lineOf(covers)]; ok {
			covers.End = max(covers.End, function.End)
		}
		ignores = append(ignores, Ignore{comment, reason, covers})
	}
	return ignores, errs.Err()
}

func lineOf(span facts.Span) facts.Position {
	p := span.Position()
	p.Column = 1
	return p
}

// functionsByLine finds the named functions and threads by the lines that their heads are on.
func functionsByLine(tree *syntax.Program) map[facts.Position]facts.Span {
	functions := map[facts.Position]facts.Span{}
	for _, f := range tree.Funcs {
		if f.Name != "" {
			functions[lineOf(f.Span())] = f.Span()
		}
	}
	return functions
}

// coveredLine returns the line that a comment ends, or else the next one with
// code on it. The comments after it are in source order.
func coveredLine(comment facts.Span, later []facts.Span) facts.Span {
	text, at := comment.File.Text, int(comment.Start)
	if before := text[strings.LastIndexByte(text[:at], '\n')+1 : at]; strings.TrimSpace(before) == "" {
		for at = int(comment.End); ; at, later = int(later[0].End), later[1:] {
			at = len(text) - len(strings.TrimLeftFunc(text[at:], unicode.IsSpace))
			if len(later) == 0 || later[0].File != comment.File || int(later[0].Start) != at {
				break
			}
		}
	}
	rest, _, _ := strings.Cut(text[at:], "\n")
	return source.At(comment.File, strings.LastIndexByte(text[:at], '\n')+1, at+len(rest))
}
