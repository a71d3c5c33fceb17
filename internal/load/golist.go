package load

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/source"
)

// A goQuery is patterns for one run of the Go tool, in a folder that is "" for the working one.
type goQuery struct {
	folder   string
	patterns []string
	typed    []string // the patterns as the user wrote them
}

// byModule lets patterns name folders of other modules than that of the working folder.
func byModule(patterns []string) (queries []*goQuery) {
	here := moduleRoot(".")
	for _, typed := range patterns {
		folder, spelled := "", []string{typed}
		if prefix, _, wild := strings.Cut(typed, "..."); strings.HasPrefix(typed, ".") || filepath.IsAbs(typed) || isGo(typed) {
			absolute, _ := filepath.Abs(typed)
			switch root := moduleRoot(prefix); {
			case isGo(typed):
				folder, spelled = filepath.Dir(absolute), []string{absolute}
			case root == "" && !wild:
				folder, spelled = absolute, goFilesIn(absolute)
			case root != "" && root != here:
				relative, _ := filepath.Rel(root, absolute)
				folder, spelled = root, []string{"./" + filepath.ToSlash(relative)}
			}
		}
		at := slices.IndexFunc(queries, func(q *goQuery) bool { return q.folder == folder && isGo(q.patterns[0]) == isGo(spelled[0]) })
		if at < 0 {
			at, queries = len(queries), append(queries, &goQuery{folder: folder})
		}
		queries[at].patterns, queries[at].typed = append(queries[at].patterns, spelled...), append(queries[at].typed, typed)
	}
	return queries
}

// moduleRoot returns the nearest folder at or above a path that has a go.mod, or "".
func moduleRoot(path string) string {
	for folder, _ := filepath.Abs(path); ; folder = filepath.Dir(folder) {
		if _, err := os.Stat(filepath.Join(folder, "go.mod")); err == nil {
			return folder
		}
		if folder == filepath.Dir(folder) {
			return ""
		}
	}
}

// goFilesIn names the package in a folder that is in no module, as the Go tool wants it: by its files.
func goFilesIn(folder string) (files []string) {
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		if isGo(entry.Name()) {
			files = append(files, filepath.Join(folder, entry.Name()))
		}
	}
	if len(files) == 0 {
		return []string{"."}
	}
	return files
}

// list returns the packages to report on. With tests, a package gives way to the copy that has them.
func (q *goQuery) list(ctx context.Context, options Options) ([]*packages.Package, error) {
	config := &packages.Config{
		Context: ctx, Dir: q.folder, Tests: options.Tests,
		Mode: packages.NeedName | packages.NeedFiles | packages.NeedCompiledGoFiles | packages.NeedImports |
			packages.NeedDeps | packages.NeedModule | packages.NeedTypesSizes | packages.NeedForTest,
	}
	if len(options.Tags) > 0 {
		config.BuildFlags = []string{"-tags=" + strings.Join(options.Tags, ",")}
	}
	typed := source.Printable(strings.Join(q.typed, " "))
	listed, err := packages.Load(config, q.patterns...)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		_, cause, found := strings.Cut(err.Error(), "stderr: ")
		if !found {
			cause = err.Error()
		}
		return nil, fmt.Errorf("%s: %s", typed, printableLines(cause))
	case len(listed) == 0:
		return nil, fmt.Errorf("%s: %w: no Go package matches", typed, analysis.ErrEmpty)
	}
	tested := map[string]bool{}
	for _, p := range listed {
		tested[p.PkgPath] = tested[p.PkgPath] || p.ForTest == p.PkgPath
	}
	var errs []error
	roots := slices.DeleteFunc(listed, func(p *packages.Package) bool {
		if len(p.GoFiles) == 0 && len(p.Errors) > 0 && p.Errors[0].Pos == "" {
			cause := printableLines(p.Errors[0].Msg)
			if p.Dir == "" {
				cause = "no such file, folder or package: " + cause
			}
			errs = append(errs, fmt.Errorf("%s: %s", source.Printable(p.ID), cause))
			return true
		}
		return p.ForTest == "" && (tested[p.PkgPath] || options.Tests && p.Name == "main" && strings.HasSuffix(p.ID, ".test"))
	})
	return roots, errors.Join(errs...)
}

func printableLines(text string) string {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	for i, line := range lines {
		lines[i] = source.Printable(strings.ReplaceAll(line, "\t", "    "))
	}
	return strings.Join(lines, "\n")
}
