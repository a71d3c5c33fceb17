package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/datalog"
	"github.com/atomvet/atomvet/internal/proof"
	"github.com/atomvet/atomvet/internal/query"
	"github.com/atomvet/atomvet/internal/report"
	"github.com/atomvet/atomvet/internal/result"
)

type queryCommand struct {
	Goal    string   `arg:"" optional:"" help:"A Mangle atom, or the name of a relation. Without one, list the relations."`
	Paths   []string `arg:"" optional:"" name:"path" predictor:"file" help:"A .cap file, - for standard input, a folder, or a Go package pattern."`
	Format  string   `enum:"text,json" default:"text" help:"Print text or json."`
	Explain bool     `help:"Derive each answer."`
	Depth   uint     `placeholder:"N" help:"Derive only this many rules deep."`
	goFlags
}

func (*queryCommand) Help() string {
	return `Variables start with a capital, and _ matches anything. A string stands for the function or variable of that name, or for what starts at that FILE:LINE.

Examples:

	atomvet query                                         list the relations
	atomvet query 'atomicity(F, /compound)' bank.cap      which functions are compound?
	atomvet query --explain 'atomicity("deposit", A)' bank.cap
	atomvet query --rules mine.mg 'hot_lock(L, N)' ./...`
}

func (c *queryCommand) Run(a *app) error {
	analyzer, err := a.analyzer()
	if err != nil {
		return err
	}
	// A path where the goal would be is taken as one, and changes nothing.
	if _, err := analyzer.Rules.Relation(c.Goal); c.Goal == "" || err != nil && len(c.Paths) == 0 && exists(c.Goal) {
		return c.list(a, query.Relations(analyzer.Rules))
	}
	goal, err := analyzer.Rules.ParseGoal(c.Goal)
	if err != nil {
		return err
	}
	if len(c.Paths) == 0 {
		return errors.New("name a program to ask about: atomvet query GOAL PATH")
	}
	analyzer.Options.Names = analysis.ReadsNames(goal.Relation.Name)
	document := struct {
		Version  int            `json:"version"`
		Profile  string         `json:"profile"`
		Relation string         `json:"relation"`
		Columns  []string       `json:"columns"`
		Answers  []query.Answer `json:"answers"`
	}{result.Version, analyzer.Profile.Name, analyzer.Rules.Written(goal.Relation.Name), append([]string{}, goal.Relation.Columns...), []query.Answer{}}
	count := 0
	err = a.eachAnalysis(analyzer, inputArgs{c.Paths, c.goFlags}, func(analysed *analysis.Analysis) error {
		answers, err := query.Answers(a.ctx, analysed, goal)
		if count += len(answers); err != nil {
			return err
		}
		if c.Format == "text" {
			return c.writeText(a, analysed, answers)
		}
		for _, fact := range answers {
			answer := query.Describe(analysed, goal, fact)
			if c.Explain {
				if answer.Proof, err = proof.New(analysed, int(c.Depth), fact); err != nil {
					return err
				}
			}
			document.Answers = append(document.Answers, answer)
		}
		return nil
	})
	switch {
	case err != nil:
		return err
	case c.Format == "json":
		return report.JSON(a.stdout, document)
	case count == 0:
		fmt.Fprintln(a.stderr, "no answers")
	}
	return nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func (c *queryCommand) writeText(a *app, analysed *analysis.Analysis, answers []datalog.Fact) error {
	if !c.Explain {
		query.Text(a.stdout, analysed, answers)
		return nil
	}
	derivation, err := proof.New(analysed, int(c.Depth), answers...)
	if err == nil {
		derivation.Text(a.stdout, a.style)
	}
	return err
}

func (c *queryCommand) list(a *app, relations []query.Relation) error {
	if c.Format == "text" {
		query.List(a.stdout, relations, a.style)
		return nil
	}
	return report.JSON(a.stdout, struct {
		Version   int              `json:"version"`
		Relations []query.Relation `json:"relations"`
	}{result.Version, relations})
}
