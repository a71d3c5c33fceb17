package main

import (
	"cmp"
	"fmt"
	"os"

	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/baseline"
	"github.com/atomvet/atomvet/internal/check"
	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/page"
	"github.com/atomvet/atomvet/internal/report"
	"github.com/atomvet/atomvet/internal/result"
	"github.com/atomvet/atomvet/internal/source"
)

type checkCommand struct {
	Format        string `enum:"text,json,sarif,html" default:"text" help:"Print text, json, sarif or html."`
	Baseline      string `placeholder:"FILE" predictor:"file" xor:"baseline" help:"Report only the findings that are not in this baseline."`
	WriteBaseline string `placeholder:"FILE" predictor:"file" xor:"baseline" help:"Accept every finding, and record them in this baseline."`
	inputArgs
}

func (*checkCommand) Help() string {
	return `The CAP files that you name are one program; each one below a folder is a program of its own.
Exits 1 if a finding is an error.

Examples:

	atomvet check ./...                                   every package of a Go module
	atomvet check bank.cap clients.cap                    one program in two files
	atomvet check --profile strict examples/              no abstract proofs, no data races
	atomvet check --format sarif ./... > atomvet.sarif    for code scanning
	atomvet check --format html ./... > atomvet.html      one page that explains it all
	atomvet check --write-baseline known.json ./...       accept what is there today,
	atomvet check --baseline known.json ./...             and report only what is new`
}

func (c *checkCommand) Run(a *app) error {
	analyzer, err := a.analyzer()
	if err != nil {
		return err
	}
	if _, err := analyzer.Rules.Relation(check.CustomRelation); err != nil && len(a.flags.Rules) > 0 {
		a.warn(fmt.Errorf("no rule file defines %s, so --rules adds nothing to this check", check.CustomRelation))
	}
	var accepted *baseline.Baseline
	if c.Baseline != "" {
		if accepted, err = baseline.Load(c.Baseline); err != nil {
			return err
		}
	}
	all, checked := result.New(analyzer.Profile.Name), 0
	var html page.Page
	inputErr := a.eachAnalysis(analyzer, c.inputArgs, func(analysed *analysis.Analysis) error {
		if c.Format != "html" {
			analysed.CAP = nil // a quarter of the memory, and most of what the collector scans
		}
		r, err := check.Run(a.ctx, analysed)
		if err == nil && c.Format == "html" {
			err = html.Add(a.ctx, analysed, r)
		}
		if err == nil {
			all.Add(r)
			checked++
		}
		return err
	})
	// A faulty program keeps the others from a baseline, but not from being reported on.
	if inputErr != nil && (checked == 0 || c.WriteBaseline != "" || a.ctx.Err() != nil) {
		return inputErr
	}
	defer a.stats.time("report")()
	all.Sort()
	if c.WriteBaseline != "" {
		if accepted, err = baseline.Write(c.WriteBaseline, all.Findings); err != nil {
			return err
		}
		fmt.Fprintf(a.stderr, "wrote %s to %s\n", report.Count(len(all.Findings), "finding"), source.Printable(c.WriteBaseline))
	}
	if accepted != nil {
		accepted.Apply(all)
	}
	if err := cmp.Or(inputErr, c.write(a, all, &html, inputErr == nil)); err != nil {
		return err
	}
	if all.Count(config.Error) > 0 {
		return errFindings
	}
	return nil
}

func (c *checkCommand) write(a *app, r *result.Result, html *page.Page, complete bool) error {
	switch c.Format {
	case "json":
		return report.JSON(a.stdout, r)
	case "html":
		return html.Write(a.stdout, r, version())
	case "sarif":
		root, err := os.Getwd()
		if err != nil {
			return err
		}
		return report.SARIF(a.stdout, r, report.Run{Version: version(), Root: root, Complete: complete})
	default:
		report.Text(a.stdout, r, a.style)
		return nil
	}
}
