package main

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/report"
	"github.com/atomvet/atomvet/internal/result"
	"github.com/atomvet/atomvet/internal/source"
)

type profilesCommand struct {
	Name   string `arg:"" optional:"" predictor:"profile" help:"The profile to print."`
	Format string `enum:"text,json" default:"text" help:"Print text or json."`
	Schema bool   `help:"Print the JSON Schema of a configuration file, for an editor."`
}

func (*profilesCommand) Help() string {
	return `Profiles of your own go in .atomvet.yaml:

	atomvet:
	  profile: ci        # used when --profile is absent
	  profiles:
	    ci:
	      extends: strict
	      findings: {lock-misuse: error}

Examples:

	atomvet profiles           list them; * marks the one in use
	atomvet profiles strict    print every setting of one`
}

// A namedProfile is a profile in JSON.
type namedProfile struct {
	Name    string `json:"name"`
	BuiltIn bool   `json:"built-in"`
	config.Listing
}

func (c *profilesCommand) Run(a *app) error {
	if c.Schema {
		fmt.Fprint(a.stdout, config.Schema)
		return nil
	}
	configuration, err := a.flags.config()
	if err != nil {
		return err
	}
	if c.Name == "" {
		return c.list(a, configuration)
	}
	profile, err := configuration.Profile(c.Name)
	if err != nil {
		return err
	}
	if c.Format == "json" {
		return report.JSON(a.stdout, namedProfile{profile.Name, profile.BuiltIn, profile.Listing()})
	}
	text, err := profile.YAML()
	fmt.Fprintf(a.stdout, "# profile %s\n%s", source.Printable(profile.Name), text)
	return err
}

func (c *profilesCommand) list(a *app, configuration *config.Config) error {
	inUse, err := configuration.Profile(a.flags.Profile)
	if err != nil {
		return err
	}
	if c.Format == "json" {
		document := struct {
			Version  int            `json:"version"`
			Profile  string         `json:"profile"`
			Profiles []namedProfile `json:"profiles"`
		}{Version: result.Version, Profile: inUse.Name}
		for _, p := range configuration.Profiles {
			document.Profiles = append(document.Profiles, namedProfile{p.Name, p.BuiltIn, p.Listing()})
		}
		return report.JSON(a.stdout, document)
	}
	table := tabwriter.NewWriter(a.stdout, 0, 0, 2, ' ', 0)
	for _, p := range configuration.Profiles {
		mark, about := " ", p.Description
		if p == inUse {
			mark = "*"
		}
		if !p.BuiltIn {
			about = strings.TrimSpace(about + " (" + configuration.Path + ")")
		}
		fmt.Fprintf(table, "%s %s\t%s\n", mark, source.Printable(p.Name), source.Printable(about))
	}
	return table.Flush()
}
