// Package load turns the paths on a command line into programs.
//
// The CAP files that are named, and "-" for standard input, are one program.
// Each CAP file below a folder is a program of its own. All else goes to the Go
// tool as a package pattern.
package load

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"os/exec"
	"slices"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/source"
)

// Options say how to read paths.
type Options struct {
	Profile *config.Profile
	Stdin   io.Reader
	// Warn is told of each file that is passed over because it is empty.
	Warn func(error)

	Tests bool     // Go's test files too
	Tags  []string // Go's build tags
}

// Programs yields each program, or the error that keeps it from being read. It
// yields at least once.
func Programs(ctx context.Context, paths []string, options Options) iter.Seq2[*analysis.Program, error] {
	return func(yield func(*analysis.Program, error) bool) {
		found, err := sortPaths(paths, options.Profile)
		if err != nil {
			yield(nil, err)
			return
		}
		var empty []error
		yielded := false
		for _, names := range found.programs {
			program, err := readCAP(ctx, names, options)
			if errors.Is(err, analysis.ErrEmpty) {
				empty = append(empty, err)
			} else if yielded = true; !yield(program, err) {
				return
			}
		}
		if _, err := exec.LookPath("go"); err != nil && len(found.patterns) > 0 {
			yield(nil, fmt.Errorf("%s: not a CAP file or folder, and Go packages need the go command, which is not on the PATH",
				source.Printable(found.patterns[0])))
			return
		}
		excluded := false
		for program, err := range goPrograms(ctx, found.patterns, options) {
			if err == nil && isExcluded(program, options.Profile) {
				excluded = true
			} else if yielded = true; !yield(program, err) {
				return
			}
		}
		switch {
		case !yielded && excluded:
			yield(nil, fmt.Errorf("%w: the profile %s excludes every Go file that is named", analysis.ErrEmpty, source.Printable(options.Profile.Name)))
		case !yielded && len(empty) == 0:
			yield(nil, fmt.Errorf("%w in %q", analysis.ErrEmpty, paths))
		case !yielded:
			yield(nil, errors.Join(empty...))
		case len(empty) > 0:
			options.Warn(errors.Join(empty...))
		}
	}
}

func isExcluded(program *analysis.Program, profile *config.Profile) bool {
	return len(program.Files) > 0 && !slices.ContainsFunc(program.Files, func(f *facts.File) bool { return profile.Covers(f.Name) })
}

func readCAP(ctx context.Context, names []string, options Options) (*analysis.Program, error) {
	var files []*facts.File
	var errs []error
	for _, name := range names {
		file, err := readFile(ctx, name, options.Stdin)
		files, errs = append(files, file), append(errs, err)
	}
	if err := errors.Join(errs...); err != nil {
		return nil, err
	}
	program, err := analysis.LoadCAP(files...)
	if err == nil {
		for _, file := range files {
			if err := analysis.Blank(file); err != nil {
				options.Warn(err)
			}
		}
	}
	return program, err
}

// readFile gives up when ctx ends, since a pipe or a terminal may never deliver.
func readFile(ctx context.Context, name string, stdin io.Reader) (*facts.File, error) {
	var raw []byte
	done := make(chan error, 1)
	go func() {
		var err error
		if name == "-" {
			raw, err = source.Read(source.StdinName, stdin)
		} else {
			raw, err = source.ReadFile(name)
		}
		done <- err
	}()
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case err := <-done:
		if err != nil {
			return nil, err
		}
	}
	if name == "-" {
		return source.Decode(source.StdinName, raw)
	}
	return source.Decode(name, raw)
}
