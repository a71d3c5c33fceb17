package analysis

import (
	"context"
	"io/fs"
	"maps"
	"slices"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/datalog"
	"github.com/atomvet/atomvet/rules"
)

// Options say how rules are evaluated.
type Options struct {
	Engine   datalog.Engine
	Progress func(datalog.Progress) // may be nil
	// Names fills in name_of and position_of, even if the profile has no rules of its own.
	Names bool
}

// An Analyzer is a profile with its rules loaded. It is safe for concurrent use.
type Analyzer struct {
	Profile *config.Profile
	Rules   *datalog.Program
	Sources []datalog.Source // of Rules
	Options Options
}

// stableRelations keep their names and columns from release to release. A user's
// rules may take any other built-in name for themselves, so that a new built-in
// relation breaks nobody's file.
var stableRelations = []string{"claim", "verdict", "atomicity", "abrupt_atomicity", "pure_function", "finding"}

func isInternal(relation string) bool { return !slices.Contains(stableRelations, relation) }

// NewAnalyzer loads the built-in rules and the profile's own.
func NewAnalyzer(profile *config.Profile, options Options) (*Analyzer, error) {
	var sources []datalog.Source
	for _, name := range rules.Files() {
		text, err := fs.ReadFile(rules.FS(), name)
		if err != nil {
			return nil, err
		}
		sources = append(sources, datalog.Source{Name: "rules/" + name, Text: string(text), Trusted: true, Internal: isInternal})
	}
	sources = append(sources, datalog.Source{Name: "labels.mg", Text: nameDeclarations, Trusted: true})
	for _, file := range profile.Rules {
		sources = append(sources, datalog.Source{Name: file.Name, Text: file.Text})
	}
	loaded, err := datalog.Load(sources...)
	if err != nil {
		return nil, err
	}
	return &Analyzer{profile, loaded, sources, options}, nil
}

// An Analysis is what the rules derive of one program, as far as it has been required.
type Analysis struct {
	*Program
	*Analyzer
	*datalog.Model

	input    map[string][]facts.Value
	entities *datalog.Entities
}

// Run readies a program to be asked about.
func (z *Analyzer) Run(ctx context.Context, program *Program) (*Analysis, error) {
	input := map[string][]facts.Value{}
	maps.Copy(input, program.Imported)
	addRows(input, program.DB)
	addRows(input, profileFacts(z.Profile, program))
	if z.Options.Names || len(z.Profile.Rules) > 0 {
		addNames(input, program.DB)
	}
	a, err := z.evaluate(ctx, program, input)
	if err != nil {
		return nil, err
	}
	if program.Analysed != nil {
		program.Analysed(a)
	}
	return a.withCausalSearch(ctx)
}

// NewFacts returns an empty database for more facts about the program's
// entities, to give to [Analysis.With]. Make new entities in the program's own DB.
func (p *Program) NewFacts() *facts.DB {
	db := facts.NewDB()
	db.Symbols = p.DB.Symbols
	return db
}

// With returns a fresh analysis of the same program with more facts given.
func (a *Analysis) With(ctx context.Context, more *facts.DB) (*Analysis, error) {
	input := maps.Clone(a.input)
	addRows(input, more)
	return a.evaluate(ctx, a.Program, input)
}

// Given returns the tuples of one of the [Inputs], end to end, with those
// that come from the profile. A tuple may occur twice.
func (a *Analysis) Given(r *facts.Relation) []facts.Value { return a.input[r.Name] }

func addRows(input map[string][]facts.Value, db *facts.DB) {
	for _, r := range facts.Schema() {
		if rows := db.Rows(r); len(input[r.Name]) == 0 {
			input[r.Name] = rows
		} else if len(rows) > 0 {
			input[r.Name] = slices.Concat(input[r.Name], rows)
		}
	}
}

func (z *Analyzer) evaluate(ctx context.Context, program *Program, input map[string][]facts.Value) (*Analysis, error) {
	model, err := z.Rules.Eval(ctx, program.DB.Symbols, input, datalog.Options{
		Engine: z.Options.Engine, Progress: z.Options.Progress, Goals: []string{},
		MaxFacts: z.Profile.Limits.DerivedFacts, MaxTotalFacts: z.Profile.Limits.TotalFacts,
	})
	if err != nil {
		return nil, err
	}
	return &Analysis{Program: program, Analyzer: z, Model: model, input: input}, nil
}
