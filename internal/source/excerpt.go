package source

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/atomvet/atomvet/facts"
)

const (
	tabWidth = 4
	// A line is cut this many bytes before and after the start of the span.
	shownBefore, shownAfter = 160, 240
)

// An Excerpt is the first line of a span, fit for a terminal: tabs are expanded,
// control characters escaped, and a very long line is cut around the span.
type Excerpt struct {
	Line int
	Text string
	// Indent and Width place the span in Text, in terminal cells. Width is at least 1.
	Indent, Width int
}

// NewExcerpt returns the excerpt for a span that has a file.
func NewExcerpt(span facts.Span) Excerpt {
	text := span.File.Text
	start := min(int(span.Start), len(text))
	from, to := runeStart(text, start-shownBefore), runeStart(text, start+shownAfter)
	var line cells
	if i := strings.LastIndexByte(text[from:start], '\n'); i >= 0 {
		from += i + 1
	} else if from > 0 {
		line.write("...")
	}
	ellipsis := ""
	if i := strings.IndexByte(text[start:to], '\n'); i >= 0 {
		to = start + i
	} else if to < len(text) {
		ellipsis = "..."
	}
	end := min(max(int(span.End), start), to)
	line.write(text[from:start])
	indent := line.count
	line.write(text[start:end])
	marked := max(1, line.count-indent)
	line.write(text[end:to] + ellipsis)
	return Excerpt{span.Position().Line, strings.TrimRight(line.text.String(), " "), indent, marked}
}

// Carets returns the line that underlines the span when printed below Text.
func (e Excerpt) Carets() string { return strings.Repeat(" ", e.Indent) + strings.Repeat("^", e.Width) }

func runeStart(text string, offset int) int {
	offset = min(max(offset, 0), len(text))
	for offset > 0 && offset < len(text) && !utf8.RuneStart(text[offset]) {
		offset--
	}
	return offset
}

// cells builds a line and counts the terminal cells that it fills.
type cells struct {
	text  strings.Builder
	count int
}

func (c *cells) write(s string) {
	for _, r := range s {
		shown := Printable(string(r))
		if r == '\t' {
			shown = strings.Repeat(" ", tabWidth-c.count%tabWidth)
		}
		c.text.WriteString(shown)
		c.count += Width(shown)
	}
}

// Width returns the number of terminal cells that printable text fills.
func Width(s string) int {
	total := 0
	for _, r := range s {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Me):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			total += 2
		default:
			total++
		}
	}
	return total
}

// Printable spells out every character that could move the cursor, reorder
// the line or hide in it, line ends and tabs included, as in "<U+001B>".
func Printable(s string) string {
	if utf8.ValidString(s) && !strings.ContainsFunc(s, hidden) {
		return s
	}
	var out strings.Builder
	for _, r := range s {
		if hidden(r) {
			fmt.Fprintf(&out, "<%U>", r)
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

func hidden(r rune) bool {
	return unicode.IsControl(r) || r >= utf8.RuneSelf && unicode.In(r, unicode.Cf, unicode.Zl, unicode.Zp)
}
