package syntax

import (
	"strconv"
	"strings"

	"github.com/google/mangle/parse"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/source"
)

// Errors collects the faults of one run.
type Errors struct {
	list  source.Errors
	count int
}

// Add records a fault in the token that starts at offset.
func (e *Errors) Add(file *facts.File, offset int32, format string, args ...any) {
	e.count++
	if !e.Full() {
		_, end := (&scanner{text: file.Text}).scan(int(offset))
		e.list.Addf(source.At(file, int(offset), end), format, args...)
	}
}

// Len counts the faults so far, even those that are not shown.
func (e *Errors) Len() int { return e.count }

// Full reports whether further faults are not shown.
func (e *Errors) Full() bool { return e.list.Full() }

// Err returns the faults in source order, or nil.
func (e *Errors) Err() error { return e.list.Err() }

// A file larger than this holds exported facts, and Mangle's parser would take
// longer over it than the whole analysis.
const largestConfirmed = 256 << 10

// Confirm has Mangle's own parser read a file that [Parse] has accepted, so that
// no rule is taken here that Mangle would refuse.
func Confirm(file *facts.File, errors *Errors) {
	if len(file.Text) > largestConfirmed {
		return
	}
	if _, err := parse.Unit(strings.NewReader(PlainBlanks(file.Text))); err != nil {
		first, _, _ := strings.Cut(err.Error(), "\n")
		place, message, _ := strings.Cut(first, " ")
		errors.Add(file, int32(offsetOf(place, file.Text)), "Mangle cannot read this: %s", message)
	}
}

// offsetOf converts Mangle's "line:column", whose columns are characters from 0.
func offsetOf(place, text string) int {
	line, column := 1, 0
	for offset, r := range text {
		if strconv.Itoa(line)+":"+strconv.Itoa(column) == place {
			return offset
		}
		if column++; r == '\n' {
			line, column = line+1, 0
		}
	}
	return 0
}
