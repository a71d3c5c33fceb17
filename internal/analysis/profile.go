package analysis

import (
	"errors"
	"iter"
	"slices"
	"strings"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/cap/syntax"
	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/source"
)

// A chooser turns the names and patterns of a profile into facts about one program.
type chooser struct {
	*Program
	profile *config.Profile
	chosen  *facts.DB
}

// profileFacts returns what a profile adds to the facts of a program.
func profileFacts(profile *config.Profile, program *Program) *facts.DB {
	c := chooser{program, profile, program.NewFacts()}
	for _, technique := range config.Techniques {
		if profile.Techniques[technique] {
			facts.Technique.Add(c.chosen, facts.Name(c.DB.Name(config.Name(technique))))
		}
	}
	for _, rule := range profile.Reported(program.Language) {
		facts.Reported.Add(c.chosen, facts.Name(c.DB.Name(config.Name(rule))))
	}
	c.trustExternals()
	c.markUnstable()
	entries := c.chooseEntries()
	switch profile.ExpectAtomic {
	case config.ExpectEntryPoints:
		c.claimFunctions(entries)
	case config.ExpectSynchronized:
		c.claimMonitors()
	}
	return c.chosen
}

// rows yields the extracted facts of a relation.
func (p *Program) rows(r *facts.Relation) iter.Seq[[]facts.Value] {
	return slices.Chunk(p.DB.Rows(r), len(r.Columns))
}

// firsts returns the set of the values in a relation's first column.
func (p *Program) firsts(r *facts.Relation) map[facts.Value]bool {
	set := map[facts.Value]bool{}
	for row := range p.rows(r) {
		set[row[0]] = true
	}
	return set
}

func (c chooser) trustExternals() {
	if len(c.profile.Externals) == 0 {
		return
	}
	declared := c.firsts(facts.Trusted.Relation)
	for _, f := range c.DB.Rows(facts.External.Relation) {
		external, named := c.profile.External(c.DB.Label(f))
		if !named || declared[f] {
			continue
		}
		facts.Trusted.Add(c.chosen, facts.Function(f), facts.Property(c.DB.Name(config.Name(external.Atomicity))))
		if external.Pure {
			facts.Trusted.Add(c.chosen, facts.Function(f), facts.Pure)
		}
	}
}

func (c chooser) markUnstable() {
	if len(c.profile.Unstable) == 0 {
		return
	}
	for row := range c.rows(facts.Stored.Relation) {
		// A field goes by its own name as well as by Struct.field.
		label := c.DB.Label(row[0])
		if c.profile.Unstable.Match(label) || c.profile.Unstable.Match(label[strings.LastIndexByte(label, '.')+1:]) {
			facts.Unstable.Add(c.chosen, facts.Location(row[0]))
		}
	}
}

// chooseEntries returns the entry points: those that the profile names, or if
// it names none in this program, those of the language.
func (c chooser) chooseEntries() []facts.Value {
	var entries []facts.Value
	for _, f := range c.DB.Rows(facts.Named.Relation) {
		if c.profile.EntryPoints.Match(c.DB.Label(f)) {
			facts.ChosenEntry.Add(c.chosen, facts.Function(f))
			entries = append(entries, f)
		}
	}
	if len(entries) > 0 || c.profile.ExpectAtomic != config.ExpectEntryPoints {
		return entries
	}
	named := c.firsts(facts.Named.Relation)
	for row := range c.rows(facts.Starts.Relation) {
		if facts.Start(row[1]) == facts.AsEntry && named[row[0]] {
			entries = append(entries, row[0])
		}
	}
	return entries
}

// MisspeltEntries returns a note for each entry point of a profile that is not in
// the program but is close to a function that the profile leaves out. Nothing
// else would show that the verdicts do not cover that function's callers.
func (p *Program) MisspeltEntries(profile *config.Profile) []error {
	if len(profile.EntryPoints) == 0 {
		return nil
	}
	var chosen, others []string
	for _, f := range p.DB.Rows(facts.Named.Relation) {
		if name := p.DB.Label(f); profile.EntryPoints.Match(name) {
			chosen = append(chosen, name)
		} else {
			others = append(others, name)
		}
	}
	var notes []error
	for _, entry := range profile.EntryPoints {
		if slices.ContainsFunc(chosen, entry.Matches) {
			continue
		}
		if meant := source.DidYouMean(string(entry), slices.Values(others)); meant != "" {
			notes = append(notes, errors.New(source.Printable(p.Name+" has no entry point "+string(entry)+meant)))
		}
	}
	return notes
}

// claimFunctions claims that functions are atomic, unless their source says what they are.
func (c chooser) claimFunctions(functions []facts.Value) {
	settled, blocks := map[facts.Value]bool{}, c.firsts(facts.Block.Relation)
	for row := range c.rows(facts.Claims.Relation) {
		settled[row[2]] = settled[row[2]] || !blocks[row[0]]
	}
	compound := map[string]bool{}
	if c.CAP != nil {
		for _, f := range c.CAP.Funcs {
			compound[f.Name] = f.Has(syntax.Compound)
		}
	}
	for _, f := range functions {
		if !settled[f] && !compound[c.DB.Label(f)] {
			settled[f] = true
			facts.Claims.Add(c.chosen, facts.New[facts.Claim](c.DB, "", c.DB.Span(f)), facts.Atomic, facts.Function(f))
		}
	}
}

// claimMonitors claims that each synchronized block is atomic, from its entry to each of its exits.
func (c chooser) claimMonitors() {
	monitors, claims := map[facts.Value]facts.Value{}, map[facts.Value]facts.Claim{}
	for row := range c.rows(facts.Monitor.Relation) {
		monitors[row[0]] = row[1]
	}
	for row := range c.rows(facts.PointIn.Relation) {
		if monitor, is := monitors[row[0]]; is && claims[monitor] == 0 {
			claims[monitor] = facts.New[facts.Claim](c.DB, "", c.DB.Span(monitor))
			facts.Claims.Add(c.chosen, claims[monitor], facts.Atomic, facts.Function(c.Enclosing(row[1])))
			facts.Block.Add(c.chosen, claims[monitor])
		}
	}
	for row := range c.rows(facts.LockStep.Relation) {
		point, scope := facts.Point(row[0]), facts.Scope(claims[monitors[row[0]]])
		switch facts.LockOperation(row[1]) {
		case facts.Enter:
			facts.Begins.Add(c.chosen, point, scope)
		case facts.Exit:
			facts.Ends.Add(c.chosen, point, scope, facts.Normally)
		}
	}
}
