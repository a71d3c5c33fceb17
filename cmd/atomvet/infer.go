package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/check"
	"github.com/atomvet/atomvet/internal/infer"
	"github.com/atomvet/atomvet/internal/report"
	"github.com/atomvet/atomvet/internal/source"
)

type inferCommand struct {
	Format string `enum:"text,json" default:"text" help:"Print text or json."`
	Diff   bool   `help:"Print the annotations as a patch for git apply, in place of the report."`
	Write  bool   `help:"Add the annotations to the files."`
	Assume bool   `help:"Also take up the suggested pure blocks and unstable variables, which weaken the guarantee."`
	inputArgs
}

func (*inferCommand) Help() string {
	return `Finds the strongest annotations that check would verify: guards, requires, and each function's
atomicity and purity. Shows where other threads get into a compound function, and the accesses that
lack a lock that most others hold. What the source says already stays as it is.

Examples:

	atomvet infer shop.cap                       the report
	atomvet infer --diff ./... | git apply       annotate a Go module
	atomvet infer --write --assume shop.cap      edit in place, suggestions too`
}

// Validate is called by the parser of the command line.
func (c *inferCommand) Validate() error {
	switch {
	case c.Diff && c.Format == "json":
		return errors.New("--diff and --format json cannot both be printed")
	case c.Write && slices.Contains(c.Paths, "-"):
		return errors.New("--write cannot change standard input; use --diff")
	}
	return nil
}

func (c *inferCommand) Run(a *app) error {
	analyzer, err := a.analyzer()
	if err != nil {
		return err
	}
	all, inferred := infer.New(analyzer.Profile.Name), 0
	inputErr := a.eachAnalysis(analyzer, c.inputArgs, func(analysed *analysis.Analysis) error {
		r, err := infer.Run(a.ctx, analysed, infer.Options{Assume: c.Assume, EditsOnly: c.Diff})
		if err == nil && c.Format == "json" {
			r.Result, err = check.Run(a.ctx, analysed)
		}
		if err == nil {
			all.Add(r)
			inferred++
		}
		return err
	})
	if inputErr != nil && (inferred == 0 || a.ctx.Err() != nil) {
		return inputErr
	}
	all.Sort()
	return cmp.Or(c.deliver(a, all), inputErr)
}

func (c *inferCommand) deliver(a *app, r *infer.Result) error {
	// Every file is read before any is written, so that one that has changed stops them all.
	var patches []infer.Patch
	for i := 0; i < len(r.Edits) && (c.Diff || c.Write); i++ {
		patch, err := r.Edits[i].Patch()
		if err != nil {
			return err
		}
		if c.Write && !patch.Saved {
			return fmt.Errorf("--write cannot change %s, which is no regular file; use --diff", source.Printable(patch.Path))
		}
		patches = append(patches, patch)
	}
	if err := c.print(a, r, patches); err != nil || !c.Write {
		return err
	}
	var errs []error
	for _, patch := range patches {
		if err := source.WriteFile(patch.Path, patch.After); err != nil {
			errs = append(errs, err)
		} else if a.stdout.Flush() == nil {
			fmt.Fprintln(a.stderr, "wrote", source.Printable(patch.Path))
		}
	}
	return errors.Join(errs...)
}

func (c *inferCommand) print(a *app, r *infer.Result, patches []infer.Patch) error {
	switch {
	case c.Diff:
		for _, patch := range patches {
			diff, err := patch.Diff()
			if err != nil {
				return err
			}
			a.stdout.WriteString(diff)
		}
	case c.Format == "json":
		return report.JSON(a.stdout, r)
	default:
		infer.Text(a.stdout, r, a.style)
	}
	return nil
}
