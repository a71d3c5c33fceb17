package load

import (
	"cmp"
	"go/ast"
	"go/parser"
	"go/types"
	"maps"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/gounit"
)

// A reviser reads one package again, against the types of its imports as they were.
type reviser struct {
	checker typeChecker
	pkg     *packages.Package
}

func (c *typeChecker) reviserOf(p *packages.Package) reviser {
	r := reviser{typeChecker{fset: c.fset, folder: c.folder, types: map[*packages.Package]*types.Package{}}, p}
	for _, dependency := range p.Imports {
		r.checker.types[dependency] = c.types[dependency]
	}
	return r
}

// revise returns the package's [analysis.Program.Revise].
func (r reviser) revise(files []*facts.File, summaryOf func(types.Object) *gounit.Summary) func(map[*facts.File]*facts.File) (*analysis.Program, error) {
	return func(edited map[*facts.File]*facts.File) (*analysis.Program, error) {
		c := r.checker
		c.types, c.given = maps.Clone(c.types), map[string]*facts.File{}
		for _, file := range files {
			c.given[file.Name] = cmp.Or(edited[file], file)
		}
		checked, err := c.check(r.pkg, true)
		if err != nil {
			return nil, err
		}
		unit, err := gounit.Extract(checked)
		if err != nil {
			return nil, err
		}
		unit.Link(summaryOf)
		return unit.Program, nil
	}
}

func (c *typeChecker) givenFile(name string) *facts.File {
	return c.given[strings.TrimPrefix(name, c.folder)]
}

func (c *typeChecker) parseFile(name string, mode parser.Mode) (*ast.File, error) {
	if file := c.givenFile(name); file != nil {
		return parser.ParseFile(c.fset, name, file.Text, mode)
	}
	return parser.ParseFile(c.fset, name, nil, mode)
}
