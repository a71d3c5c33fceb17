package refute

import (
	"cmp"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/atomvet/atomvet/internal/report"
	"github.com/atomvet/atomvet/internal/result"
	"github.com/atomvet/atomvet/internal/source"
)

// Text writes each run that was found, a line for each claim that is still in
// doubt, and a line that sums up.
func Text(w io.Writer, r *Result, style report.Style) {
	for _, f := range r.Findings {
		report.Finding(w, &f.Finding, style)
		f.Run.writeEvidence(w, style)
		fmt.Fprintln(w)
	}
	for _, c := range r.Claims {
		if remark := c.remark(); remark != "" {
			fmt.Fprintln(w, style.Paint(report.Bold, source.Printable(c.Span.Position().String())+":"),
				style.Paint(report.Cyan, "note:"), source.Printable(c.Function+" "+remark))
		}
	}
	fmt.Fprintln(w, summary(r, style))
}

// remark says what a reader must know about a claim that is not refuted, if anything.
func (c *Claim) remark() string {
	switch {
	case c.Search == Differs:
		return "is verified in the abstract, which allows the concrete difference that was found: " + c.Run.difference()
	case c.Kind == "pure" || c.Search == Found || c.Search == Reduced:
		return ""
	case c.Search == Skipped:
		return fmt.Sprintf("is %s and was skipped: %s", c.Verdict, c.Reason)
	case c.Verdict == result.Verified:
		return ""
	case c.Search == CutShort:
		return "is unproved and not refuted; the search was cut short and proves nothing: " + c.Reason
	}
	return "is unproved, but " + cmp.Or(c.Reason, "no run within the bounds refutes it")
}

func (r *Run) difference() string {
	if len(r.Differences) == 0 {
		return "a run ends only if it is interrupted"
	}
	d := r.Differences[0]
	return fmt.Sprintf("%s can be %s", d.Name, cmp.Or(d.Value, "absent"))
}

func summary(r *Result, style report.Style) string {
	var total Search
	for _, s := range r.Searches {
		total.Open, total.CutShort = total.Open || s.Open, cmp.Or(total.CutShort, s.CutShort)
		total.Clients, total.States, total.Compared = total.Clients+s.Clients, total.States+s.States, total.Compared+s.Compared
	}
	verdicts, reduced := map[result.Verdict]int{}, 0
	for _, c := range r.Claims {
		if verdicts[c.Verdict]++; c.Search == Reduced {
			reduced++
		}
	}
	ink := report.Green
	if len(r.Findings) > 0 {
		ink = report.Red
	}
	line := style.Paint(ink, fmt.Sprintf("%d of %s refuted", verdicts[result.Refuted], report.Count(len(r.Claims), "claim")))
	if failing := len(slices.DeleteFunc(slices.Clone(r.Findings), func(f *Finding) bool { return f.Run.Ending != FailedAssertion })); failing > 0 {
		line += ", " + style.Paint(ink, report.Count(failing, "assertion")+" can fail")
	}
	if total.States == 0 && total.CutShort == "" {
		if len(r.Claims) > 0 {
			return line + "; none was searched"
		}
		return line + "; no claim and no assertion to search"
	}
	line += "; searched " + report.Count(total.States-total.Compared, "state")
	if total.Open {
		line += " of " + report.Count(total.Clients, "client")
	}
	if reduced > 0 {
		line += " with " + report.Count(reduced, "verified claim") + " reduced"
	}
	if total.Compared > 0 {
		line += fmt.Sprintf(", and %d of uninterrupted runs", total.Compared)
	}
	if total.CutShort != "" {
		line += "; cut short: " + total.CutShort
	}
	return line
}

// writeEvidence writes the steps, how the outcome differs, and the command that replays the run.
func (r *Run) writeEvidence(w io.Writer, style report.Style) {
	fmt.Fprintln(w)
	r.writeSteps(w, "  ", style)
	switch {
	case r.NoSerialRun:
		fmt.Fprintln(w, "  This run ends. Uninterrupted, none does: each blocks, loops for ever or goes wrong.")
		fmt.Fprintln(w)
	case len(r.Differences) > 0:
		rows := [][]string{{"", "this run", "nearest uninterrupted run"}}
		for _, d := range r.Differences {
			rows = append(rows, []string{d.Name, cmp.Or(d.Value, "-"), cmp.Or(d.Serial, "-")})
		}
		writeTable(w, "  ", rows, style)
	}
	command := []string{"atomvet", "run"}
	if r.Client != "" {
		command = append(command, "--client", shellWord(r.Client))
	}
	command = append(command, "--schedule", shellWord(strings.Join(r.Schedule, ",")))
	for _, file := range r.files {
		if file == source.StdinName {
			file = "-"
		}
		command = append(command, shellWord(file))
	}
	fmt.Fprintln(w, " ", style.Paint(report.Green, "replay:"), source.Printable(strings.Join(command, " ")))
}

var plainWord = regexp.MustCompile(`^[\pL\pN_./,:-]+$`)

func shellWord(s string) string {
	if plainWord.MatchString(s) {
		return s
	}
	return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'"
}

// writeSteps gives a column to each thread that took a step.
func (r *Run) writeSteps(w io.Writer, indent string, style report.Style) {
	var columns []int32
	for _, s := range r.Steps {
		if at, found := slices.BinarySearch(columns, s.column); !found {
			columns = slices.Insert(columns, at, s.column)
		}
	}
	rows := [][]string{{"line"}}
	for _, thread := range columns {
		rows[0] = append(rows[0], r.headings[thread])
	}
	for _, s := range r.Steps {
		row := make([]string, 2+slices.Index(columns, s.column))
		if row[len(row)-1] = s.Text; s.Line > 0 {
			row[0] = fmt.Sprintf("%4d", s.Line)
		}
		if len(r.files) > 1 && s.Line > 0 {
			row[0] = fmt.Sprintf("%s:%d", s.File, s.Line)
		}
		rows = append(rows, row)
	}
	if len(r.Steps) > 0 {
		writeTable(w, indent, rows, style)
	}
}

// writeTable aligns rows under the first, and ends with an empty line.
func writeTable(w io.Writer, indent string, rows [][]string, style report.Style) {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i := range row {
			row[i] = source.Printable(row[i])
			widths[i] = max(widths[i], source.Width(row[i]))
		}
	}
	for number, row := range rows {
		var line strings.Builder
		for i, cell := range row {
			line.WriteString(cell + strings.Repeat(" ", widths[i]-source.Width(cell)+3))
		}
		text := strings.TrimRight(line.String(), " ")
		if number == 0 {
			text = style.Paint(report.Bold, text)
		}
		fmt.Fprintln(w, indent+text)
	}
	fmt.Fprintln(w)
}

// Text writes a run by itself: its steps if it has them, why it stopped, and the state it left.
func (r *Run) Text(w io.Writer, style report.Style) {
	r.writeSteps(w, "", style)
	for _, s := range r.Stops {
		what := s.Text + ", in " + r.headings[s.column]
		if r.Ending == Deadlock {
			what = "deadlock: " + r.headings[s.column] + " " + s.Text
		}
		if r.Ending != Unfinished {
			report.Finding(w, &result.Finding{Rule: string(r.Ending), Severity: "error", Location: s.Location, Message: what}, style)
		}
	}
	for _, b := range r.Outcome {
		fmt.Fprintln(w, source.Printable(b.Name+" = "+b.Value))
	}
	verb := "stopped"
	if r.Ending == Ended {
		verb = "ended"
	}
	fmt.Fprintln(w, verb, "after", report.Count(len(r.Schedule), "step"))
}
