// Atomvet proves that concurrent code is atomic, or shows where another thread
// can get in. Run "atomvet --help" for its commands.
//
// Each command is a struct in a file of its own, with a Run method that takes
// the [app], and a line in [commandLine].
package main

import (
	"os"
	"runtime/debug"

	"github.com/alecthomas/kong"

	"github.com/atomvet/atomvet/internal/vet"
)

const description = `Proves that concurrent code is atomic, or shows where another thread can get in.

Examples:
  atomvet check ./...              find stale reads in a Go module, and prove its claims
  atomvet check bank.cap           prove the claims of a CAP program
  atomvet why withdraw bank.cap    explain a verdict, step by step
  atomvet explore bank.cap         search for a run that really breaks a claim
  atomvet infer --diff bank.cap    propose annotations

Exit status: 0 no errors found, 1 errors found, 2 bad input, usage or configuration.`

type commandLine struct {
	Check      checkCommand      `cmd:"" help:"Prove every claim, and report what fails."`
	Why        whyCommand        `cmd:"" help:"Explain a verdict, a function or a line, step by step."`
	Infer      inferCommand      `cmd:"" help:"Find annotations for unannotated code."`
	Explore    exploreCommand    `cmd:"" help:"Search real interleavings for a run that breaks a claim."`
	RunOnce    runCommand        `cmd:"" name:"run" help:"Run a CAP program once."`
	Query      queryCommand      `cmd:"" help:"Ask about any relation that the rules derive."`
	Facts      factsCommand      `cmd:"" help:"Print the facts that are extracted from a program."`
	RuleBase   rulesCommand      `cmd:"" name:"rules" help:"Print the rules of the profile, as one Mangle program."`
	Profiles   profilesCommand   `cmd:"" help:"List the profiles, or print one with all that it inherits."`
	Completion completionCommand `cmd:"" help:"Print a script that sets up completion in a shell."`

	commonFlags
	Version kong.VersionFlag `help:"Print the version."`
}

func main() {
	vet.Main(os.Args[1:])
	os.Exit(run(os.Args[1:]))
}

func newParser(line *commandLine, options ...kong.Option) *kong.Kong {
	return kong.Must(line, append(options,
		kong.Name("atomvet"),
		kong.Description(description),
		kong.Vars{"version": "atomvet " + version()},
		kong.HelpOptions{Compact: true, FlagsLast: true, NoAppDescFormat: true, WrapUpperBound: 100},
	)...)
}

// version is the module's, which the Go tool derives from the repository's tags.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "v0.1.0-dev"
}
