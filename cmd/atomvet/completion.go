package main

import (
	"fmt"

	"github.com/alecthomas/kong"
	predict "github.com/posener/complete"
	"github.com/willabides/kongplete"

	"github.com/atomvet/atomvet/internal/config"
)

type completionCommand struct {
	Shell string `arg:"" enum:"bash,zsh,fish" help:"bash, zsh or fish."`
}

func (*completionCommand) Help() string {
	return `Add the line for your shell to its start-up file:

	eval "$(atomvet completion bash)"
	eval "$(atomvet completion zsh)"
	atomvet completion fish | source`
}

// Each script has the shell run atomvet with the line so far in COMP_LINE.
var completionScripts = map[string]string{
	"bash": "complete -o default -C atomvet atomvet",
	"zsh":  "autoload -U +X bashcompinit && bashcompinit\ncomplete -o default -C atomvet atomvet",
	"fish": "complete -c atomvet -f -a '(env COMP_LINE=(commandline -cp) atomvet)'",
}

func (c *completionCommand) Run(a *app) error {
	fmt.Fprintln(a.stdout, completionScripts[c.Shell])
	return nil
}

// complete prints completions and exits, if a shell is asking for them.
func complete(parser *kong.Kong) {
	kongplete.Complete(parser,
		kongplete.WithPredictor("file", predict.PredictFiles("*")),
		kongplete.WithPredictor("profile", predict.PredictFunc(func(predict.Args) []string {
			if configuration, err := config.Discover("."); err == nil {
				return configuration.Names()
			}
			return config.BuiltIn().Names()
		})),
	)
}
