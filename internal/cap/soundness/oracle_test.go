package soundness

import (
	"flag"
	"fmt"
	"hash/fnv"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/cap/explore"
	"github.com/atomvet/atomvet/internal/cap/generate"
	"github.com/atomvet/atomvet/internal/cap/syntax"
	"github.com/atomvet/atomvet/internal/config"
)

var (
	programs = flag.Uint64("programs", 0, "try this many random programs, not the few of a quick run")
	first    = flag.Uint64("first", 0, "the seed of the first random program")
	states   = flag.Int("states", 2000, "the explorer's budget for each program")
	save     = flag.String("save", "", "write each shrunk failure to this folder")
	failures = flag.Int("failures", 3, "stop after this many failures")
)

// An oracle compares the verdicts of a profile with searches of runs.
type oracle struct {
	*testing.T
	analyzer *analysis.Analyzer
	bounds   explore.Bounds
	reported map[string]bool
}

func newOracle(t *testing.T, profileName string) *oracle {
	t.Helper()
	profile, err := config.BuiltIn().Profile(profileName)
	if err != nil {
		t.Fatal(err)
	}
	profile = profile.Clone()
	profile.Limits.CausalStates = *states
	analyzer, err := analysis.NewAnalyzer(profile, analysis.Options{})
	if err != nil {
		t.Fatal(err)
	}
	bounds := explore.DefaultBounds()
	bounds.States, bounds.Depth, bounds.Forks = *states, 12, 6
	return &oracle{T: t, analyzer: analyzer, bounds: bounds, reported: map[string]bool{}}
}

// verdicts are the claims of one program, by what the rules say of them.
type verdicts struct {
	program  *syntax.Program
	concrete []*syntax.Claim // these and the next two are refutable
	abstract []*syntax.Claim
	unproved []*syntax.Claim
	analysis *analysis.Analysis
	pure     []*syntax.Claim // the verified pure claims
}

func (o *oracle) verdicts(text string) verdicts {
	program, err := analysis.LoadCAP(&facts.File{Name: "program.cap", Text: text})
	if err != nil {
		o.Fatalf("%v\n%s", err, text)
	}
	a, err := o.analyzer.Run(o.Context(), program)
	if err == nil {
		err = a.Require(o.Context(), "verdict")
	}
	if err != nil {
		o.Fatalf("%v\n%s", err, text)
	}
	words := map[facts.Span]string{}
	for row := range a.Rows("verdict") {
		words[a.DB.Span(row[0])] = a.Word(row[1])
	}
	v := verdicts{program: program.CAP, analysis: a}
	for _, claim := range v.program.Claims {
		switch word := words[claim.Keyword]; {
		case word == "":
			o.Fatalf("no verdict at %s in\n%s", claim.Keyword.Position(), text)
		case !explore.Refutable(claim):
			if word != "unproved" {
				v.pure = append(v.pure, claim)
			}
		case word == "concrete":
			v.concrete = append(v.concrete, claim)
		case word == "abstract":
			v.abstract = append(v.abstract, claim)
		default:
			v.unproved = append(v.unproved, claim)
		}
	}
	return v
}

func (o *oracle) search(program *syntax.Program, claims []*syntax.Claim, assertions bool) *explore.Report {
	if len(claims) == 0 {
		return &explore.Report{}
	}
	report, err := explore.Search(o.Context(), program, explore.Options{Bounds: o.bounds, Claims: claims, Assertions: assertions})
	if err != nil {
		o.Fatal(err)
	}
	return report
}

// unsound says how a run breaks the promise made of the concrete claims, or returns "".
func (o *oracle) unsound(v verdicts) string {
	report := o.search(v.program, v.concrete, true)
	found := report.Together
	for _, r := range report.Claims {
		if r.Counterexample != nil {
			found = r.Counterexample
		}
	}
	if found != nil {
		var lines []int
		for _, claim := range found.Claims {
			lines = append(lines, claim.Keyword.Position().Line)
		}
		return fmt.Sprintf("the verified claims of lines %v are refuted: %s", lines, replay(found.Trace))
	}
	for _, failure := range report.Failures {
		if failure.NeedsInterleaving {
			return "an assertion fails only if verified claims are interrupted: " + replay(failure.Trace)
		}
	}
	return ""
}

func replay(trace *explore.Trace) string {
	return fmt.Sprintf("run --trace --client %q --schedule %s", trace.Client, strings.Join(trace.Schedule, ","))
}

// fail shrinks a program for which fault has something to say, and reports it.
func (o *oracle) fail(origin string, program *syntax.Program, fault func(verdicts) string) {
	text := generate.Shrink(program, func(p *syntax.Program) bool {
		return len(p.Claims) > 0 && fault(o.verdicts(p.Files[0].Text)) != ""
	})
	if o.reported[text] {
		return
	}
	o.reported[text] = true
	text += fmt.Sprintf("// %s, profile %s: %s\n", origin, o.analyzer.Profile.Name, fault(o.verdicts(text)))
	o.Errorf("\n%s", text)
	if *save != "" {
		hash := fnv.New32a()
		hash.Write([]byte(text))
		if err := os.WriteFile(filepath.Join(*save, fmt.Sprintf("%08x.cap", hash.Sum32())), []byte(text), 0o600); err != nil {
			o.Error(err)
		}
	}
	if len(o.reported) >= *failures {
		o.FailNow()
	}
}
