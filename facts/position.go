package facts

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"
)

// A File is a source file, decoded to UTF-8 with "\n" for every line end.
type File struct {
	Name string
	Text string

	index      sync.Once
	lineStarts []int32
}

// A Span is a range of bytes in a file. The zero Span is nowhere.
type Span struct {
	File       *File
	Start, End int32
}

// A Position is a place as people count it: from 1, and columns in characters.
type Position struct {
	File         string
	Line, Column int
}

func (p Position) String() string { return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column) }

func (f *File) lines() []int32 {
	f.index.Do(func() {
		f.lineStarts = append(f.lineStarts, 0)
		for offset := range len(f.Text) {
			if f.Text[offset] == '\n' {
				f.lineStarts = append(f.lineStarts, int32(offset+1))
			}
		}
	})
	return f.lineStarts
}

// Position converts a byte offset.
func (f *File) Position(offset int32) Position {
	offset = min(offset, int32(len(f.Text)))
	starts := f.lines()
	line, atStart := slices.BinarySearch(starts, offset)
	if atStart {
		line++
	}
	return Position{f.Name, line, 1 + utf8.RuneCountInString(f.Text[starts[line-1]:offset])}
}

// Line returns the text of a line without its end, or "" if there is none.
func (f *File) Line(number int) string {
	starts := f.lines()
	if number < 1 || number > len(starts) {
		return ""
	}
	line, _, _ := strings.Cut(f.Text[starts[number-1]:], "\n")
	return line
}

// Position returns where the span starts.
func (s Span) Position() Position {
	if s.File == nil {
		return Position{}
	}
	return s.File.Position(s.Start)
}

// Text returns the source that the span covers.
func (s Span) Text() string {
	if s.File == nil {
		return ""
	}
	return s.File.Text[s.Start:s.End]
}
