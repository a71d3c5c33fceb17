package check

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/datalog"
	"github.com/atomvet/atomvet/internal/expect"
	"github.com/atomvet/atomvet/internal/load"
	"github.com/atomvet/atomvet/internal/result"
	"github.com/google/go-cmp/cmp"
)

func goPackages(t *testing.T, pattern string) (programs []*analysis.Program) {
	for program, err := range load.Programs(t.Context(), []string{pattern}, load.Options{Profile: analyzers()["default"].Profile}) {
		if err != nil {
			t.Fatal(err)
		}
		programs = append(programs, program)
	}
	return programs
}

func checked(t *testing.T, analyzer *analysis.Analyzer, program *analysis.Program) *result.Result {
	r := must(Run(t.Context(), must(analyzer.Run(t.Context(), program))))
	checkConsistent(t, r)
	return r
}

func inFile(r *result.Result, file *facts.File) *result.Result {
	part := result.New(r.Profile)
	part.Add(r)
	part.Functions = slices.DeleteFunc(part.Functions, func(f result.Function) bool { return f.File != file.Name })
	part.Claims = slices.DeleteFunc(part.Claims, func(c result.Claim) bool { return c.File != file.Name })
	part.Findings = slices.DeleteFunc(part.Findings, func(f result.Finding) bool { return f.File != file.Name })
	return part
}

// TestGoExpectations asserts the "//=" comments in testdata/golang. One on a
// type holds for all its claims, and a finding that is not about a claim must be expected.
func TestGoExpectations(t *testing.T) {
	for _, program := range goPackages(t, "../../testdata/golang/...") {
		t.Run(program.Name, func(t *testing.T) {
			results := map[string]*result.Result{}
			for name, analyzer := range analyzers() {
				results[name] = checked(t, analyzer, program)
			}
			for _, file := range program.Files {
				expectations := must(expect.Parse(file))
				for _, e := range expectations {
					profiles := []string{e.Profile}
					if e.Kind == expect.Broken {
						profiles = config.BuiltIn().Names()
					}
					for _, profile := range profiles {
						meet(t, e, inFile(results[profile], file))
					}
				}
				for _, f := range inFile(results["default"], file).Findings {
					if !slices.ContainsFunc(expectations, func(e expect.Expectation) bool { return e.Line == f.Line }) {
						t.Errorf("%v: unexpected: %s", f.Span.Position(), f.Message)
					}
				}
			}
		})
	}
}

func meet(t *testing.T, e expect.Expectation, r *result.Result) {
	onLine := func(c result.Claim) bool { return c.Line == e.Line }
	for more := true; more; more = slices.ContainsFunc(r.Claims, onLine) {
		if fault := fault(e, r); fault != "" {
			t.Errorf("%v: under %s, %s", e, r.Profile, fault)
		}
		if i := slices.IndexFunc(r.Claims, onLine); i >= 0 {
			r.Claims = slices.Delete(r.Claims, i, i+1)
		}
	}
}

const wantMark = "// want: atomicity"

// TestGoCorpus holds that each bad package is reported in its marked functions, and no good one at all.
func TestGoCorpus(t *testing.T) {
	for _, program := range goPackages(t, "../../testdata/go/...") {
		r := checked(t, analyzers()["default"], program)
		var want, got []string
		for _, f := range r.Functions {
			if strings.Contains(f.Span.File.Line(f.Line), wantMark) {
				want = append(want, f.Name)
			}
		}
		for _, f := range r.Findings {
			got = append(got, f.Function)
			for _, roles := range [][]result.Role{{result.Read, result.Gap}, {result.Conflict}} {
				if !slices.ContainsFunc(f.Related, func(place result.Related) bool { return slices.Contains(roles, place.Role) }) {
					t.Errorf("%v: the finding shows none of %v", f.Span.Position(), roles)
				}
			}
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s: reported functions (-want +got):\n%s", program.Name, diff)
		}
	}
}

func TestNoBadGoPackageIsVerified(t *testing.T) {
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS("../../testdata/go")); err != nil {
		t.Fatal(err)
	}
	marks := 0
	for _, name := range must(filepath.Glob(filepath.Join(folder, "*", "bad", "*.go"))) {
		text := string(must(os.ReadFile(name)))
		marks += strings.Count(text, wantMark)
		claimed := regexp.MustCompile("(?m)^.*"+wantMark).ReplaceAllString(text, "//atomvet:atomic\n$0")
		if err := os.WriteFile(name, []byte(claimed), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	claims := 0
	for _, program := range goPackages(t, folder+"/...") {
		for _, claim := range checked(t, analyzers()["default"], program).Claims {
			if claims++; claim.Verdict != result.Unproved {
				t.Errorf("%s: %s is verified", program.Name, claim.Function)
			}
		}
	}
	if claims != marks || marks == 0 {
		t.Errorf("%d claims for %d marked functions", claims, marks)
	}
}

func TestEnginesAgreeOnStaleReads(t *testing.T) {
	reference := must(analysis.NewAnalyzer(analyzers()["default"].Profile, analysis.Options{Engine: datalog.Mangle}))
	for _, program := range goPackages(t, "../../testdata/go/generic-getter-then-setter/...") {
		want, got := checked(t, reference, program), checked(t, analyzers()["default"], program)
		if diff := cmp.Diff(want.Findings, got.Findings, cmp.Comparer(func(a, b facts.Span) bool { return a == b })); diff != "" {
			t.Errorf("%s (-mangle +indexed):\n%s", program.Name, diff)
		}
	}
}
