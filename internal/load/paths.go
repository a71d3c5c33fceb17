package load

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/source"
)

// inputs are paths sorted by what reads them.
type inputs struct {
	programs [][]string // each a list of CAP files
	patterns []string   // for Go

	profile *config.Profile
	named   []string
	below   []string
}

func sortPaths(paths []string, profile *config.Profile) (*inputs, error) {
	in := &inputs{profile: profile}
	var errs []error
	for _, path := range paths {
		if err := in.add(path); err != nil {
			errs = append(errs, fmt.Errorf("%s: %w", source.Printable(path), err))
		}
	}
	// A file that is reached twice, by whatever name, counts once.
	seen := map[string]bool{}
	again := func(path string) bool {
		if absolute, err := filepath.Abs(path); err == nil {
			path = absolute
		}
		defer func() { seen[path] = true }()
		return seen[path]
	}
	if named := slices.DeleteFunc(in.named, again); len(named) > 0 {
		in.programs = append(in.programs, named)
	}
	for _, path := range slices.DeleteFunc(in.below, again) {
		in.programs = append(in.programs, []string{path})
	}
	return in, errors.Join(errs...)
}

func isCAP(path string) bool { return strings.EqualFold(filepath.Ext(path), ".cap") }
func isGo(path string) bool  { return filepath.Ext(path) == ".go" }

func (in *inputs) add(path string) error {
	if folder, wild := strings.CutSuffix(filepath.ToSlash(path), "/..."); wild && holdsOnlyCAP(folder) {
		path = folder
	}
	info, err := os.Stat(path)
	switch {
	case path == "-":
		in.named = append(in.named, path)
	case err != nil && isPattern(path):
		in.patterns = append(in.patterns, path)
	case err != nil:
		return fmt.Errorf("%w%s", errors.Unwrap(err), nearbyFile(path))
	case info.IsDir():
		return in.addFolder(path)
	case isGo(path):
		in.patterns = append(in.patterns, path)
	default:
		in.named = append(in.named, path)
	}
	return nil
}

// holdsOnlyCAP reports whether there are CAP files below a folder, and no Go.
func holdsOnlyCAP(folder string) (only bool) {
	err := filepath.WalkDir(folder, func(path string, _ fs.DirEntry, err error) error {
		if only = (only || isCAP(path)) && !isGo(path); isGo(path) {
			return filepath.SkipAll
		}
		return err
	})
	return only && err == nil
}

// isPattern reports whether a path that is not on disk may name Go packages.
func isPattern(path string) bool {
	if strings.Contains(path, "...") {
		return true
	}
	return path != "" && !isCAP(path) && !isGo(path) && !filepath.IsAbs(path) && !strings.HasPrefix(path, ".")
}

// nearbyFile ends the message about a missing file with the one that may be meant.
func nearbyFile(path string) string {
	folder, name := filepath.Split(path)
	entries, _ := os.ReadDir(filepath.Clean(folder))
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	if nearest := source.Nearest(name, slices.Values(names)); nearest != "" {
		return "; did you mean " + source.Printable(folder+nearest) + "?"
	}
	return ""
}

// addFolder takes the CAP files below a folder, and the Go package in it.
func (in *inputs) addFolder(folder string) error {
	var taken, excluded int
	var goHere, goBelow bool
	// With a separator at its end, a link to a folder is followed.
	root := filepath.Clean(folder) + string(filepath.Separator)
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		hidden := path != root && entry != nil && strings.HasPrefix(entry.Name(), ".")
		switch {
		case err != nil:
			return errors.New(source.Printable(err.Error()))
		case hidden && entry.IsDir():
			return filepath.SkipDir
		case hidden || entry.IsDir():
		case isGo(path):
			goBelow, goHere = true, goHere || filepath.Dir(path) == filepath.Clean(root)
		case isCAP(path) && in.profile.Covers(path):
			in.below = append(in.below, path)
			taken++
		case isCAP(path):
			excluded++
		}
		return nil
	})
	switch {
	case err != nil:
		return err
	case goHere:
		in.patterns = append(in.patterns, asPattern(folder))
	case taken > 0:
	case excluded > 0:
		return fmt.Errorf("%w: the profile %s excludes every .cap file in this folder", analysis.ErrEmpty, source.Printable(in.profile.Name))
	case goBelow:
		return fmt.Errorf("%w: no .cap file is in this folder; for the Go packages below it, name %s/...", //nolint:staticcheck // the dots are a pattern
			analysis.ErrEmpty, source.Printable(asPattern(folder)))
	default:
		return fmt.Errorf("%w: no .cap or .go file is in this folder", analysis.ErrEmpty)
	}
	return nil
}

// asPattern spells a folder so that the Go tool does not take it for an import path.
func asPattern(folder string) string {
	pattern := filepath.ToSlash(filepath.Clean(folder))
	if first, _, _ := strings.Cut(pattern, "/"); filepath.IsAbs(folder) || first == "." || first == ".." {
		return pattern
	}
	return "./" + pattern
}
