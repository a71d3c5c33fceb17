package page

import (
	"fmt"
	"html/template"
	"slices"
	"strings"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/explain"
	"github.com/atomvet/atomvet/internal/report"
	"github.com/atomvet/atomvet/internal/result"
	"github.com/atomvet/atomvet/internal/source"
)

// A document is what the template lays out.
type document struct {
	Version, Profile, Summary string
	Styles                    template.CSS
	Movers                    []explain.Mover
	Claims                    []claimRow
	Problems, Proofs          []*card
	Files                     []*sourceFile
	Unexplained, FilesLeftOut int

	files map[*facts.File]*sourceFile
}

type claimRow struct {
	result.Claim
	Card *card // nil if it is not explained
}

// A card is about one claim, or one finding that is not a failed claim's.
type card struct {
	ID, Tag, Tone, Message string
	result.Location
	Explanation *explain.Explanation
	Finding     *result.Finding
	Race        *race
	Derivation  []*node
}

// A race is two threads side by side: the other runs between Before and After.
type race struct{ Before, Other, After []event }

type event struct {
	result.Location
	Role    result.Role
	Message string
}

type sourceFile struct {
	ID, Name string
	Lines    []sourceLine
	Open     bool
}

type sourceLine struct {
	explain.Line
	Class string
	Links []link
}

type link struct{ ID, Text, Tone string }

func (p *Page) document(r *result.Result, version string) *document {
	d := &document{
		Version: version, Profile: r.Profile, Summary: report.Summary(r, report.Style{}), Movers: explain.Movers,
		Styles: template.CSS(styles), FilesLeftOut: p.leftOut, files: map[*facts.File]*sourceFile{},
	}
	for i, l := range p.files {
		file := &sourceFile{ID: fmt.Sprintf("f%d", i+1), Name: l.file.Name, Open: len(p.files) == 1}
		for _, line := range l.lines {
			file.Lines = append(file.Lines, sourceLine{Line: line})
		}
		d.Files, d.files[l.file] = append(d.Files, file), file
	}
	failed := map[claimID]bool{}
	for _, claim := range r.Claims {
		id, row := claimID{claim.Span, claim.Entity}, claimRow{Claim: claim}
		if x := p.explanations[id]; x == nil {
			d.Unexplained++
		} else {
			row.Card, failed[id] = d.claimCard(x), claim.Verdict != result.Verified
		}
		d.Claims = append(d.Claims, row)
	}
	for i := range r.Findings {
		if f := &r.Findings[i]; !failed[claimID{f.Span, f.Subject}] {
			d.findingCard(f)
		}
	}
	slices.SortStableFunc(d.Problems, func(a, b *card) int { return a.Compare(b.Location) })
	slices.SortStableFunc(d.Claims, func(a, b claimRow) int { return strings.Compare(string(a.Verdict), string(b.Verdict)) })
	return d
}

func (d *document) add(c *card, list *[]*card) {
	c.ID, *list = fmt.Sprintf("c%d", len(d.Problems)+len(d.Proofs)+1), append(*list, c)
	d.mark(c.Location, "", link{c.ID, c.Tag, c.Tone})
}

func (d *document) claimCard(x *explain.Explanation) *card {
	c := &card{Tag: x.Tag(), Tone: "bad", Message: x.Message, Location: x.Location, Explanation: x}
	if x.Verdict == result.Verified {
		c.Tone = "good"
		d.add(c, &d.Proofs)
	} else {
		d.add(c, &d.Problems)
	}
	c.Derivation = unfold(x.Proof, c.ID)
	var events []event
	for _, step := range x.Path {
		if step.Omitted == 0 {
			d.mark(step.Location, "on-path", link{})
			events = append(events, event{step.Location, step.Role, step.Message})
		}
	}
	for _, section := range x.Sections {
		for _, note := range section.Notes {
			if note.Location != nil && note.Role == result.Conflict {
				events = append(events, event{*note.Location, note.Role, note.Message})
			}
		}
	}
	d.draw(c, events)
	return c
}

func (d *document) findingCard(f *result.Finding) {
	c := &card{Tag: f.Rule, Tone: string(f.Severity), Message: f.Message, Location: f.Location, Finding: f}
	d.add(c, &d.Problems)
	d.mark(f.Location, "hot", link{})
	var events []event
	for _, related := range f.Related {
		events = append(events, event{related.Location, related.Role, related.Message})
	}
	// A finding at a step that follows a read is about the gap between the two.
	if slices.ContainsFunc(events, func(e event) bool { return e.Role == "read" }) {
		events = append(events, event{f.Location, "act", f.Label})
	}
	d.draw(c, events)
}

// draw sets the events at which a card's code is interrupted beside those of the other thread.
func (d *document) draw(c *card, events []event) {
	var r race
	for _, e := range events {
		switch e.Role {
		case result.Commit, "read", "gap":
			r.Before = append(r.Before, e)
		case result.Resume, "act":
			r.After = append(r.After, e)
		case result.Conflict:
			r.Other = append(r.Other, e)
			continue
		case "cause":
		default:
			continue
		}
		d.mark(e.Location, "hot", link{c.ID, string(e.Role), c.Tone})
	}
	if len(r.Before) > 0 && len(r.After) > 0 {
		c.Race = &r
	}
}

// A line of source links to at most this many cards.
const mostLinks = 4

// mark gives a line of source a class, unless it is hot already, and a link, if that is not zero.
func (d *document) mark(at result.Location, class string, to link) {
	file := d.files[at.Span.File]
	if file == nil || at.Line > len(file.Lines) {
		return
	}
	line := &file.Lines[at.Line-1]
	if class != "" && line.Class != "hot" {
		line.Class, file.Open = class, true
	}
	if to.ID != "" && len(line.Links) < mostLinks && !slices.Contains(line.Links, to) {
		line.Links = append(line.Links, to)
	}
}

// anchor returns the id of a line in the listed source, or "".
func (d *document) anchor(at result.Location) string {
	if file := d.files[at.Span.File]; file != nil && at.Line <= len(file.Lines) {
		return fmt.Sprintf("%s-%d", file.ID, at.Line)
	}
	return ""
}

func (d *document) functions() template.FuncMap {
	return template.FuncMap{
		"anchor": d.anchor, "mover": explain.MoverNamed, "count": report.Count, "code": code, "excerpt": excerptOf,
		"text":   source.Printable,
		"indent": func(depth int) string { return strings.Repeat("  ", min(depth, deepestIndent)) },
	}
}
