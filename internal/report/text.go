package report

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/result"
	"github.com/atomvet/atomvet/internal/source"
)

// Text writes each finding and then a line that sums up.
func Text(w io.Writer, r *result.Result, style Style) {
	for i := range r.Findings {
		Finding(w, &r.Findings[i], style)
		fmt.Fprintln(w)
	}
	fmt.Fprintln(w, Summary(r, style))
}

// A mark is a piece of source with words under it.
type mark struct {
	result.Location
	label string
	ink   Ink
}

// Finding writes a headline, the source that it is about, and then notes and help.
func Finding(w io.Writer, f *result.Finding, style Style) {
	ink := severityInk(f.Severity)
	if f.Span.File != nil {
		fmt.Fprint(w, style.Paint(Bold, source.Printable(f.Span.Position().String())+":"), " ")
	}
	fmt.Fprintf(w, "%s %s %s\n", style.Paint(ink, string(f.Severity)+":"),
		style.Paint(Bold, source.Printable(f.Message)), style.Paint(Faint, "["+source.Printable(f.Rule)+"]"))

	var marks []mark
	var notes []string
	shown := f.Related
	if f.Shown != nil {
		shown = f.Shown
	}
	for _, related := range shown {
		switch {
		case related.Span.File == nil:
			notes = append(notes, related.Message)
		case related.AsNote:
			notes = append(notes, fmt.Sprintf("%s (%s:%d)", related.Message, related.File, related.Line))
		case related.Role == result.Commit || related.Role == result.Resume:
			marks = append(marks, mark{related.Location, related.Message, ink})
		default:
			marks = append(marks, mark{related.Location, related.Message, Blue})
		}
	}
	if f.Span.File != nil && (f.Label != "" || len(marks) == 0) {
		// Its place among the others is that of the source.
		at := slices.IndexFunc(marks, func(m mark) bool { return m.File != f.File || m.Compare(f.Location) >= 0 })
		if at < 0 {
			at = len(marks)
		}
		marks = slices.Insert(marks, at, mark{f.Location, f.Label, ink})
	}
	writeMarks(w, f.File, marks, style)
	for _, note := range append(notes, f.Notes...) {
		fmt.Fprintf(w, "  %s %s\n", style.Paint(Cyan, "note:"), source.Printable(note))
	}
	for _, help := range f.Help {
		fmt.Fprintf(w, "  %s %s\n", style.Paint(Green, "help:"), source.Printable(help))
	}
}

// writeMarks prints a line once for neighbouring marks on it, and names each file but the first.
func writeMarks(w io.Writer, file string, marks []mark, style Style) {
	width := 5
	for _, m := range marks {
		width = max(width, len(strconv.Itoa(m.Line)))
	}
	gutter := func(number string) string { return style.Paint(Blue, fmt.Sprintf("%*s |", width, number)) }
	var shown source.Excerpt
	for _, m := range marks {
		if m.File != file {
			file, shown = m.File, source.Excerpt{}
			fmt.Fprintf(w, "%s %s\n", style.Paint(Blue, fmt.Sprintf("%*s", width+2, "-->")), source.Printable(m.Span.Position().String()))
		}
		excerpt := source.NewExcerpt(m.Span)
		if excerpt.Line != shown.Line || excerpt.Text != shown.Text {
			shown = excerpt
			fmt.Fprintln(w, gutter(strconv.Itoa(excerpt.Line)), excerpt.Text)
		}
		underline := strings.TrimRight(strings.Repeat("^", excerpt.Width)+" "+source.Printable(m.label), " ")
		fmt.Fprintln(w, gutter(""), strings.Repeat(" ", excerpt.Indent)+style.Paint(m.ink, underline))
	}
}

// Summary returns a line such as "3 of 4 claims verified; 1 error".
func Summary(r *result.Result, style Style) string {
	var counts []string
	for _, severity := range []config.Severity{config.Error, config.Warning, config.Note} {
		if n := r.Count(severity); n > 0 {
			counts = append(counts, style.Paint(severityInk(severity), Count(n, string(severity))))
		}
	}
	if len(counts) == 0 {
		counts = append(counts, style.Paint(Green, "no findings"))
	}
	if r.Ignored > 0 {
		counts = append(counts, fmt.Sprintf("%d ignored", r.Ignored))
	}
	if r.Baselined > 0 {
		counts = append(counts, fmt.Sprintf("%d in the baseline", r.Baselined))
	}
	return claimSummary(r) + "; " + strings.Join(counts, ", ")
}

func claimSummary(r *result.Result) string {
	if len(r.Claims) == 0 {
		return Count(len(r.Functions), "function") + ", no claims"
	}
	verified, abstract := 0, 0
	for _, claim := range r.Claims {
		if claim.Verdict == result.Verified {
			verified++
		}
		if claim.Abstract {
			abstract++
		}
	}
	summary := fmt.Sprintf("%d of %s verified", verified, Count(len(r.Claims), "claim"))
	if abstract > 0 {
		summary += fmt.Sprintf(" (%d abstract)", abstract)
	}
	return summary
}
