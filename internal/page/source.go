package page

import (
	"strings"
	"unicode/utf8"

	"github.com/atomvet/atomvet/internal/result"
	"github.com/atomvet/atomvet/internal/source"
)

const (
	// A step of a path is indented at most this many calls deep.
	deepestIndent = 8
	// An excerpt has at most this many bytes in each of its parts.
	longestPart = 120
)

// code returns source with its tabs, and every other invisible character spelled out.
func code(text string) string {
	pieces := strings.Split(text, "\t")
	for i := range pieces {
		pieces[i] = source.Printable(pieces[i])
	}
	return strings.Join(pieces, "\t")
}

// An excerpt is a line of source, split round the part of a span that is on it.
type excerpt struct{ Before, Marked, After string }

func excerptOf(at result.Location) excerpt {
	if at.Span.File == nil {
		return excerpt{}
	}
	text, start, end := at.Span.File.Text, int(at.Span.Start), int(at.Span.End)
	before := text[max(0, start-longestPart):start]
	if i := strings.LastIndexByte(before, '\n'); i >= 0 {
		before = before[i+1:]
	} else if start > longestPart {
		before = "..." + strings.ToValidUTF8(before, "")
	}
	marked, whole := head(text[start:end])
	e := excerpt{Before: code(strings.TrimLeft(before, " \t")), Marked: code(marked)}
	if whole {
		after, _ := head(text[end:])
		e.After = code(after)
	}
	return e
}

// head returns the start of the first line of a text, and whether that is all of the text.
func head(text string) (string, bool) {
	size := min(len(text), longestPart)
	for size < len(text) && !utf8.RuneStart(text[size]) {
		size++
	}
	if line, _, ends := strings.Cut(text[:size], "\n"); ends {
		return line, false
	}
	if size < len(text) {
		return text[:size] + "...", false
	}
	return text, true
}
