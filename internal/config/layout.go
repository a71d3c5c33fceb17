package config

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/goccy/go-yaml/token"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/source"
)

const tabStop = 8

// A layout is a file with its blanks made plain spaces, which alone YAML takes
// for indentation, and the way back to the places in the file as it is written.
type layout struct {
	file  *facts.File
	plain string
	lines []lineLayout
}

type lineLayout struct {
	offset int // in the file
	grown  int // columns added by expanding the tabs of its indentation
}

func newLayout(file *facts.File) layout {
	l := layout{file: file}
	var plain strings.Builder
	offset := 0
	for line := range strings.Lines(file.Text) {
		grown, column, indenting := 0, 0, true
		for _, r := range line {
			blank := r == '\t' || unicode.Is(unicode.Zs, r)
			indenting = indenting && blank
			if r == '\t' && indenting {
				padding := tabStop - 1 - (column+grown)%tabStop
				plain.WriteString(strings.Repeat(" ", padding))
				grown += padding
			}
			if column++; blank {
				r = ' '
			}
			plain.WriteRune(r)
		}
		l.lines = append(l.lines, lineLayout{offset, grown})
		offset += len(line)
	}
	l.plain = plain.String()
	return l
}

// span finds a token of the plain text in the file.
func (l layout) span(t *token.Token) facts.Span {
	if t == nil || t.Position == nil || t.Position.Line < 1 || len(l.lines) == 0 {
		return source.At(l.file, 0, 0)
	}
	line := l.lines[min(t.Position.Line, len(l.lines))-1]
	start := l.advance(line.offset, t.Position.Column-1-line.grown)
	// The lexer counts the blanks after a plain scalar into its column.
	if !strings.HasPrefix(l.file.Text[start:], t.Value) && t.Type != token.SingleQuoteType && t.Type != token.DoubleQuoteType {
		end := l.advance(start, utf8.RuneCountInString(t.Value))
		if at := strings.LastIndex(l.file.Text[line.offset:end], t.Value); at >= 0 {
			start = line.offset + at
		}
	}
	return source.At(l.file, start, l.advance(start, utf8.RuneCountInString(strings.TrimSpace(t.Origin))))
}

// advance moves on by some characters, but not past the end of the line.
func (l layout) advance(offset, characters int) int {
	for ; characters > 0 && offset < len(l.file.Text) && l.file.Text[offset] != '\n'; characters-- {
		_, size := utf8.DecodeRuneInString(l.file.Text[offset:])
		offset += size
	}
	return offset
}

// mixedIndentation returns the first tab that starts a line, if a space starts another.
func (l layout) mixedIndentation() (tab facts.Span, mixed bool) {
	at := strings.Index(l.file.Text, "\n\t") + 1
	return source.At(l.file, at, at+1), at > 0 && strings.Contains(l.file.Text, "\n ")
}
