package main

import (
	"errors"
	"fmt"
	"path/filepath"

	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/datalog"
	"github.com/atomvet/atomvet/internal/explain"
	"github.com/atomvet/atomvet/internal/proof"
	"github.com/atomvet/atomvet/internal/report"
	"github.com/atomvet/atomvet/internal/result"
)

type whyCommand struct {
	Target string   `arg:"" help:"The name of a function, a thread or a variable, or FILE:LINE."`
	Paths  []string `arg:"" optional:"" name:"path" predictor:"file" help:"A .cap file, - for standard input, a folder, or a Go package pattern. FILE:LINE needs none."`
	Format string   `enum:"text,json,dot" default:"text" help:"Print text, json, or the derivation as Graphviz dot."`
	Proof  bool     `help:"Print the derivation by the rules too."`
	Depth  uint     `placeholder:"N" help:"Derive only this many rules deep. Implies --proof."`
	goFlags
}

func (*whyCommand) Help() string {
	return `Code that fails gets the shortest path that shows it. Code that holds gets a listing with its movers, and all that the proof rests on.

Examples:

	atomvet why withdraw bank.cap                   a function, and the claims in it
	atomvet why Cache.Get ./...                     a Go method
	atomvet why bank.cap:14                         the accesses, calls and loops on a line
	atomvet why balance bank.cap                    what guards each access to a variable
	atomvet why --depth 4 withdraw bank.cap         with the rules that were applied
	atomvet why --format dot withdraw bank.cap | dot -Tsvg > proof.svg`
}

func (c *whyCommand) Run(a *app) error {
	question, err := explain.Ask(c.Target)
	if err != nil {
		return err
	}
	input := inputArgs{c.Paths, c.goFlags}
	switch {
	case question.File == "" && filepath.Ext(c.Target) != "" && exists(c.Target):
		return errors.New("the target comes first, and a file needs a line: atomvet why FUNCTION PATH, or atomvet why FILE:LINE")
	case len(c.Paths) > 0:
	case question.File == "":
		return errors.New("name a program too, as in: atomvet why FUNCTION PATH, or atomvet why FILE:LINE")
	case filepath.Ext(question.File) == ".go":
		input.Paths = []string{filepath.Dir(question.File)}
	default:
		input.Paths = []string{question.File}
	}
	analyzer, err := a.analyzer()
	if err != nil {
		return err
	}
	var all []*explain.Explanation
	err = a.eachAnalysis(analyzer, input, func(analysed *analysis.Analysis) error {
		answers, err := question.Answer(a.ctx, analysed)
		if err == nil && len(answers) > 0 {
			err = c.prove(a, analysed, answers)
		}
		all = append(all, answers...)
		return err
	})
	switch {
	case len(all) == 0 && err == nil:
		return question.Unanswered()
	case len(all) == 0:
		return err
	}
	return errors.Join(err, c.write(a, analyzer.Profile.Name, all))
}

// prove adds the derivations that were asked for. Dot has one graph for each program, and is written here.
func (c *whyCommand) prove(a *app, analysed *analysis.Analysis, answers []*explain.Explanation) (err error) {
	if c.Format == "dot" {
		var shown []datalog.Fact
		for _, x := range answers {
			shown = append(shown, x.Facts...)
		}
		derivation, err := proof.New(analysed, int(c.Depth), shown...)
		if err == nil {
			derivation.Dot(a.stdout)
		}
		return err
	}
	for _, x := range answers {
		if err == nil && (c.Proof || c.Depth > 0) {
			x.Proof, err = proof.New(analysed, int(c.Depth), x.Facts...)
		}
	}
	return err
}

func (c *whyCommand) write(a *app, profile string, all []*explain.Explanation) error {
	switch c.Format {
	case "json":
		return report.JSON(a.stdout, struct {
			Version      int                    `json:"version"`
			Profile      string                 `json:"profile"`
			Explanations []*explain.Explanation `json:"explanations"`
		}{result.Version, profile, all})
	case "text":
		for i, x := range all {
			if i > 0 {
				fmt.Fprintln(a.stdout)
			}
			if x.Text(a.stdout, a.style); x.Proof != nil && len(x.Proof.Roots) > 0 {
				fmt.Fprintf(a.stdout, "\n%s\n", a.style.Paint(report.Bold, "Derivation:"))
				x.Proof.Text(a.stdout, a.style)
			}
		}
	}
	return nil
}
