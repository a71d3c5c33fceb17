package analysis

import (
	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/datalog"
)

func builtInRules() []datalog.Source { return nil }

func profileFacts(profile *config.Profile, program *Program) (*facts.DB, error) {
	return program.NewFacts(), nil
}
