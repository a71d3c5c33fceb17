package config

import (
	"cmp"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// A Pattern is a name in which "*" stands for any run of characters.
type Pattern string

// Matches reports whether the whole of name fits.
func (p Pattern) Matches(name string) bool {
	prefix, pattern, wild := strings.Cut(string(p), "*")
	rest, ok := strings.CutPrefix(name, prefix)
	if !wild || !ok {
		return ok && rest == ""
	}
	for {
		var part string
		if part, pattern, wild = strings.Cut(pattern, "*"); !wild {
			return strings.HasSuffix(rest, part)
		}
		if _, rest, ok = strings.Cut(rest, part); !ok {
			return false
		}
	}
}

// outranks orders the patterns that match one name; the name itself is first.
func (p Pattern) outranks(other Pattern) bool {
	return cmp.Or(cmp.Compare(other.precision(), p.precision()), cmp.Compare(p, other)) < 0
}

func (p Pattern) precision() int {
	stars := strings.Count(string(p), "*")
	return len(p) - stars - min(stars, 1)
}

// Names is a list of patterns.
type Names []Pattern

// Match reports whether any of the patterns matches name.
func (names Names) Match(name string) bool {
	return slices.ContainsFunc(names, func(p Pattern) bool { return p.Matches(name) })
}

// Covers reports whether include and exclude let a file through.
func (p *Profile) Covers(file string) bool {
	if len(p.Include)+len(p.Exclude) == 0 {
		return true
	}
	name := p.fromRoot(file)
	matches := func(glob string) bool { return globCovers(glob, name) }
	return (len(p.Include) == 0 || slices.ContainsFunc(p.Include, matches)) && !slices.ContainsFunc(p.Exclude, matches)
}

// fromRoot names a file as the configuration would.
func (p *Profile) fromRoot(file string) string {
	root, rootErr := filepath.Abs(p.root)
	absolute, fileErr := filepath.Abs(file)
	if relative, err := filepath.Rel(root, absolute); err == nil && rootErr == nil && fileErr == nil {
		file = relative
	}
	return filepath.ToSlash(file)
}

// globCovers reads a glob as .gitignore does: one without an inner slash fits
// at any depth, and one that fits a folder covers all that is below it.
func globCovers(glob, name string) bool {
	if glob = strings.TrimSuffix(glob, "/"); !strings.Contains(glob, "/") {
		glob = "**/" + glob
	}
	glob = path.Clean(strings.TrimPrefix(glob, "/"))
	return doublestar.MatchUnvalidated(glob, name) || doublestar.MatchUnvalidated(glob+"/**", name)
}
