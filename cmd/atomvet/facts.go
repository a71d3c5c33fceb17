package main

import (
	"errors"
	"fmt"
	"net/url"
	"path/filepath"

	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/export"
)

type factsCommand struct {
	Format string `enum:"mangle,tsv" default:"mangle" help:"Print mangle, or write tsv files."`
	Out    string `placeholder:"DIR" predictor:"file" help:"The folder for tsv files."`
	inputArgs
}

func (*factsCommand) Help() string {
	return `Numbers stand for things in the program; name_of and position_of say which.
With several programs, each has numbers of its own, and for tsv a folder of its own.

Examples:

	atomvet facts bank.cap
	atomvet facts --format tsv --out facts/ bank.cap`
}

func (c *factsCommand) Validate() error {
	if (c.Format == "tsv") != (c.Out != "") {
		return errors.New("--format tsv and --out DIR go together")
	}
	return nil
}

func (c *factsCommand) Run(a *app) error {
	analyzer, err := a.analyzer()
	if err != nil {
		return err
	}
	analyzer.Options.Names = true
	// Where the first program goes depends on whether there is a second.
	var held *analysis.Analysis
	programs := 0
	err = a.eachAnalysis(analyzer, c.inputArgs, func(next *analysis.Analysis) error {
		previous := held
		if held, programs = next, programs+1; previous == nil {
			return nil
		}
		return c.write(a, previous, true)
	})
	if held != nil && a.ctx.Err() == nil {
		err = errors.Join(err, c.write(a, held, programs > 1))
	}
	if programs > 1 && c.Format == "mangle" {
		a.warn(fmt.Errorf("these are the facts of %d separate programs; evaluate each on its own", programs))
	}
	return err
}

func (c *factsCommand) write(a *app, analysed *analysis.Analysis, several bool) error {
	switch {
	case c.Format == "mangle":
		export.Mangle(a.stdout, analysed)
		return nil
	case several:
		return export.TSV(filepath.Join(c.Out, url.QueryEscape(filepath.ToSlash(analysed.Name))), analysed)
	default:
		return export.TSV(c.Out, analysed)
	}
}
