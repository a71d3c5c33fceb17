package main

import (
	"errors"
	"fmt"

	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/cap/explore"
	"github.com/atomvet/atomvet/internal/cap/machine"
	"github.com/atomvet/atomvet/internal/cap/syntax"
	"github.com/atomvet/atomvet/internal/refute"
	"github.com/atomvet/atomvet/internal/report"
	"github.com/atomvet/atomvet/internal/result"
	"github.com/atomvet/atomvet/internal/source"
)

type runCommand struct {
	Format   string   `enum:"text,json" default:"text" help:"Print text or json."`
	Seed     uint64   `placeholder:"N" help:"Choose the steps at random from this seed."`
	Schedule []string `placeholder:"THREAD" help:"Take these steps first: threads by name or number, with :true or :false at a choice."`
	Client   string   `placeholder:"CALLS" help:"Add threads that make these calls, as in 'put(1); get() | put(2)'."`
	Trace    bool     `help:"Print every step, in a column for each thread."`
	Steps    int      `default:"2000000" placeholder:"N" help:"Give up after about this many steps (${default})."`
	capArgs
}

func (*runCommand) Help() string {
	return `Prints the final globals. Exits 1 on a failed assertion, a deadlock or another fault.
A program without threads needs --client.

Examples:

	atomvet run --seed 7 --trace threads.cap
	atomvet run --schedule writer,reader,writer threads.cap
	atomvet run --client 'deposit(1) | withdraw(2)' bank.cap`
}

func (c *runCommand) Run(a *app) error {
	program, err := c.program(a)
	if err != nil {
		return err
	}
	options := explore.RunOptions{Schedule: c.Schedule, Seed: c.Seed, MaxSteps: c.Steps, Steps: c.Trace}
	if c.Client != "" {
		if options.Client, err = machine.ParseClient(program, c.Client); err != nil {
			return fmt.Errorf("--client: %w", err)
		}
	} else if !program.Closed {
		return fmt.Errorf("%s has no thread and no main; say what to call, as in --client 'f(1) | g()'", source.Printable(program.Files[0].Name))
	}
	a.progress.show("running")
	trace, err := explore.Run(a.ctx, program, options)
	if err != nil {
		return err
	}
	run := refute.NewRun(program, trace)
	if c.Format != "json" {
		run.Text(a.stdout, a.style)
	} else if err := report.JSON(a.stdout, runDocument{result.Version, run}); err != nil {
		return err
	}
	switch {
	case run.Ending == refute.Ended:
		return nil
	case run.Ending != refute.Unfinished:
		return errFindings
	case len(run.Stops) > 0 && run.Stops[0].Span.File != nil:
		return source.Errorf(run.Stops[0].Span, "the run cannot go on: %s", trace.Halt.Reason)
	case len(run.Stops) > 0:
		return fmt.Errorf("the run cannot go on: %s", trace.Halt.Reason)
	}
	return fmt.Errorf("the run did not end within the limit of %d steps; --steps raises it", c.Steps)
}

type runDocument struct {
	Version int `json:"version"`
	*refute.Run
}

// program returns the one program that the paths name.
func (c *runCommand) program(a *app) (*syntax.Program, error) {
	profile, err := a.flags.profile()
	if err != nil {
		return nil, err
	}
	var programs []*syntax.Program
	err = a.eachProgram(profile, inputArgs{Paths: c.Paths}, func(program *analysis.Program) error {
		programs = append(programs, program.CAP)
		return needsCAP(program)
	})
	if err != nil {
		return nil, err
	}
	if len(programs) != 1 {
		return nil, errors.New("run takes one program, and each file below a folder is a program of its own")
	}
	return programs[0], nil
}
