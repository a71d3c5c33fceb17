// Package vet runs the check as an analysis of golang.org/x/tools, and speaks
// the protocol of "go vet -vettool".
package vet

import (
	"context"
	"encoding/json"
	"errors"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"strings"
	"sync"

	goanalysis "golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/unitchecker"

	"github.com/atomvet/atomvet/extract/golang"
	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/check"
	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/gounit"
	"github.com/atomvet/atomvet/internal/result"
	"github.com/atomvet/atomvet/internal/source"
)

const doc = `find atomicity violations

Reports code that acts on a value of shared state that another goroutine may
have changed since it was read, and checks the claims of //atomvet: directives.`

type checker struct {
	profile, config string
	// summariesOnly is set when the driver is known to drop the diagnostics.
	summariesOnly bool

	mu        sync.Mutex
	analyzers map[string]*analysis.Analyzer // by the text of their profile
}

// NewAnalyzer returns the check, with flags of its own.
func NewAnalyzer() *goanalysis.Analyzer { return new(checker).analyzer() }

func (c *checker) analyzer() *goanalysis.Analyzer {
	c.analyzers = map[string]*analysis.Analyzer{}
	a := &goanalysis.Analyzer{
		Name: "atomvet", Doc: doc, URL: "https://github.com/atomvet/atomvet/blob/main/docs/go.md",
		FactTypes: []goanalysis.Fact{new(gounit.Summary)},
		Run:       func(pass *goanalysis.Pass) (any, error) { return nil, c.run(pass) },
	}
	a.Flags.StringVar(&c.profile, "profile", "", "the profile to use")
	a.Flags.StringVar(&c.config, "config", "", "read profiles from this file, not from the nearest .atomvet.yaml")
	return a
}

// Main serves the Go tool and exits, if that is what started the process with these arguments.
func Main(args []string) {
	if len(args) == 0 {
		return
	}
	last := args[len(args)-1]
	isUnit := strings.HasSuffix(last, ".cfg") && (len(args) == 1 || strings.HasPrefix(args[0], "-") && filepath.Base(last) == "vet.cfg")
	if !isUnit && args[0] != "-V=full" && args[0] != "-flags" {
		return
	}
	c := new(checker)
	// The driver reads the file again, and reports what is wrong with it.
	if raw, err := os.ReadFile(last); isUnit && err == nil {
		var unit unitchecker.Config
		c.summariesOnly = json.Unmarshal(raw, &unit) == nil && unit.VetxOnly
	}
	unitchecker.Main(c.analyzer())
}

func (c *checker) run(pass *goanalysis.Pass) error {
	module := ""
	if pass.Module != nil {
		module = pass.Module.Path
	}
	standard := gounit.IsStandard(pass.Pkg.Path(), module)
	if standard && c.summariesOnly || len(pass.Files) == 0 {
		return nil
	}
	unit, err := gounit.Extract(golang.Package{Fset: pass.Fset, Files: pass.Files, Types: pass.Pkg, Info: pass.TypesInfo, Source: sources(pass)})
	if mistakes, ok := errors.AsType[source.Errors](err); ok {
		for _, mistake := range mistakes {
			pass.Reportf(position(pass, mistake.Span), "%s", mistake.Message)
		}
		return nil
	} else if err != nil {
		return err
	}
	unit.Link(func(object types.Object) *gounit.Summary {
		if summary := new(gounit.Summary); pass.ImportObjectFact(object, summary) {
			return summary
		}
		return nil
	})
	analyzer, err := c.analyzerFor(filepath.Dir(pass.Fset.Position(pass.Files[0].Package).Filename))
	if err != nil {
		return err
	}
	ctx := context.Background()
	analysed, err := analyzer.Run(ctx, unit.Program)
	if err != nil {
		return err
	}
	if !c.summariesOnly {
		r, err := check.Run(ctx, analysed)
		if err != nil {
			return err
		}
		for _, finding := range r.Findings {
			pass.Report(diagnostic(pass, finding))
		}
	}
	if standard {
		return nil
	}
	summaries, err := unit.Summaries(ctx, analysed)
	for object, summary := range summaries {
		pass.ExportObjectFact(object, summary)
	}
	return err
}

func (c *checker) analyzerFor(folder string) (*analysis.Analyzer, error) {
	configuration, err := config.Discover(folder)
	if c.config != "" {
		configuration, err = config.Load(c.config)
	}
	if err != nil {
		return nil, err
	}
	profile, err := configuration.Profile(c.profile)
	if err != nil {
		return nil, err
	}
	text, err := profile.YAML()
	if err != nil {
		return nil, err
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.analyzers[string(text)] == nil {
		if c.analyzers[string(text)], err = analysis.NewAnalyzer(profile, analysis.Options{}); err != nil {
			return nil, err
		}
	}
	return c.analyzers[string(text)], nil
}

// sources reads through the driver, which may hold newer text than the disk, but offers only the files that it parsed.
func sources(pass *goanalysis.Pass) func(string) (*facts.File, error) {
	return func(name string) (*facts.File, error) {
		if pass.ReadFile != nil {
			if raw, err := pass.ReadFile(name); err == nil {
				return source.Decode(name, raw)
			}
		}
		return source.Load(name)
	}
}

func diagnostic(pass *goanalysis.Pass, f result.Finding) goanalysis.Diagnostic {
	d := goanalysis.Diagnostic{Pos: position(pass, f.Span), Category: f.Rule, Message: f.Message + " [" + f.Rule + "]"}
	for _, related := range f.Related {
		d.Related = append(d.Related, goanalysis.RelatedInformation{Pos: position(pass, related.Span), Message: related.Message})
	}
	return d
}

// position finds a span among the parsed files. Any other file is added to them.
func position(pass *goanalysis.Pass, span facts.Span) token.Pos {
	if span.File == nil {
		return pass.Files[0].Package
	}
	column := int(span.Start) - strings.LastIndexByte(span.File.Text[:span.Start], '\n') - 1
	for _, syntax := range pass.Files {
		if file, line := pass.Fset.File(syntax.Package), span.Position().Line; file.Name() == span.File.Name && line <= file.LineCount() {
			return file.LineStart(line) + token.Pos(column)
		}
	}
	file := pass.Fset.AddFile(span.File.Name, -1, len(span.File.Text))
	file.SetLinesForContent([]byte(span.File.Text))
	return file.Pos(int(span.Start))
}
