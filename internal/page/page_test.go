package page_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/check"
	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/expect"
	"github.com/atomvet/atomvet/internal/page"
	"github.com/atomvet/atomvet/internal/result"
)

// render returns the page for some files, each of which is a program.
func render(t *testing.T, files ...*facts.File) (string, *result.Result) {
	t.Helper()
	fatal := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	profile, err := config.BuiltIn().Profile("default")
	fatal(err)
	analyzer, err := analysis.NewAnalyzer(profile, analysis.Options{})
	fatal(err)
	var p page.Page
	all := result.New(profile.Name)
	for _, file := range files {
		program, err := analysis.LoadCAP(file)
		fatal(err)
		a, err := analyzer.Run(t.Context(), program)
		fatal(err)
		r, err := check.Run(t.Context(), a)
		fatal(err)
		fatal(p.Add(t.Context(), a, r))
		all.Add(r)
	}
	all.Sort()
	var html strings.Builder
	fatal(p.Write(&html, all, "v0"))
	return html.String(), all
}

func TestCorpusPageIsWhole(t *testing.T) {
	var files []*facts.File
	for _, c := range expect.Cases(t, "../../testdata/core") {
		files = append(files, c.File)
	}
	html, r := render(t, files...)
	if again, _ := render(t, files...); again != html {
		t.Error("a second page differs")
	}
	ids := map[string]bool{}
	for _, m := range regexp.MustCompile(` id="([^"]*)"`).FindAllStringSubmatch(html, -1) {
		if ids[m[1]] {
			t.Errorf("the id %s is used twice", m[1])
		}
		ids[m[1]] = true
	}
	for _, m := range regexp.MustCompile(` (?:href|src)="([^"]*)"`).FindAllStringSubmatch(html, -1) {
		if id, local := strings.CutPrefix(m[1], "#"); !local || !ids[id] {
			t.Errorf("the link %s leads nowhere on the page", m[1])
		}
	}
	verified := 0
	for _, claim := range r.Claims {
		if claim.Verdict == result.Verified {
			verified++
		}
	}
	if got := strings.Count(html, `<article class="card`); got != len(r.Findings) {
		t.Errorf("%d problems for %d findings", got, len(r.Findings))
	}
	if got := strings.Count(html, `<details class="card`); got != verified {
		t.Errorf("%d proofs for %d verified claims", got, verified)
	}
}

func TestLargeProgramSaysWhatIsLeftOut(t *testing.T) {
	var program strings.Builder
	program.WriteString("int x;" + strings.Repeat("\n", 60_000))
	for i := range 520 {
		fmt.Fprintf(&program, "atomic void f%d() { x++; }\n", i)
	}
	html, r := render(t, &facts.File{Name: "large.cap", Text: program.String()})
	for _, want := range []string{"leaves out the explanations of 20 claims", "no room for the source of 1 file"} {
		if !strings.Contains(html, want) {
			t.Errorf("the page does not say %q", want)
		}
	}
	if got := strings.Count(html, `<table class="race">`); got != len(r.Findings) {
		t.Errorf("%d of %d findings show their two threads", got, len(r.Findings))
	}
}
