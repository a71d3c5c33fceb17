// Package syntax reads CAP programs into a resolved tree.
//
// After [Parse], every name points at its declaration, every break at its
// target, and whatever has no defined meaning has been refused. Sugar such as
// while, synchronized and += stays in the tree.
//
// Types are recorded but assignments are not checked against them, so any
// value can flow through any variable. The package knows nothing of atomicity.
package syntax

import (
	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/source"
)

// Limits on a program.
const (
	// MaxNesting bounds the depth of the tree, so that passes over it may recurse.
	MaxNesting = 10_000
	// MaxArrayLength bounds the number of elements of one array.
	MaxArrayLength = 1 << 20
)

// Parse reads the files of one program. An error is a [source.Errors].
func Parse(files ...*facts.File) (*Program, error) {
	program := &Program{Files: files}
	symbols := newSymbolTable()
	var errs source.Errors
	for _, file := range files {
		parseFile(program, file, symbols, &errs)
	}
	if len(errs) == 0 {
		resolve(program, symbols, &errs)
	}
	if err := errs.Err(); err != nil {
		return nil, err
	}
	return program, nil
}
