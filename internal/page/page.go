// Package page writes the result of a check as one HTML page.
//
// The page has no script and loads nothing, and its content security policy
// forbids both. All that unfolds is a details element, so a keyboard works it.
package page

import (
	"context"
	_ "embed"
	"html/template"
	"io"
	"slices"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/explain"
	"github.com/atomvet/atomvet/internal/proof"
	"github.com/atomvet/atomvet/internal/result"
)

// These bounds keep the page of a large program one that a browser can open.
const (
	mostExplained = 500    // claims of each verdict; the others are only listed
	mostLines     = 50_000 // of source; a file that does not fit is left out
	// Derivations go deep rules deep until they have mostSteps for a verdict, and then shallow.
	deep, shallow, mostSteps = 8, 2, 5_000
)

var (
	//go:embed page.html
	layout string
	//go:embed page.css
	styles string
)

// A Page collects what needs an analysis, program by program. The zero Page is empty.
type Page struct {
	explanations     map[claimID]*explain.Explanation
	explained, steps map[result.Verdict]int
	files            []listing
	lines            int
	leftOut          int // files
}

// A claimID tells a claim from those of every program.
type claimID struct {
	span   facts.Span
	entity facts.Value
}

type listing struct {
	file  *facts.File
	lines []explain.Line
}

// Add explains the result of one program.
func (p *Page) Add(ctx context.Context, a *analysis.Analysis, r *result.Result) error {
	if p.explanations == nil {
		p.explanations, p.explained, p.steps = map[claimID]*explain.Explanation{}, map[result.Verdict]int{}, map[result.Verdict]int{}
	}
	claims := slices.DeleteFunc(slices.Clone(r.Claims), func(c result.Claim) bool {
		p.explained[c.Verdict]++
		return p.explained[c.Verdict] > mostExplained
	})
	explanations, err := explain.Claims(ctx, a, claims)
	if err != nil {
		return err
	}
	for i, x := range explanations {
		depth := deep
		if p.steps[x.Verdict] > mostSteps {
			depth = shallow
		}
		if x.Proof, err = proof.New(a, depth, x.Facts...); err != nil {
			return err
		}
		p.steps[x.Verdict] += len(x.Proof.Steps)
		p.explanations[claimID{claims[i].Span, claims[i].Entity}] = x
	}
	files := p.choose(a, r)
	listings, err := explain.Listings(ctx, a, files)
	for _, file := range files {
		p.files = append(p.files, listing{file, listings[file]})
	}
	return err
}

// choose returns the files to list: all of a CAP program, and else those that the result points into.
func (p *Page) choose(a *analysis.Analysis, r *result.Result) (files []*facts.File) {
	wanted := map[*facts.File]bool{}
	for _, claim := range r.Claims {
		wanted[claim.Span.File] = true
	}
	for _, f := range r.Findings {
		wanted[f.Span.File] = true
		for _, related := range f.Related {
			wanted[related.Span.File] = true
		}
	}
	for _, file := range a.Files {
		switch lines := file.Position(int32(len(file.Text))).Line; {
		case !wanted[file] && a.CAP == nil:
		case p.lines+lines > mostLines:
			p.leftOut++
		default:
			p.lines, files = p.lines+lines, append(files, file)
		}
	}
	return files
}

// Write writes the page for the sum of the results that were added, less any findings taken out since.
func (p *Page) Write(w io.Writer, r *result.Result, version string) error {
	d := p.document(r, version)
	t, err := template.New("page").Funcs(d.functions()).Parse(layout)
	if err != nil {
		return err
	}
	return t.Execute(w, d)
}
