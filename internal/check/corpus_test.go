package check

import (
	"fmt"
	"slices"
	"sync"
	"testing"

	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/expect"
	"github.com/atomvet/atomvet/internal/result"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var analyzers = sync.OnceValue(func() map[string]*analysis.Analyzer {
	all := map[string]*analysis.Analyzer{}
	for _, profile := range config.BuiltIn().Profiles {
		all[profile.Name] = must(analysis.NewAnalyzer(profile, analysis.Options{}))
	}
	return all
})

// TestExpectations asserts the "//=" comments in testdata under every built-in
// profile. The tests of infer and explore take the rest.
func TestExpectations(t *testing.T) {
	for _, c := range expect.Cases(t, "../../testdata") {
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			program, err := analysis.LoadCAP(c.File)
			if err != nil {
				t.Fatal(err)
			}
			results := map[string]*result.Result{}
			for name, analyzer := range analyzers() {
				results[name] = must(Run(t.Context(), must(analyzer.Run(t.Context(), program))))
				checkConsistent(t, results[name])
			}
			for _, e := range c.Expectations {
				profiles := []string{e.Profile}
				if e.Kind == expect.Broken {
					profiles = config.BuiltIn().Names()
				}
				for _, profile := range profiles {
					if results[profile] == nil {
						t.Errorf("%v: no such profile", e)
					} else if fault := fault(e, results[profile]); fault != "" {
						t.Errorf("%v: under %s, %s", e, profile, fault)
					}
				}
			}
		})
	}
}

// fault says how a result falls short of an expectation, or returns "".
func fault(e expect.Expectation, r *result.Result) string {
	switch e.Kind {
	case expect.Infer, expect.InferSuggest, expect.InferBlocks:
	case expect.Is:
		i := slices.IndexFunc(r.Functions, func(f result.Function) bool { return f.Line == e.Line })
		if i < 0 {
			return "no function is on this line"
		}
		if r.Functions[i].Atomicity != e.Argument {
			return "it is " + r.Functions[i].Atomicity
		}
	case expect.Finding, expect.NoFinding:
		found := slices.ContainsFunc(r.Findings, func(f result.Finding) bool { return f.Line == e.Line && f.Rule == e.Argument })
		if found != (e.Kind == expect.Finding) {
			return fmt.Sprintf("that it is reported is %v", found)
		}
	default:
		return claimFault(e, r)
	}
	return ""
}

// claimFault judges the first claim on a line, which is the outermost.
func claimFault(e expect.Expectation, r *result.Result) string {
	i := slices.IndexFunc(r.Claims, func(c result.Claim) bool { return c.Line == e.Line })
	if i < 0 {
		return "no claim is on this line"
	}
	met := []expect.Kind{expect.Unproved, expect.Broken}
	if claim := r.Claims[i]; claim.Abstract {
		met = []expect.Kind{expect.Abstract, expect.Verified}
	} else if claim.Verdict == result.Verified {
		met = []expect.Kind{expect.Concrete, expect.Verified}
	}
	if !slices.Contains(met, e.Kind) {
		return "the claim is " + string(met[0])
	}
	return ""
}

// checkConsistent holds that a claim has an error at it just if it is unproved.
func checkConsistent(t *testing.T, r *result.Result) {
	for _, claim := range r.Claims {
		failed := slices.ContainsFunc(r.Findings, func(f result.Finding) bool {
			return f.Subject == claim.Entity && f.Severity == config.Error
		})
		if r.Ignored == 0 && failed != (claim.Verdict == result.Unproved) {
			t.Errorf("%v: under %s the claim is %s, and that it is reported is %v", claim.Span.Position(), r.Profile, claim.Verdict, failed)
		}
	}
	for _, f := range r.Findings {
		if f.Message == "" || f.Line == 0 || f.Related == nil {
			t.Errorf("under %s, an incomplete finding: %+v", r.Profile, f)
		}
	}
}
