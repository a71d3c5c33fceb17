package infer_test

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/atomvet/atomvet/internal/cap/generate"
	"github.com/atomvet/atomvet/internal/cap/syntax"
	"github.com/atomvet/atomvet/internal/check"
	"github.com/atomvet/atomvet/internal/expect"
	"github.com/atomvet/atomvet/internal/infer"
	"github.com/atomvet/atomvet/internal/result"
)

var programs = flag.Int("programs", 24, "the number of random programs")

func TestLawsOnTheCorpus(t *testing.T) {
	for _, c := range expect.Cases(t, "../../testdata") {
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			checkLaws(t, "default", c.File.Text)
		})
	}
}

func TestLawsOnRandomPrograms(t *testing.T) {
	profiles := []string{"default", "purity", "default", "reduction", "causal", "strict"}
	for seed := range *programs {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			checkLaws(t, profiles[seed%len(profiles)], generate.Program(uint64(seed)))
		})
	}
}

func checkLaws(t *testing.T, profile, text string) {
	t.Helper()
	before := checked(t, profile, text)
	checkWriting(t, profile, text, before, infer.Options{})

	bare := strip(t, text)
	plain := checked(t, profile, bare)
	r := checkWriting(t, profile, bare, plain, infer.Options{})
	if len(r.Suggestions) > 0 {
		checkWriting(t, profile, bare, plain, infer.Options{Assume: true})
	}
	checkClaimsComeBack(t, profile, text, before)
}

func checked(t *testing.T, profile, text string) *result.Result {
	t.Helper()
	r, err := check.Run(t.Context(), analyse(t, profile, text))
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// checkWriting asserts that what is written brings no finding, and is all that there is to write.
func checkWriting(t *testing.T, profile, text string, before *result.Result, options infer.Options) *infer.Result {
	t.Helper()
	r, written := annotate(t, profile, text, options)
	for _, split := range r.Splits {
		if len(split.Gaps) == 0 {
			t.Errorf("%s is compound but has no gap, in\n%s", split.Function, text)
		}
	}
	if written == text {
		return r
	}
	for _, f := range checked(t, profile, written).Findings {
		count := func(list []result.Finding) bool {
			return slices.ContainsFunc(list, func(old result.Finding) bool { return old.Rule == f.Rule && old.Line == f.Line })
		}
		if !count(before.Findings) {
			t.Errorf("new finding on line %d, %s, in\n%s", f.Line, f.Message, written)
		}
	}
	second, again := annotate(t, profile, written, options)
	if again != written {
		t.Errorf("a second run turns\n%s\ninto\n%s", written, again)
	}
	for _, s := range r.Suggestions {
		if options.Assume && slices.ContainsFunc(second.Splits, func(split infer.Split) bool { return slices.Contains(s.Functions, split.Function) }) {
			t.Errorf("one of %v is still compound in\n%s", s.Functions, written)
		}
	}
	return r
}

// checkClaimsComeBack takes the functions' claims out, and expects each proved one back, or a stronger one.
func checkClaimsComeBack(t *testing.T, profile, text string, before *result.Result) {
	t.Helper()
	tree := parse(t, text)
	r, _ := annotate(t, profile, string(withoutClaims(tree)), infer.Options{})
	for _, claim := range before.Claims {
		onFunction := slices.ContainsFunc(tree.Claims, func(c *syntax.Claim) bool { return c.Stmt == nil && c.Keyword.Start == claim.Span.Start })
		vacuous := slices.ContainsFunc(before.Findings, func(f result.Finding) bool { return f.Rule == "never-terminates" && f.Function == claim.Function })
		if claim.Kind != "atomic" || claim.Verdict != result.Verified || !onFunction || vacuous {
			continue
		}
		if !slices.ContainsFunc(r.Annotations, func(a infer.Annotation) bool {
			return a.Subject == claim.Function && (a.Kind == infer.Atomic || strings.HasSuffix(string(a.Kind), "mover")) && (claim.Abstract || !a.Abstract)
		}) {
			t.Errorf("the claim on %s does not come back, in\n%s", claim.Function, text)
		}
	}
}

func parse(t *testing.T, text string) *syntax.Program {
	t.Helper()
	tree, err := generate.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return tree
}

func blank(text []byte, from, to int32) {
	for i := from; i < to; i++ {
		if text[i] != '\n' {
			text[i] = ' '
		}
	}
}

func withoutClaims(tree *syntax.Program) []byte {
	text := []byte(tree.Files[0].Text)
	for _, f := range tree.Funcs {
		for _, m := range f.Modifiers {
			if f.Body != nil && m.Kind != syntax.Private {
				blank(text, m.Keyword.Start, m.Keyword.End)
			}
		}
	}
	return text
}

// strip takes out all that inference can write.
func strip(t *testing.T, annotated string) string {
	t.Helper()
	tree := parse(t, annotated)
	text := withoutClaims(tree)
	for _, v := range tree.Vars {
		if v.Guard != nil {
			blank(text, v.GuardOffset, v.Guard.Span().End)
		}
	}
	for _, f := range tree.Funcs {
		if n := len(f.Requires); n > 0 && f.Has(syntax.Private) {
			blank(text, f.RequiresOffset, f.Requires[n-1].Span().End)
		}
	}
	for _, c := range tree.Claims {
		if _, isRegion := c.Stmt.(*syntax.Region); isRegion {
			blank(text, c.Keyword.Start, c.Keyword.End)
		}
	}
	return strings.ReplaceAll(string(text), "unstable ", "")
}
