// Package gounit makes a program of one Go package. It knows other packages
// only by their summaries, so the command and the Analyzer find the same things.
package gounit

import (
	"go/types"
	"strings"

	"golang.org/x/tools/go/types/objectpath"

	"github.com/atomvet/atomvet/extract/golang"
	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/config"
)

// A Unit is one package, ready to be analysed once it is linked.
type Unit struct {
	*analysis.Program
	pkg       *types.Package
	extracted *golang.Unit

	paths    objectpath.Encoder
	entities map[string]facts.Value // by key
	known    map[facts.Value]entity
	owners   map[facts.Value]*types.Var
}

// Extract lowers a package.
func Extract(p golang.Package) (*Unit, error) {
	extracted, err := golang.Extract(p)
	if err != nil {
		return nil, err
	}
	program := &analysis.Program{
		Name: p.Types.Path(), Language: config.Go, DB: extracted.DB, Files: extracted.Files, Imported: map[string][]facts.Value{},
	}
	for _, ignore := range extracted.Ignores {
		program.Ignores = append(program.Ignores, analysis.Ignore(ignore))
	}
	return &Unit{Program: program, pkg: p.Types, extracted: extracted, entities: map[string]facts.Value{}, known: map[facts.Value]entity{}}, nil
}

// IsStandard reports whether a package, in a module that may be "", is part of
// Go. Those have no summaries: the extractor models what it trusts of them.
func IsStandard(path, module string) bool {
	first, _, _ := strings.Cut(path, "/")
	return module == "std" || module == "" && !strings.Contains(first, ".") && path != "command-line-arguments"
}

// key names a field or a variable alike in its own package and in those that import it.
func (u *Unit) key(v *types.Var) string {
	if v.Pkg() == nil {
		return v.Name()
	}
	if path, err := u.paths.For(v); err == nil {
		return v.Pkg().Path() + " " + string(path)
	}
	return ""
}
