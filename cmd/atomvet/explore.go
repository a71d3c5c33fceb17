package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/cap/explore"
	"github.com/atomvet/atomvet/internal/cap/machine"
	"github.com/atomvet/atomvet/internal/refute"
	"github.com/atomvet/atomvet/internal/report"
	"github.com/atomvet/atomvet/internal/source"
)

type exploreCommand struct {
	Format  string  `enum:"text,json" default:"text" help:"Print text or json."`
	Reduce  bool    `help:"Trust the concretely verified claims, and run each as a single step."`
	Threads int     `default:"3" placeholder:"N" help:"Make up clients of at most this many threads (${default})."`
	Calls   int     `default:"3" placeholder:"N" help:"Give each of them at most this many calls (${default})."`
	Values  []int64 `default:"1,0,2" placeholder:"N" help:"Pass these numbers as int arguments (${default})."`
	States  *int    `placeholder:"N" help:"Give up after about this many states (the profile's explore-states)."`
	Depth   int     `default:"100" placeholder:"N" help:"Follow calls this deep (${default})."`
	Forks   int     `default:"16" placeholder:"N" help:"Follow a run for this many forks (${default})."`
	capArgs
}

// capArgs are the last arguments of a command that runs programs.
type capArgs struct {
	Paths []string `arg:"" name:"path" predictor:"file" help:"A .cap file, - for standard input, or a folder."`
}

func (*exploreCommand) Help() string {
	return `Refutes a claim by a run whose outcome no run has in which the claim is uninterrupted,
and looks for failed assertions. For a program without threads it makes up clients, smallest first.
Exits 1 if it finds either. Finding none proves nothing beyond the bounds.

Examples:

	atomvet explore bank.cap                      is the unproved claim really broken?
	atomvet explore --values 0,5,100 bank.cap     with other arguments
	atomvet explore --reduce queue.cap            assertions, in far fewer states`
}

// Validate is called by the parser of the command line.
func (c *exploreCommand) Validate() error {
	within := func(flag string, value, least, most int) error {
		if value < least || value > most {
			return fmt.Errorf("--%s must be from %d to %d", flag, least, most)
		}
		return nil
	}
	err := cmp.Or(within("threads", c.Threads, 2, 16), within("calls", c.Calls, 1, 16),
		within("depth", c.Depth, 1, 100_000), within("forks", c.Forks, 0, 1000))
	if c.States != nil {
		err = cmp.Or(err, within("states", *c.States, 1, 1_000_000_000))
	}
	if len(c.Values) == 0 {
		err = cmp.Or(err, errors.New("--values needs at least one number"))
	}
	return err
}

func (c *exploreCommand) Run(a *app) error {
	analyzer, err := a.analyzer()
	if err != nil {
		return err
	}
	options := refute.Options{Reduce: c.Reduce, Bounds: explore.Bounds{
		Threads: c.Threads, Calls: c.Calls, Values: slices.Compact(c.Values),
		States: *cmp.Or(c.States, &analyzer.Profile.Limits.ExploreStates),
		Limits: machine.Limits{Depth: c.Depth, Forks: c.Forks},
	}}
	options.Progress = func(t explore.Totals) {
		a.progress.show("%s, %s", report.Count(t.Clients, "client"), report.Count(t.States, "state"))
	}
	all := refute.New(analyzer.Profile.Name)
	inputErr := a.eachAnalysis(analyzer, inputArgs{Paths: c.Paths}, func(analysed *analysis.Analysis) error {
		if err := needsCAP(analysed.Program); err != nil {
			return err
		}
		r, err := refute.Explore(a.ctx, analysed, options)
		if err == nil {
			all.Add(r)
		}
		return err
	})
	if len(all.Searches) == 0 {
		return inputErr
	}
	if all.Sort(); c.Format == "json" {
		err = report.JSON(a.stdout, all)
	} else {
		refute.Text(a.stdout, all, a.style)
	}
	if err = cmp.Or(inputErr, err); err == nil && len(all.Findings) > 0 {
		return errFindings
	}
	return err
}

func needsCAP(program *analysis.Program) error {
	if program.CAP == nil {
		return fmt.Errorf("%s: only CAP programs can be run; use check on Go", source.Printable(program.Name))
	}
	return nil
}
