package load

import (
	"context"
	"errors"
	"fmt"
	"go/types"
	"iter"
	"runtime/debug"

	"golang.org/x/tools/go/packages"

	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/gounit"
)

// goPrograms yields a program for each package that the patterns name, after those that it imports.
func goPrograms(ctx context.Context, patterns []string, options Options) iter.Seq2[*analysis.Program, error] {
	return func(yield func(*analysis.Program, error) bool) {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		for _, query := range byModule(patterns) {
			roots, err := query.list(ctx, options)
			if err != nil && !yield(nil, err) {
				return
			}
			l := &linker{options: options, summaries: map[types.Object]*gounit.Summary{}}
			for p := range extractAll(ctx, roots) {
				if !l.visit(ctx, p, yield) {
					return
				}
			}
			if ctx.Err() != nil {
				yield(nil, ctx.Err())
				return
			}
		}
	}
}

// A linker hands the summaries of each package to those that come after it.
type linker struct {
	options   Options
	analyzer  *analysis.Analyzer // for the packages that are only imported
	summaries map[types.Object]*gounit.Summary
}

func (l *linker) visit(ctx context.Context, p extracted, yield func(*analysis.Program, error) bool) bool {
	if p.panicked != nil {
		panic(p.panicked)
	}
	if p.err != nil {
		return yield(nil, p.err)
	}
	p.unit.Link(l.summaryOf)
	p.unit.Revise = p.reviser.revise(p.unit.Files, l.summaryOf)
	var analysed *analysis.Analysis
	p.unit.Analysed = func(a *analysis.Analysis) { analysed = a }
	if p.isRoot && !yield(p.unit.Program, nil) {
		return false
	}
	if !p.summarise {
		return true
	}
	err := l.summarise(ctx, p.unit, analysed)
	return err == nil || yield(nil, err)
}

func (l *linker) summaryOf(object types.Object) *gounit.Summary { return l.summaries[object] }

func (l *linker) summarise(ctx context.Context, unit *gounit.Unit, analysed *analysis.Analysis) (err error) {
	if analysed == nil {
		if l.analyzer == nil {
			if l.analyzer, err = analysis.NewAnalyzer(l.options.Profile, analysis.Options{}); err != nil {
				return err
			}
		}
		if analysed, err = l.analyzer.Run(ctx, unit.Program); err != nil {
			return err
		}
	}
	summaries, err := unit.Summaries(ctx, analysed)
	for object, summary := range summaries {
		l.summaries[object] = summary
	}
	return err
}

// An extracted package has a unit or an error.
type extracted struct {
	unit              *gounit.Unit
	reviser           reviser
	err               error
	panicked          error
	isRoot, summarise bool
}

// extractAll reads packages in the background, a few ahead of their analysis.
func extractAll(ctx context.Context, roots []*packages.Package) <-chan extracted {
	isRoot, imported := map[*packages.Package]bool{}, map[*packages.Package]bool{}
	for _, p := range roots {
		isRoot[p] = true
	}
	for p := range packages.Postorder(roots) {
		for _, dependency := range p.Imports {
			imported[dependency] = true
		}
	}
	out := make(chan extracted, 2)
	send := func(e extracted) {
		select {
		case out <- e:
		case <-ctx.Done():
		}
	}
	go func() {
		defer close(out)
		defer func() {
			if failure := recover(); failure != nil {
				send(extracted{panicked: fmt.Errorf("%v\n\n%s", failure, debug.Stack())})
			}
		}()
		checker := newTypeChecker()
		for p := range packages.Postorder(roots) {
			if ctx.Err() != nil {
				return
			}
			e := extracted{isRoot: isRoot[p], summarise: imported[p] && !gounit.IsStandard(p.PkgPath, modulePath(p))}
			checked, err := checker.check(p, e.isRoot || e.summarise)
			switch {
			case errors.Is(err, errBrokenImport):
			case err != nil:
				send(extracted{err: err})
			case len(checked.Files) > 0:
				// A mistaken directive in a package that is only imported costs its summaries.
				if e.unit, e.err = gounit.Extract(checked); e.err == nil || e.isRoot {
					e.reviser = checker.reviserOf(p)
					send(e)
				}
			}
		}
	}()
	return out
}

func modulePath(p *packages.Package) string {
	if p.Module == nil {
		return ""
	}
	return p.Module.Path
}
