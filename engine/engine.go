// Package engine checks the atomicity claims of a program.
//
// It is the atomvet command as a library: sources and a profile go in, and a
// result comes out. It never prints or exits, and all its functions may be
// called concurrently.
package engine

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"strings"
	"sync"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/check"
	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/load"
	"github.com/atomvet/atomvet/internal/result"
	"github.com/atomvet/atomvet/internal/source"
)

// A Source is a CAP file as it is saved, in UTF-8, UTF-16 or Windows-1252.
type Source struct {
	Name string
	Text []byte
}

// A Profile says which techniques to use, what to assume and what to report.
// Loading one loads its rules, so use it for many checks. A nil *Profile is the
// built-in profile "default".
type Profile struct{ analyzer *analysis.Analyzer }

// BuiltInProfile returns one of reduction, purity, default, causal and strict.
func BuiltInProfile(name string) (*Profile, error) { return newProfile(config.BuiltIn(), name) }

// LoadProfile reads a profile from a configuration file. The name "" stands
// for the one that the file chooses.
func LoadProfile(path, name string) (*Profile, error) {
	configuration, err := config.Load(path)
	if err != nil {
		return nil, inputError(err)
	}
	return newProfile(configuration, name)
}

func newProfile(configuration *config.Config, name string) (*Profile, error) {
	profile, err := configuration.Profile(name)
	if err != nil {
		return nil, err
	}
	analyzer, err := analysis.NewAnalyzer(profile, analysis.Options{})
	if err != nil {
		return nil, inputError(err)
	}
	return &Profile{analyzer}, nil
}

var defaultProfile = sync.OnceValues(func() (*Profile, error) { return BuiltInProfile("") })

// Check proves the claims of the one CAP program that the sources make up.
// A claim that fails is a finding; an error means that there is no result.
func Check(ctx context.Context, profile *Profile, sources ...Source) (*Result, error) {
	return profile.check(ctx, func(*config.Profile) programs {
		return func(yield func(*analysis.Program, error) bool) { yield(loadSources(sources)) }
	})
}

// CheckPaths is [Check] for what the command takes: CAP files, folders and Go
// package patterns.
func CheckPaths(ctx context.Context, profile *Profile, paths ...string) (*Result, error) {
	return profile.check(ctx, func(chosen *config.Profile) programs {
		return load.Programs(ctx, paths, load.Options{Profile: chosen, Stdin: strings.NewReader(""), Warn: func(error) {}})
	})
}

type programs = iter.Seq2[*analysis.Program, error]

func loadSources(sources []Source) (*analysis.Program, error) {
	files := make([]*facts.File, len(sources))
	for i, s := range sources {
		var err error
		if files[i], err = source.Decode(s.Name, s.Text); err != nil {
			return nil, err
		}
	}
	return analysis.LoadCAP(files...)
}

func (p *Profile) orDefault() (*Profile, error) {
	if p == nil || p.analyzer == nil {
		return defaultProfile()
	}
	return p, nil
}

func (p *Profile) check(ctx context.Context, read func(*config.Profile) programs) (*Result, error) {
	p, err := p.orDefault()
	if err != nil {
		return nil, err
	}
	all := result.New(p.analyzer.Profile.Name)
	for program, err := range read(p.analyzer.Profile) {
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return nil, inputError(err)
		}
		analysed, err := p.analyzer.Run(ctx, program)
		if err != nil {
			return nil, inputError(err)
		}
		r, err := check.Run(ctx, analysed)
		if err != nil {
			return nil, inputError(err)
		}
		all.Add(r)
	}
	all.Sort()
	return newResult(all), nil
}

// An InputError is a mistake at a place in a program, a configuration or a
// rule file. Where there are several, the error that is returned joins them.
type InputError struct {
	Position facts.Position
	Message  string
}

func (e *InputError) Error() string { return e.Position.String() + ": " + e.Message }

// inputError puts an [InputError] in the place of each error that has a position.
func inputError(err error) error {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		var all []error
		for _, one := range joined.Unwrap() {
			all = append(all, inputError(one))
		}
		return errors.Join(all...)
	}
	if located, ok := errors.AsType[*source.Error](err); ok && located.Span.File != nil {
		return &InputError{located.Span.Position(), located.Message}
	}
	return err
}
