package explore_test

import (
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/cap/explore"
	"github.com/atomvet/atomvet/internal/cap/syntax"
	"github.com/atomvet/atomvet/internal/source"
)

var (
	broken = regexp.MustCompile(`//=(.*;)? *broken\b`)
	holds  = regexp.MustCompile(`//=.*\bconcrete\b|explore: passes`)
)

func parseText(text string) (*syntax.Program, error) {
	return syntax.Parse(&facts.File{Name: "test.cap", Text: text})
}

func parse(t testing.TB, text string) *syntax.Program {
	t.Helper()
	program, err := parseText(text)
	if err != nil {
		t.Fatal(err)
	}
	return program
}

func search(t testing.TB, program *syntax.Program, options explore.Options) *explore.Report {
	t.Helper()
	report, err := explore.Search(t.Context(), program, options)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func marked(program *syntax.Program, mark *regexp.Regexp) []*syntax.Claim {
	return slices.DeleteFunc(slices.Clone(program.Claims), func(c *syntax.Claim) bool {
		return !explore.Refutable(c) || !mark.MatchString(c.Keyword.File.Line(c.Keyword.Position().Line))
	})
}

func forEachKnownProgram(t *testing.T, test func(*testing.T, *syntax.Program)) {
	t.Helper()
	paths, err := filepath.Glob("../../../testdata/*/*.cap")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no programs: %v", err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			file, err := source.Load(path)
			if err != nil {
				t.Fatal(err)
			}
			test(t, parse(t, file.Text))
		})
	}
}

func TestBrokenClaimsAreRefutedByRunsThatReplay(t *testing.T) {
	forEachKnownProgram(t, func(t *testing.T, program *syntax.Program) {
		t.Helper()
		report := search(t, program, explore.Options{Bounds: explore.DefaultBounds(), Claims: marked(program, broken)})
		for _, r := range report.Claims {
			found := r.Counterexample
			if found == nil {
				t.Errorf("%s: not refuted: %+v", r.Claim.Keyword.Position(), r)
				continue
			}
			t.Logf("%s: %q after %+v", r.Claim.Keyword.Position(), found.Client, report.Totals)
			replayed, err := explore.Run(t.Context(), program, explore.RunOptions{Client: found.Client, Schedule: found.Schedule})
			if err != nil || !replayed.Ended {
				t.Fatalf("the schedule %v does not replay: %v", found.Schedule, err)
			}
			if diff := cmp.Diff(found.Outcome, replayed.Outcome); diff != "" {
				t.Errorf("the replay ends differently:\n%s", diff)
			}
			if slices.Equal(found.Outcome, found.Nearest) && found.Serial > 0 {
				t.Errorf("the outcome reads the same as an uninterrupted one: %v", found.Outcome)
			}
		}
	})
}

func TestConcreteClaimsAreNotRefuted(t *testing.T) {
	bounds := explore.DefaultBounds()
	bounds.States /= 50
	forEachKnownProgram(t, func(t *testing.T, program *syntax.Program) {
		t.Helper()
		report := search(t, program, explore.Options{Bounds: bounds, Claims: marked(program, holds)})
		for _, r := range report.Claims {
			if found := r.Counterexample; found != nil {
				t.Errorf("%s: refuted by %q under %v", r.Claim.Keyword.Position(), found.Client, found.Schedule)
			}
		}
		if found := report.Together; found != nil {
			t.Errorf("refuted together by %q under %v", found.Client, found.Schedule)
		}
	})
}
