package source

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/atomvet/atomvet/facts"
)

// An Error is a mistake at a place in a user's file.
type Error struct {
	Span    facts.Span
	Message string
}

// Errorf returns an [Error] at span.
func Errorf(span facts.Span, format string, args ...any) *Error {
	return &Error{span, fmt.Sprintf(format, args...)}
}

// Error returns "FILE:LINE:COLUMN: message", then the source line and a caret.
func (e *Error) Error() string {
	if e.Span.File == nil {
		return Printable(e.Message)
	}
	headline := Printable(fmt.Sprintf("%s: %s", e.Span.Position(), e.Message))
	excerpt := NewExcerpt(e.Span)
	number := strconv.Itoa(excerpt.Line)
	return fmt.Sprintf("%s\n%5s | %s\n%*s | %s",
		headline, number, excerpt.Text, max(5, len(number)), "", excerpt.Carets())
}

// MaxErrors is the number of errors after which a reader should give up.
const MaxErrors = 20

// Errors is a list of mistakes. The zero value is an empty list.
type Errors []*Error

// Addf adds an error, unless the list is full or its last one is at the same place.
func (list *Errors) Addf(span facts.Span, format string, args ...any) {
	if n := len(*list); list.Full() || n > 0 && (*list)[n-1].Span == span {
		return
	}
	*list = append(*list, Errorf(span, format, args...))
}

// Full reports whether the list takes no more errors.
func (list Errors) Full() bool { return len(list) > MaxErrors }

// Err returns the list in source order, or nil if it is empty.
func (list Errors) Err() error {
	if len(list) == 0 {
		return nil
	}
	slices.SortStableFunc(list, func(a, b *Error) int {
		return cmp.Or(cmp.Compare(a.Span.Position().File, b.Span.Position().File), cmp.Compare(a.Span.Start, b.Span.Start))
	})
	return list
}

func (list Errors) Error() string {
	var lines []string
	for _, e := range list[:min(len(list), MaxErrors)] {
		lines = append(lines, e.Error())
	}
	if list.Full() {
		lines = append(lines, "too many errors")
	}
	return strings.Join(lines, "\n")
}

// Unwrap lets [errors.As] find the first error.
func (list Errors) Unwrap() []error {
	all := make([]error, len(list))
	for i, e := range list {
		all[i] = e
	}
	return all
}
