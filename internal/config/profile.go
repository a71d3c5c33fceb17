// Package config reads profiles: which techniques the analysis uses, what it
// may assume, and what it reports.
//
// The built-in profiles are YAML too, in builtin.yaml, and go through the same
// reader as a user's file. Every mistake is reported at its line and column.
package config

import (
	"maps"
	"slices"

	"github.com/atomvet/atomvet/facts"
)

// A Profile is a set of choices with nothing left to inherit. It must not be changed.
type Profile struct {
	Name        string
	Description string
	BuiltIn     bool

	Techniques   map[Technique]bool
	Findings     map[string]Severities // by rule, as in "not-atomic"
	Externals    []External
	Unstable     Names
	EntryPoints  Names // if empty, the language decides
	ExpectAtomic Expectation
	Include      []string // globs, relative to root
	Exclude      []string
	Rules        []*facts.File // the user's own Mangle rules
	Limits       Limits

	root string // the folder of the configuration file
}

// A Technique is a part of the analysis that can be switched off.
type Technique string

// Causal is the one technique that needs a search besides the rules.
const Causal Technique = "causal"

// Techniques lists every technique, the plainest first.
var Techniques = []Technique{
	"pure-blocks", "unstable-variables",
	"retry-loops", "wait-loops", "windows", "plain-cas", "local-conditions", "working-copies", "reentry",
	Causal,
}

// A Language is one that atomvet reads.
type Language string

// The languages.
const (
	CAP Language = "cap"
	Go  Language = "go"
)

// Severity says how much a finding matters. Only an Error fails a check.
type Severity string

// The severities.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
	Note    Severity = "note"
	Off     Severity = "off"
)

// Severities holds the severity of one kind of finding in each language.
type Severities struct{ CAP, Go Severity }

// An Expectation says what must be atomic though no annotation claims it.
type Expectation string

// The expectations.
const (
	ExpectNothing      Expectation = "nothing"
	ExpectEntryPoints  Expectation = "entry-points"
	ExpectSynchronized Expectation = "synchronized"
)

// An External is what to trust about the functions without a body that a pattern names.
type External struct {
	Pattern   Pattern
	Atomicity string // as it is printed: "both-mover", ..., "compound"
	Pure      bool
}

// Limits bound the work that may have no end.
type Limits struct {
	DerivedFacts  int // by the user's rules
	TotalFacts    int // by all rules
	ExploreStates int // for each program
	CausalStates  int // for each claim
}

// Severity returns the severity of a rule's findings. Those of a user's rule
// are errors unless the profile says otherwise.
func (p *Profile) Severity(rule string, language Language) Severity {
	severities, named := p.Findings[rule]
	switch {
	case !named:
		return Error
	case language == Go:
		return severities.Go
	default:
		return severities.CAP
	}
}

// Reported lists the rules whose findings are not off in a language, in order.
func (p *Profile) Reported(language Language) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(p.Findings)), func(rule string) bool {
		return p.Severity(rule, language) == Off
	})
}

// External returns the entry that fits a function best: the one that spells out
// the most of its name, and of those the first in the alphabet.
func (p *Profile) External(name string) (best External, found bool) {
	for _, external := range p.Externals {
		if external.Pattern.Matches(name) && (!found || external.Pattern.outranks(best.Pattern)) {
			best, found = external, true
		}
	}
	return best, found
}

// Clone returns a copy that may be changed.
func (p *Profile) Clone() *Profile {
	c := *p
	c.Techniques, c.Findings = maps.Clone(p.Techniques), maps.Clone(p.Findings)
	c.Externals, c.Rules = slices.Clone(p.Externals), slices.Clone(p.Rules)
	c.Unstable, c.EntryPoints = slices.Clone(p.Unstable), slices.Clone(p.EntryPoints)
	c.Include, c.Exclude = slices.Clone(p.Include), slices.Clone(p.Exclude)
	return &c
}
