package main

import "github.com/atomvet/atomvet/internal/export"

type rulesCommand struct{}

func (*rulesCommand) Help() string {
	return `The rules are the whole of the analysis. With the output of "atomvet facts" they are a complete Mangle program.

Examples:

	atomvet rules | less
	(atomvet rules; atomvet facts bank.cap) > bank.mg`
}

func (*rulesCommand) Run(a *app) error {
	analyzer, err := a.analyzer()
	if err != nil {
		return err
	}
	export.Rules(a.stdout, analyzer)
	return nil
}
