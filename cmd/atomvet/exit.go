package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"strings"
	"syscall"
	"time"

	"github.com/alecthomas/kong"

	"github.com/atomvet/atomvet/internal/source"
)

// The exit statuses.
const (
	statusClean       = 0
	statusFindings    = 1
	statusTrouble     = 2
	statusInterrupted = 130
)

// errFindings is what a command returns to exit 1, once it has printed why.
var errFindings = errors.New("there are findings")

// grace is how long a command has to print what it knows after an interrupt.
const grace = 2 * time.Second

// run carries out a command line and returns the exit status.
func run(args []string) int {
	collectLessOften()
	// A closed pipe then fails the write, and does not kill the process.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	a := newApp(ctx)
	done := make(chan error, 1)
	go func() { done <- guard(func() error { return a.execute(args) }) }()
	select {
	case err := <-done:
		return a.finish(err)
	case <-ctx.Done():
		stop() // a second interrupt ends the process at once
	}
	select {
	case err := <-done:
		return a.finish(errors.Join(err, ctx.Err()))
	case <-time.After(grace):
		a.warn(errors.New("interrupted"))
		return statusInterrupted
	}
}

func (a *app) execute(args []string) error {
	var line commandLine
	// Kong exits after --help and --version.
	parser := newParser(&line, kong.Writers(a.stdout, a.stderr), kong.Exit(func(int) { os.Exit(a.finish(nil)) }))
	complete(parser)
	if len(args) == 0 {
		args, parser.Stdout, parser.Exit = []string{"--help"}, a.stderr, func(int) { os.Exit(statusTrouble) }
	} else if args[0] == "help" {
		args = append(args[1:], "--help")
	}
	command, err := parser.Parse(args)
	if parseErr, ok := errors.AsType[*kong.ParseError](err); ok {
		path := "atomvet"
		if selected := parseErr.Context.Selected(); selected != nil {
			path = selected.FullPath()
		}
		return fmt.Errorf("%s\nRun \"%s --help\" for usage", source.Printable(err.Error()), path)
	} else if err != nil {
		return err
	}
	a.configure(line.commonFlags)
	return command.Run(a)
}

// finish flushes the output, says what went wrong and returns the exit status.
func (a *app) finish(err error) int {
	a.progress.stop()
	writeErr := a.stdout.Flush()
	a.stats.write(a.stderr)
	if writeErr != nil && errors.Is(err, writeErr) {
		err = nil
	}
	switch {
	case errors.Is(err, context.Canceled):
		a.warn(errors.New("interrupted"))
		return statusInterrupted
	case err != nil && !errors.Is(err, errFindings):
		a.warn(err)
		return statusTrouble
	case writeErr != nil && !isClosedPipe(writeErr):
		a.warn(fmt.Errorf("cannot write the output: %w", cause(writeErr)))
		return statusTrouble
	case err != nil:
		return statusFindings
	default:
		return statusClean
	}
}

// isClosedPipe reports whether the reader has gone, as head does when it has seen enough.
func isClosedPipe(err error) bool {
	const windowsBrokenPipe, windowsNoData = syscall.Errno(109), syscall.Errno(232)
	return errors.Is(err, syscall.EPIPE) ||
		runtime.GOOS == "windows" && (errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsNoData))
}

// cause drops the operation and the path from a file error.
func cause(err error) error {
	if inner, ok := errors.AsType[*os.PathError](err); ok {
		return inner.Err
	}
	return err
}

// guard turns a panic into an error that is short enough to paste into a bug report.
func guard(f func() error) (err error) {
	defer func() {
		if value := recover(); value != nil {
			what, _, _ := strings.Cut(fmt.Sprint(value), "\n")
			err = fmt.Errorf("internal error: %s\n%sThis is a bug in atomvet %s, not in your code. Please report it with the command and its input",
				source.Printable(what), panicSite(), version())
		}
	}()
	return f()
}

// panicSite lists the innermost few of our own functions on a panicking stack.
func panicSite() string {
	const skipped, shown = 3, 5
	counters := make([]uintptr, 32)
	frames := runtime.CallersFrames(counters[:runtime.Callers(skipped, counters)])
	var lines []string
	for more := true; more && len(lines) < shown; {
		var frame runtime.Frame
		if frame, more = frames.Next(); !strings.HasPrefix(frame.Function, "runtime.") {
			name := frame.Function[strings.LastIndexByte(frame.Function, '/')+1:]
			lines = append(lines, fmt.Sprintf("  in %s, line %d\n", name, frame.Line))
		}
	}
	return strings.Join(lines, "")
}
