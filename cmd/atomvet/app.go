package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"

	"golang.org/x/term"

	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/datalog"
	"github.com/atomvet/atomvet/internal/load"
	"github.com/atomvet/atomvet/internal/report"
	"github.com/atomvet/atomvet/internal/source"
)

// commonFlags are those of every command.
type commonFlags struct {
	Profile string   `placeholder:"NAME" predictor:"profile" help:"Use this profile: reduction, purity, default, causal, strict, or one of your own."`
	Config  string   `placeholder:"FILE" predictor:"file" help:"Read profiles from this file, not from the nearest .atomvet.yaml."`
	Rules   []string `placeholder:"FILE" predictor:"file" sep:"none" help:"Add the Mangle rules in this file to the profile's. May be repeated."`
	Engine  string   `enum:"indexed,mangle" default:"indexed" help:"Evaluate with indexed, or with mangle, the slow reference."`
	Color   string   `enum:"auto,always,never" default:"auto" help:"Colour the output: auto, always or never."`
	Stats   bool     `help:"Print times and counts of facts to standard error."`
}

// goFlags say which Go files belong to a package.
type goFlags struct {
	Tests bool     `help:"Include Go test files."`
	Tags  []string `placeholder:"TAG" help:"Go build tags."`
}

// inputArgs are the last arguments of a command that reads programs.
type inputArgs struct {
	Paths []string `arg:"" name:"path" predictor:"file" help:"A .cap file, - for standard input, a folder, or a Go package pattern."`
	goFlags
}

// An app is what a command has to work with.
type app struct {
	ctx   context.Context // ends on an interrupt
	stdin io.Reader
	// stdout keeps its first error, which is dealt with when the command returns.
	stdout   *bufio.Writer
	stderr   io.Writer
	style    report.Style // of stdout
	progress *progress
	stats    *stats // nil without --stats
	flags    commonFlags
}

func newApp(ctx context.Context) *app {
	a := &app{ctx: ctx, stdin: os.Stdin, progress: &progress{}}
	a.stdout = bufio.NewWriterSize(a.progress.clearing(os.Stdout), 64<<10)
	a.stderr = a.progress.clearing(os.Stderr)
	return a
}

func (a *app) configure(flags commonFlags) {
	a.flags = flags
	a.style.Colour = flags.Color == "always" || flags.Color == "auto" && os.Getenv("NO_COLOR") == "" && isTerminal(os.Stdout)
	if isTerminal(os.Stderr) {
		a.progress.start(os.Stderr)
	}
	if flags.Stats {
		a.stats = newStats()
	}
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb" }

var positioned = regexp.MustCompile(`^[^\n]*?:\d+:\d+: `)

// warn prints an error. One that starts with a place in a file stays as editors expect it.
func (a *app) warn(err error) {
	_, ofOneFile := err.(source.Errors) //nolint:errorlint // only the outermost error matters
	if joined, ok := err.(interface{ Unwrap() []error }); ok && !ofOneFile {
		for _, one := range joined.Unwrap() {
			a.warn(one)
		}
	} else if positioned.MatchString(err.Error()) {
		fmt.Fprintln(a.stderr, err)
	} else {
		fmt.Fprintln(a.stderr, "atomvet:", err)
	}
}

func (c commonFlags) config() (*config.Config, error) {
	if c.Config != "" {
		return config.Load(c.Config)
	}
	return config.Discover(".")
}

// profile returns the profile that the flags choose.
func (c commonFlags) profile() (*config.Profile, error) {
	configuration, err := c.config()
	if err != nil {
		return nil, err
	}
	profile, err := configuration.Profile(c.Profile)
	if err != nil {
		return nil, err
	}
	profile = profile.Clone()
	for _, path := range c.Rules {
		err = errors.Join(err, profile.AddRules(path))
	}
	return profile, err
}

// analyzer loads the profile that the flags choose, and its rules.
func (a *app) analyzer() (*analysis.Analyzer, error) {
	defer a.stats.time("load rules")()
	profile, err := a.flags.profile()
	if err != nil {
		return nil, err
	}
	analyzer, err := analysis.NewAnalyzer(profile, analysis.Options{Engine: datalog.Engine(a.flags.Engine), Progress: a.progress.evaluating})
	if err != nil {
		return nil, err
	}
	for _, s := range analyzer.Rules.Shadows() {
		if !s.Declared {
			a.warn(fmt.Errorf("%s: note: this %s hides the built-in one from your rules and does not add to it; a Decl for it silences this note",
				source.Printable(s.Uses[0].Position().String()), s.Written))
		}
	}
	for _, file := range profile.Rules {
		if strings.TrimSpace(file.Text) == "" {
			a.warn(fmt.Errorf("%s:1:1: note: the rule file is empty", source.Printable(file.Name)))
		}
	}
	return analyzer, nil
}

// eachProgram visits the programs that the arguments name. It goes on after
// one that is faulty, and returns all their errors.
func (a *app) eachProgram(profile *config.Profile, args inputArgs, visit func(*analysis.Program) error) error {
	var errs []error
	options := load.Options{Profile: profile, Stdin: a.stdin, Warn: a.warn, Tests: args.Tests, Tags: args.Tags}
	a.progress.show("reading")
	loaded := a.stats.time("read and extract")
	for program, err := range load.Programs(a.ctx, args.Paths, options) {
		loaded()
		if err == nil {
			for _, note := range program.MisspeltEntries(profile) {
				a.warn(note)
			}
			a.progress.enter(program.Name)
			err = visit(program)
		}
		if errors.Is(err, datalog.ErrTotal) {
			err = fmt.Errorf("%s: %w; a profile can raise it under limits: total-facts", source.Printable(program.Name), err)
		}
		if a.ctx.Err() != nil {
			return a.ctx.Err()
		}
		errs = append(errs, err)
		loaded = a.stats.time("read and extract")
	}
	return errors.Join(errs...)
}

// eachAnalysis is eachProgram with each program ready to be asked.
func (a *app) eachAnalysis(analyzer *analysis.Analyzer, args inputArgs, visit func(*analysis.Analysis) error) error {
	return a.eachProgram(analyzer.Profile, args, func(program *analysis.Program) error {
		defer a.stats.time("analyse")()
		analysed, err := analyzer.Run(a.ctx, program)
		if err != nil {
			return err
		}
		defer a.stats.count(analysed)
		return visit(analysed)
	})
}
