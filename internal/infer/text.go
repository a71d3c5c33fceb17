package infer

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/report"
	"github.com/atomvet/atomvet/internal/result"
	"github.com/atomvet/atomvet/internal/source"
)

// mostMarks bounds the pieces of source that text shows under one headline.
const mostMarks = 12

// Text writes the annotations, a declaration to a line, and then what there is to know besides.
func Text(w io.Writer, r *Result, style report.Style) {
	writeAnnotations(w, r.Annotations, style)
	var notes []result.Finding
	for _, miss := range r.NearMisses {
		notes = append(notes, miss.note())
	}
	for _, split := range r.Splits {
		notes = append(notes, split.note())
	}
	for _, suggestion := range r.Suggestions {
		notes = append(notes, suggestion.note())
	}
	for _, note := range notes {
		if more := len(note.Related) - mostMarks; more > 0 {
			note.Related, note.Notes = note.Related[:mostMarks], append(note.Notes, fmt.Sprintf("and %d more, which --format json lists", more))
		}
		note.Severity = config.Note
		report.Finding(w, &note, style)
		fmt.Fprintln(w)
	}
	fmt.Fprintln(w, summary(r))
}

func writeAnnotations(w io.Writer, annotations []Annotation, style report.Style) {
	type row struct{ place, subject, text string }
	var rows []row
	var placeWidth, subjectWidth int
	for i, a := range annotations {
		text := source.Printable(a.Text())
		if a.Abstract {
			text += " (abstract)"
		}
		if a.Unwritable {
			text += " (no way to write it)"
		}
		if i > 0 && a.Span == annotations[i-1].Span {
			rows[len(rows)-1].text += ", " + text
			continue
		}
		r := row{source.Printable(a.Span.Position().String()) + ":", source.Printable(a.Subject), text}
		placeWidth, subjectWidth = max(placeWidth, source.Width(r.place)), max(subjectWidth, min(source.Width(r.subject), 32))
		rows = append(rows, r)
	}
	pad := func(text string, width int) string { return strings.Repeat(" ", max(0, width-source.Width(text))) }
	for _, r := range rows {
		fmt.Fprintf(w, "%s%s %s%s  %s\n", r.place, pad(r.place, placeWidth),
			style.Paint(report.Bold, r.subject), pad(r.subject, subjectWidth), style.Paint(report.Green, r.text))
	}
	if len(rows) > 0 {
		fmt.Fprintln(w)
	}
}

var strayLabels = map[string]string{
	"not-held":       "but not here, in %s",
	"held-shared":    "but %s writes it holding only the shared side",
	"sometimes-held": "but not on every way to here, in %s",
	"alone":          "but not here, where %s runs alone and does no harm",
	"unused":         "but not here, in %s, which nothing calls",
}

func (m NearMiss) note() result.Finding {
	note := result.Finding{
		Rule: "near-miss", Location: m.Location,
		Message: fmt.Sprintf("%s guards %s at %d of %d %s", m.Lock, m.Variable, m.Held, m.Total, m.Extent),
	}
	for _, stray := range m.Misses {
		note.Related = append(note.Related, result.Related{Location: stray.Location, Message: fmt.Sprintf(strayLabels[stray.Reason], stray.Function)})
	}
	return note
}

var gapLabels = map[GapKind]string{
	Before:     "other threads get in before this",
	InUpdate:   "other threads get in between the read and the write",
	InWait:     "other threads get in during the wait",
	InCall:     "other threads get in during this call, which is in no block",
	EveryRound: "other threads get in before this, each time the loop comes round",
}

func (s Split) note() result.Finding {
	note := result.Finding{Rule: "blocks", Location: s.Location}
	calls, repeats, told := 0, false, map[int]bool{}
	for _, gap := range s.Gaps {
		label := gapLabels[gap.Kind]
		if repeats = repeats || gap.Kind == EveryRound; gap.Kind == InCall {
			calls++
		} else if block := s.Blocks[gap.Block-1]; block.Span == gap.Span {
			told[gap.Block], label = true, label+"; "+block.describe(gap.Block)
		} else {
			label += fmt.Sprintf("; block %d", gap.Block)
		}
		note.Related = append(note.Related, result.Related{Location: gap.Location, Message: label, Role: result.Resume})
	}
	var starts []result.Related
	for i, block := range s.Blocks {
		if !told[i+1] {
			starts = append(starts, result.Related{Location: block.Location, Message: block.describe(i + 1)})
		}
	}
	note.Related = append(starts, note.Related...)
	slices.SortStableFunc(note.Related, func(a, b result.Related) int { return a.Compare(b.Location) })

	var parts []string
	if len(s.Blocks) > 0 {
		parts = append(parts, report.Count(len(s.Blocks), "atomic block"))
	}
	if calls > 0 {
		parts = append(parts, report.Count(calls, "compound call"))
	}
	if note.Message = s.Function + " is compound: " + strings.Join(parts, " and "); repeats {
		note.Message += ", with a loop"
	}
	return note
}

func (b Block) describe(number int) string {
	var ranges []string
	for _, r := range b.Lines {
		ranges = append(ranges, strings.TrimSuffix(fmt.Sprintf("%d-%d", r[0], r[1]), fmt.Sprintf("-%d", r[0])))
	}
	noun := "lines"
	if len(b.Lines) == 1 && b.Lines[0][0] == b.Lines[0][1] {
		noun = "line"
	}
	return fmt.Sprintf("block %d: %s %s", number, noun, abridged(ranges))
}

func abridged(items []string) string {
	const most = 5
	if len(items) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
	}
	return strings.Join(items, ", ")
}

func (s Suggestion) note() result.Finding {
	note := result.Finding{Rule: "suggestion", Location: s.Location, Notes: []string{"the price: " + s.GivesUp}}
	what := "declaring " + s.Subject + " unstable"
	if s.block != nil {
		what = "a pure block"
		if last := s.Span.File.Position(s.Span.End - 1).Line; last > s.Line {
			note.Label = fmt.Sprintf("from here to line %d", last)
		}
	}
	if s.Assumed {
		note.Rule, note.Message = "assumed", fmt.Sprintf("%s makes %s atomic", what, abridged(s.Functions))
	} else {
		note.Message = fmt.Sprintf("%s would make %s atomic", what, abridged(s.Functions))
		note.Help = []string{"if that is acceptable, --assume takes it up"}
	}
	return note
}

func summary(r *Result) string {
	parts := []string{"nothing to add"}
	if n := len(r.Annotations); n > 0 {
		parts[0] = report.Count(n, "annotation")
	}
	if n := len(r.NearMisses); n == 1 {
		parts = append(parts, "1 near miss")
	} else if n > 1 {
		parts = append(parts, fmt.Sprintf("%d near misses", n))
	}
	if n := len(r.Splits); n > 0 {
		parts = append(parts, report.Count(n, "compound function"))
	}
	if n := len(r.Suggestions); n > 0 && r.Suggestions[0].Assumed {
		parts = append(parts, report.Count(n, "assumption"))
	} else if n > 0 {
		parts = append(parts, report.Count(n, "suggestion"))
	}
	return strings.Join(parts, "; ")
}
