// Package analysis puts a program, a profile and the rules together.
//
//	program, err := analysis.LoadCAP(file)
//	analyzer, err := analysis.NewAnalyzer(profile, analysis.Options{})
//	a, err := analyzer.Run(ctx, program)
//	err = a.Require(ctx, "verdict")
//	for row := range a.Rows("verdict") { ... }
//
// Nothing is derived until it is required, so a command pays only for the
// relations that it reads.
package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	capfacts "github.com/atomvet/atomvet/extract/cap"
	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/cap/syntax"
	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/source"
)

// A Program is source that is judged as a whole, lowered to facts.
type Program struct {
	Name     string // of its first file, or its package
	Language config.Language
	DB       *facts.DB
	// Files are those to report on. The facts may mention others.
	Files   []*facts.File
	Ignores []Ignore
	// CAP is the syntax tree, or nil for another language.
	CAP *syntax.Program
	// Imported holds tuples of derived relations, end to end, that were derived of other programs.
	Imported map[string][]facts.Value
	// Analysed, if not nil, is told of each analysis that [Analyzer.Run] makes of the program.
	Analysed func(*Analysis)
	// Revise, if not nil, reads the program again with other text for some of its Files.
	Revise func(edited map[*facts.File]*facts.File) (*Program, error)

	owners map[facts.Value]facts.Value // see [Program.Enclosing]
}

// An Ignore is an "atomvet:ignore REASON" comment.
type Ignore struct {
	Comment facts.Span
	Reason  string
	Covers  facts.Span // findings that start here are hidden
}

// ErrEmpty is wrapped by the error for a program that declares nothing.
var ErrEmpty = errors.New("nothing to check")

// LoadCAP parses and lowers the files of one program.
func LoadCAP(files ...*facts.File) (*Program, error) {
	tree, err := syntax.Parse(files...)
	if err != nil {
		return nil, err
	}
	if len(tree.Funcs)+len(tree.Vars)+len(tree.Structs) == 0 {
		return nil, emptyError(files)
	}
	ignores, err := capIgnores(tree)
	if err != nil {
		return nil, err
	}
	return &Program{Name: files[0].Name, Language: config.CAP, DB: capfacts.Extract(tree), Files: files, Ignores: ignores, CAP: tree}, nil
}

// Blank returns an error if a file holds nothing but white space.
func Blank(file *facts.File) error {
	if strings.TrimSpace(file.Text) != "" {
		return nil
	}
	return fmt.Errorf("%s:1:1: %w: the file is empty", source.Printable(file.Name), ErrEmpty)
}

func emptyError(files []*facts.File) error {
	var all []error
	for _, file := range files {
		commented := fmt.Errorf("%s:1:1: %w: the file holds only comments", source.Printable(file.Name), ErrEmpty)
		all = append(all, cmp.Or(Blank(file), commented))
	}
	return cmp.Or(errors.Join(all...), ErrEmpty)
}
