package explain_test

import (
	"flag"
	"fmt"
	"regexp"
	"slices"
	"testing"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/cap/generate"
	"github.com/atomvet/atomvet/internal/datalog"
	"github.com/atomvet/atomvet/internal/datalog/datalogtest"
	"github.com/atomvet/atomvet/internal/expect"
	"github.com/atomvet/atomvet/internal/explain"
	"github.com/atomvet/atomvet/internal/proof"
	"github.com/atomvet/atomvet/internal/result"
)

var programs = flag.Uint64("programs", 60, "explain this many random programs")

func corpus(t *testing.T) []expect.Case {
	return append(expect.Cases(t, "../../testdata"), expect.Cases(t, "testdata")...)
}

func TestCorpusIsExplained(t *testing.T) {
	for _, profile := range []string{"reduction", "causal", "strict"} {
		t.Run(profile, func(t *testing.T) {
			t.Parallel()
			z := analyzer(t, profile, datalog.Indexed)
			for _, c := range corpus(t) {
				a, r := analyse(t, z, c.File)
				checkAll(t, a, r)
			}
		})
	}
}

func TestRandomProgramsAreExplained(t *testing.T) {
	t.Parallel()
	z := analyzer(t, "default", datalog.Indexed)
	for seed := range *programs {
		file := &facts.File{Name: fmt.Sprintf("seed%d.cap", seed), Text: generate.Format(generate.Program(seed))}
		a, r := analyse(t, z, file)
		if checkAll(t, a, r); t.Failed() {
			t.Fatal(file.Text)
		}
	}
}

func TestEveryDerivationReplays(t *testing.T) {
	t.Parallel()
	z, replayed := analyzer(t, "default", datalog.Indexed), 0
	for _, c := range corpus(t) {
		a, r := analyse(t, z, c.File)
		var shown []datalog.Fact
		for _, x := range everyAnswer(t, a, r) {
			if shown = append(shown, x.Facts...); len(x.Facts) == 0 && x.Subject == explain.OfClaim {
				t.Errorf("%s:%d: %s: there is no derivation", x.File, x.Line, x.Message)
			}
		}
		checker := datalogtest.NewChecker(a.Model, a.DB.Symbols)
		for _, step := range must(proof.New(a, 0, shown...))(t).Steps {
			if replayed++; step.Cut {
				t.Errorf("%s: %s is cut short", c.Name, step.Fact)
			} else if err := checker.Step(step.Source); err != nil {
				t.Errorf("%s: %s: %v", c.Name, step.Fact, err)
			}
		}
	}
	if t.Logf("replayed %d steps", replayed); replayed == 0 {
		t.Error("nothing was replayed")
	}
}

// everyAnswer asks about each claim, each function and each line.
func everyAnswer(t *testing.T, a *analysis.Analysis, r *result.Result) []*explain.Explanation {
	all := must(explain.Claims(t.Context(), a, r.Claims))(t)
	for _, f := range r.Functions {
		answers := ask(t, a, f.Name)
		if all = append(all, answers...); len(answers) == 0 {
			t.Errorf("%s: nothing is said of %s", a.Name, f.Name)
		}
	}
	file := a.Files[0]
	for line := range file.Position(int32(len(file.Text))).Line {
		all = append(all, ask(t, a, fmt.Sprintf("%s:%d", file.Name, line+1))...)
	}
	return all
}

// garbled matches what a missing name or place, or a reason without words, leaves in a sentence.
var garbled = regexp.MustCompile(`%!|%s|no source| \(\)|\w  \w|^ | $| ,|/[a-z_]+$|has no conflict$|has an effect$|confirms it|leave something behind|no wait loop:|\bis not$`)

func checkAll(t *testing.T, a *analysis.Analysis, r *result.Result) {
	t.Helper()
	checkWords := func(at result.Location, sentences ...string) {
		for _, sentence := range sentences {
			if sentence == "" || garbled.MatchString(sentence) {
				t.Errorf("%s:%d: garbled: %q", at.File, at.Line, sentence)
			}
		}
	}
	for _, f := range r.Findings {
		checkWords(f.Location, slices.Concat([]string{f.Message}, f.Notes, f.Help)...)
		for _, related := range slices.Concat(f.Related, f.Shown) {
			if checkWords(f.Location, related.Message); related.Line == 0 {
				t.Errorf("%s:%d: %q has no place", f.File, f.Line, related.Message)
			}
		}
		if f.Rule == "not-atomic" {
			checkRoles(t, f)
		}
	}
	for _, x := range everyAnswer(t, a, r) {
		checkWords(x.Location, append(x.Help, x.Message)...)
		for _, section := range x.Sections {
			for _, note := range section.Notes {
				checkWords(x.Location, note.Message)
			}
		}
		for _, step := range x.Path {
			checkWords(x.Location, step.Message)
		}
		if x.Verdict == result.Unproved && len(x.Path) == 0 {
			t.Errorf("no path fails:\n%s", text(x))
		}
		checkPath(t, x, r)
	}
}

func checkRoles(t *testing.T, f result.Finding) {
	t.Helper()
	roles := ""
	for _, related := range f.Related {
		roles += string(related.Role) + " "
	}
	if !regexp.MustCompile(`^commit resume (call )*(conflict )*(cause |chain )*$`).MatchString(roles) {
		t.Errorf("%s:%d: the roles are %q", f.File, f.Line, roles)
	}
}

// checkPath holds a path to Lipton's rule: the commit is its first step that is no
// right mover, and the resume the next that is no left mover. The finding has the same two.
func checkPath(t *testing.T, x *explain.Explanation, r *result.Result) {
	t.Helper()
	steps := slices.DeleteFunc(slices.Clone(x.Path), func(s explain.Step) bool { return s.Role == result.Call || s.Omitted > 0 })
	if len(steps) == 0 || steps[len(steps)-1].Role != result.Resume {
		return
	}
	commit := slices.IndexFunc(steps, func(s explain.Step) bool { return s.Mover != "both-mover" && s.Mover != "right-mover" })
	resume := commit + 1 + slices.IndexFunc(steps[commit+1:], func(s explain.Step) bool { return s.Mover != "both-mover" && s.Mover != "left-mover" })
	if commit < 0 || steps[commit].Role != result.Commit || resume != len(steps)-1 {
		t.Errorf("the commit is step %d and the resume step %d:\n%s", commit, resume, text(x))
		return
	}
	for _, f := range r.Findings {
		if f.Rule == "not-atomic" && x.Subject == explain.OfClaim && f.Location == x.Location &&
			(f.Related[0].Location != steps[commit].Location || f.Related[1].Location != steps[resume].Location) {
			t.Errorf("the finding has other steps, %v:\n%s", f.Related[:2], text(x))
		}
	}
}

func TestEnginesExplainAlike(t *testing.T) {
	t.Parallel()
	for _, c := range corpus(t) {
		if c.Name != "core/bank.cap" && c.Name != "nonblocking/cas_counter.cap" {
			continue
		}
		var texts []string
		for _, engine := range []datalog.Engine{datalog.Indexed, datalog.Mangle} {
			a, r := analyse(t, analyzer(t, "default", engine), c.File)
			texts = append(texts, findingsText(r)+text(everyAnswer(t, a, r)...))
		}
		if texts[0] != texts[1] {
			t.Errorf("%s: indexed says\n%s\nand mangle\n%s", c.Name, texts[0], texts[1])
		}
	}
}
