package golang_test

import (
	"flag"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/atomvet/atomvet/extract/golang"
	"github.com/atomvet/atomvet/extract/internal/sanity"
	"github.com/atomvet/atomvet/internal/source"
	"golang.org/x/tools/go/packages"
)

var patterns = flag.String("packages", "context io iter maps slices text/template/parse container/... sync/... ./...",
	"what to lower from testdata/go; std takes a minute")

func TestFactsAreWellFormed(t *testing.T) {
	loaded, err := packages.Load(&packages.Config{Mode: packages.LoadAllSyntax, Dir: "../../testdata/go"}, strings.Fields(*patterns)...)
	if err != nil || packages.PrintErrors(loaded) > 0 || len(loaded) == 0 {
		t.Fatal("the packages do not load:", err)
	}
	for _, p := range loaded {
		t.Run(p.PkgPath, func(t *testing.T) {
			defer func() {
				if failure := recover(); failure != nil {
					t.Fatalf("%v\n%s", failure, debug.Stack())
				}
			}()
			unit, err := golang.Extract(golang.Package{Fset: p.Fset, Files: p.Syntax, Types: p.Types, Info: p.TypesInfo, Source: source.Load})
			if err != nil {
				t.Fatal(err)
			}
			if err := sanity.Check(unit.DB); err != nil {
				t.Error(err)
			}
		})
	}
}
