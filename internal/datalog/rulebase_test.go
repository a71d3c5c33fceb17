package datalog_test

import (
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	mangle "github.com/google/mangle/analysis"
	"github.com/google/mangle/ast"
	"github.com/google/mangle/parse"

	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/datalog"
	"github.com/atomvet/atomvet/internal/datalog/datalogtest"
	"github.com/atomvet/atomvet/internal/source"
	"github.com/atomvet/atomvet/rules"
)

func builtInRules(t *testing.T) []datalog.Source {
	t.Helper()
	var sources []datalog.Source
	for _, name := range rules.Files() {
		text, err := fs.ReadFile(rules.FS(), name)
		if err != nil {
			t.Fatal(err)
		}
		sources = append(sources, datalog.Source{Name: name, Text: string(text), Trusted: true})
	}
	return sources
}

func TestParserEqualsManglesOnBuiltInRules(t *testing.T) {
	for _, file := range builtInRules(t) {
		compareParsers(t, file.Text)
	}
}

func TestBuiltInRulesPassManglesChecks(t *testing.T) {
	var text strings.Builder
	for _, file := range datalog.Portable(builtInRules(t)) {
		text.WriteString(file.Text)
	}
	unit, err := parse.Unit(strings.NewReader(text.String()))
	if err != nil {
		t.Fatal(err)
	}
	info, err := mangle.AnalyzeOneUnit(unit, nil)
	if err != nil {
		t.Fatal(err)
	}
	if _, _, err := mangle.Stratify(mangle.Program{EdbPredicates: info.EdbPredicates, IdbPredicates: info.IdbPredicates, Rules: info.Rules}); err != nil {
		t.Error(err)
	}
	for _, clause := range unit.Clauses {
		bound := map[ast.Variable]bool{}
		for _, premise := range clause.Premises {
			before := len(bound)
			ast.AddVars(premise, bound)
			switch premise.(type) {
			case ast.NegAtom, ast.Ineq:
				if len(bound) > before {
					t.Errorf("Mangle would misread %v: move it after the premises that bind it, in %v", premise, clause)
				}
			}
		}
	}
}

// analyse evaluates every relation for a CAP file.
func analyse(t *testing.T, path string, engine datalog.Engine) *analysis.Analysis {
	t.Helper()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	profile, err := config.BuiltIn().Profile("default")
	check(err)
	analyzer, err := analysis.NewAnalyzer(profile, analysis.Options{Engine: engine})
	check(err)
	file, err := source.Load(path)
	check(err)
	program, err := analysis.LoadCAP(file)
	check(err)
	a, err := analyzer.Run(t.Context(), program)
	check(err)
	for _, r := range a.Rules.Relations() {
		check(a.Require(t.Context(), r.Name))
	}
	return a
}

func TestEnginesAgreeOnTheCorpus(t *testing.T) {
	for _, folder := range []string{"core", "nonblocking"} {
		paths, err := filepath.Glob("../../testdata/" + folder + "/*.cap")
		if err != nil || len(paths) == 0 {
			t.Fatalf("no programs in %s: %v", folder, err)
		}
		for _, path := range paths {
			t.Run(filepath.Base(path), func(t *testing.T) {
				t.Parallel()
				ours, reference := analyse(t, path, datalog.Indexed), analyse(t, path, datalog.Mangle)
				checker := datalogtest.NewChecker(ours.Model, ours.DB.Symbols)
				for _, r := range ours.Rules.Relations() {
					want := datalogtest.Facts(reference.Model, reference.DB.Symbols, r.Name)
					if diff := cmp.Diff(want, datalogtest.Facts(ours.Model, ours.DB.Symbols, r.Name)); diff != "" {
						t.Errorf("%s (-Mangle's +ours):\n%s", r.Name, diff)
					}
				}
				for tuple := range ours.Rows("verdict") {
					if err := checker.Proof(datalog.Fact{Relation: "verdict", Tuple: tuple}); err != nil {
						t.Error(err)
					}
				}
			})
		}
	}
}
