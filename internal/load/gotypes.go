package load

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/atomvet/atomvet/extract/golang"
	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/source"
)

// errBrokenImport is the error of a package whose fault lies in one that was reported before.
var errBrokenImport = errors.New("an imported package has errors")

// A typeChecker reads packages one at a time, so that only their types stay in memory.
type typeChecker struct {
	fset   *token.FileSet
	types  map[*packages.Package]*types.Package
	folder string // the working one, with a separator at its end
	// given holds the files, by name, that are not to be read from disk.
	given map[string]*facts.File
}

func newTypeChecker() *typeChecker {
	folder, _ := os.Getwd()
	return &typeChecker{token.NewFileSet(), map[*packages.Package]*types.Package{}, folder + string(filepath.Separator), nil}
}

type importer func(path string) (*types.Package, error)

func (f importer) Import(path string) (*types.Package, error) { return f(path) }

// check returns a package's syntax too if withCode is set. Its imports must have been checked.
func (c *typeChecker) check(p *packages.Package, withCode bool) (golang.Package, error) {
	if p.PkgPath == "unsafe" {
		c.types[p] = types.Unsafe
		return golang.Package{}, nil
	}
	files, err := c.parse(p, withCode)
	if err != nil {
		return golang.Package{}, err
	}
	for _, dependency := range p.Imports {
		if c.types[dependency] == nil {
			return golang.Package{}, errBrokenImport
		}
	}
	var errs []error
	config := types.Config{
		IgnoreFuncBodies: !withCode, Sizes: p.TypesSizes,
		Importer: importer(func(path string) (*types.Package, error) {
			if imported := c.types[p.Imports[path]]; imported != nil {
				return imported, nil
			}
			return nil, errors.New("no such package")
		}),
		Error: func(err error) { errs = append(errs, c.relative(err.Error())) },
	}
	if p.Module != nil && p.Module.GoVersion != "" {
		config.GoVersion = "go" + p.Module.GoVersion
	}
	var info *types.Info
	if withCode {
		info = &types.Info{
			Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
			Implicits: map[ast.Node]types.Object{}, Instances: map[*ast.Ident]types.Instance{}, Scopes: map[ast.Node]*types.Scope{},
			Selections: map[*ast.SelectorExpr]*types.Selection{}, FileVersions: map[*ast.File]string{},
		}
	}
	checked, _ := config.Check(p.PkgPath, c.fset, files, info)
	if len(errs) > 0 {
		return golang.Package{}, errors.Join(errs[:min(len(errs), source.MaxErrors)]...)
	}
	if c.types[p] = checked; !withCode {
		return golang.Package{}, nil
	}
	return golang.Package{Fset: c.fset, Files: files, Types: checked, Info: info, Source: c.source}, nil
}

func (c *typeChecker) parse(p *packages.Package, withComments bool) (files []*ast.File, err error) {
	mode := parser.SkipObjectResolution
	if withComments {
		mode |= parser.ParseComments
	}
	var errs []error
	for _, name := range p.CompiledGoFiles {
		file, err := c.parseFile(name, mode)
		if list, ok := errors.AsType[scanner.ErrorList](err); ok {
			for _, one := range list {
				errs = append(errs, c.relative(one.Error()))
			}
		} else if err != nil {
			errs = append(errs, c.relative(err.Error()))
		}
		files = append(files, file)
	}
	if len(errs) == 0 {
		for _, listed := range p.Errors {
			errs = append(errs, c.relative(strings.TrimPrefix(listed.Error(), "-: ")))
		}
	}
	return files, errors.Join(errs...)
}

func (c *typeChecker) relative(message string) error {
	return errors.New(printableLines(strings.TrimPrefix(message, c.folder)))
}

func (c *typeChecker) source(name string) (*facts.File, error) {
	if file := c.givenFile(name); file != nil {
		return file, nil
	}
	raw, err := source.ReadFile(name)
	if err != nil {
		return nil, err
	}
	return source.Decode(strings.TrimPrefix(name, c.folder), raw)
}
