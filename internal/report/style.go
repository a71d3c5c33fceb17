// Package report writes results as text, JSON and SARIF.
//
// Whatever comes from a user's files goes through [source.Printable] on its way
// to a terminal, and through the format's own escaping everywhere else.
package report

import (
	"fmt"

	"github.com/atomvet/atomvet/internal/config"
)

// A Style says whether text may be coloured. The zero Style is plain.
type Style struct{ Colour bool }

// An Ink is the parameters of an ANSI colour sequence.
type Ink string

// The inks.
const (
	Bold   Ink = "1"
	Faint  Ink = "2"
	Red    Ink = "1;31"
	Green  Ink = "1;32"
	Yellow Ink = "1;33"
	Blue   Ink = "1;34"
	Cyan   Ink = "1;36"
)

// Paint colours text, if the style allows.
func (s Style) Paint(ink Ink, text string) string {
	if !s.Colour || text == "" {
		return text
	}
	return "\x1b[" + string(ink) + "m" + text + "\x1b[0m"
}

func severityInk(severity config.Severity) Ink {
	switch severity {
	case config.Error:
		return Red
	case config.Warning:
		return Yellow
	default:
		return Cyan
	}
}

// Count writes a number and a noun, as in "1 claim" and "2 claims".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
