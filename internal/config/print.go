package config

import (
	"maps"

	"github.com/goccy/go-yaml"
)

// A Listing is a profile as it would be written with nothing inherited, to
// marshal as YAML or JSON.
type Listing struct {
	Description  string                     `json:"description,omitempty"`
	Techniques   map[Technique]bool         `json:"techniques"`
	Findings     map[string]severityListing `json:"findings"`
	Externals    map[Pattern]trustListing   `json:"externals"`
	Unstable     Names                      `json:"unstable"`
	EntryPoints  Names                      `json:"entry-points"`
	ExpectAtomic Expectation                `json:"expect-atomic"`
	Include      []string                   `json:"include"`
	Exclude      []string                   `json:"exclude"`
	Rules        []string                   `json:"rules"`
	Limits       map[string]int             `json:"limits"`
}

type severityListing struct {
	CAP Severity `json:"cap"`
	Go  Severity `json:"go"`
}

// MarshalYAML names the languages only where they differ.
func (s severityListing) MarshalYAML() ([]byte, error) {
	if s.CAP == s.Go {
		return []byte(s.CAP), nil
	}
	return []byte("{cap: " + s.CAP + ", go: " + s.Go + "}"), nil
}

type trustListing struct {
	Atomicity string `json:"atomicity"`
	Pure      bool   `json:"pure"`
}

// Listing returns every setting of the profile. No list in it is nil.
func (p *Profile) Listing() Listing {
	l := Listing{
		Description: p.Description, Techniques: maps.Clone(p.Techniques), ExpectAtomic: p.ExpectAtomic,
		Findings: map[string]severityListing{}, Externals: map[Pattern]trustListing{}, Limits: map[string]int{},
		Unstable: append(Names{}, p.Unstable...), EntryPoints: append(Names{}, p.EntryPoints...),
		Include: append([]string{}, p.Include...), Exclude: append([]string{}, p.Exclude...), Rules: []string{},
	}
	for rule, by := range p.Findings {
		l.Findings[rule] = severityListing(by)
	}
	for _, external := range p.Externals {
		l.Externals[external.Pattern] = trustListing{external.Atomicity, external.Pure}
	}
	for _, file := range p.Rules {
		l.Rules = append(l.Rules, p.fromRoot(file.Name))
	}
	for i, limit := range p.Limits.fields() {
		l.Limits[limitKeys[i]] = *limit
	}
	return l
}

// YAML returns the listing as text that can be pasted under a profile's name.
func (p *Profile) YAML() ([]byte, error) {
	return yaml.MarshalWithOptions(p.Listing(), yaml.IndentSequence(true))
}
