package config

import (
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/source"
)

// The words that a profile may use.
var (
	profileKeys = []string{
		"description", "extends", "techniques", "findings", "externals", "unstable",
		"entry-points", "expect-atomic", "include", "exclude", "rules", "limits",
	}
	externalKeys = []string{"atomicity", "pure"}
	limitKeys    = []string{"derived-facts", "total-facts", "explore-states", "causal-states"}
	languages    = []Language{CAP, Go}
	severities   = []Severity{Error, Warning, Note, Off}
	expectations = []Expectation{ExpectNothing, ExpectEntryPoints, ExpectSynchronized}
	atomicities  = []string{"both-mover", "left-mover", "right-mover", "atomic", "compound"}
)

// apply lays a profile's own settings over those that p has inherited:
// mappings merge, lists grow, and single values are replaced.
func (r *reader) apply(p *Profile, settings *node) {
	var findings *node
	for _, e := range r.known(settings, "profile "+p.Name, profileKeys) {
		switch key, value := e.key.text, e.value; key {
		case "description":
			p.Description = r.text(value, key)
		case "techniques":
			for _, technique := range r.known(value, key, toStrings(Techniques)) {
				p.Techniques[Technique(technique.key.text)] = r.flag(technique.value, technique.key.text)
			}
		case "findings":
			findings = value
		case "externals":
			r.externals(p, value)
		case "unstable":
			p.Unstable = r.names(p.Unstable, value, key)
		case "entry-points":
			p.EntryPoints = r.names(p.EntryPoints, value, key)
		case "expect-atomic":
			p.ExpectAtomic = choice(r, value, key, expectations)
		case "include":
			p.Include = r.globs(p.Include, value, key)
		case "exclude":
			p.Exclude = r.globs(p.Exclude, value, key)
		case "rules":
			r.ruleFiles(p, value)
		case "limits":
			r.limits(&p.Limits, value)
		}
	}
	if findings != nil {
		r.findings(p, findings) // last, since rule files name findings of their own
	}
}

func (r *reader) findings(p *Profile, n *node) {
	names := slices.Concat(slices.Sorted(maps.Keys(p.Findings)), namesIn(p.Rules))
	for _, e := range r.entries(n, "findings") {
		rule := e.key.text
		if !p.BuiltIn && !slices.Contains(names, rule) {
			r.errorf(e.key, "unknown key %s in findings%s", rule, suggest(rule, names))
			continue
		}
		by := Severities{p.Severity(rule, CAP), p.Severity(rule, Go)}
		if e.value.kind != mapping {
			by.CAP = choice(r, e.value, rule, severities)
			by.Go = by.CAP
		} else {
			for _, language := range r.known(e.value, rule, toStrings(languages)) {
				if severity := choice(r, language.value, rule, severities); Language(language.key.text) == Go {
					by.Go = severity
				} else {
					by.CAP = severity
				}
			}
		}
		p.Findings[rule] = by
	}
}

var mangleName = regexp.MustCompile(`/[\w-]+`)

// namesIn returns the name constants of rule files, spelled as findings are.
func namesIn(files []*facts.File) []string {
	var names []string
	for _, file := range files {
		for _, name := range mangleName.FindAllString(file.Text, -1) {
			names = append(names, Word(name))
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Word spells a name of the rules as users do: "/not_atomic" is "not-atomic".
func Word(name string) string { return strings.ReplaceAll(strings.TrimPrefix(name, "/"), "_", "-") }

// Name is the inverse of [Word].
func Name[T ~string](word T) string { return "/" + strings.ReplaceAll(string(word), "-", "_") }

func (r *reader) externals(p *Profile, n *node) {
	for _, e := range r.entries(n, "externals") {
		external := External{Pattern: Pattern(e.key.text)}
		if e.value.kind != mapping {
			external.Atomicity = choice(r, e.value, e.key.text, atomicities)
		} else if e.value.get("atomicity") == nil && len(r.known(e.value, e.key.text, externalKeys)) == len(e.value.entries) {
			r.errorf(e.key, "%s needs the key atomicity", e.key.text)
		} else {
			for _, field := range r.known(e.value, e.key.text, externalKeys) {
				if field.key.text == "pure" {
					external.Pure = r.flag(field.value, "pure")
				} else {
					external.Atomicity = choice(r, field.value, "atomicity", atomicities)
				}
			}
		}
		p.Externals = slices.DeleteFunc(p.Externals, func(old External) bool { return old.Pattern == external.Pattern })
		p.Externals = append(p.Externals, external)
	}
}

func (r *reader) names(inherited Names, n *node, key string) Names {
	for _, item := range r.texts(n, key) {
		inherited = append(inherited, Pattern(item.text))
	}
	return inherited
}

func (r *reader) globs(inherited []string, n *node, key string) []string {
	for _, item := range r.texts(n, key) {
		// A configuration is shared between systems, so a backslash is a separator on all.
		glob := strings.ReplaceAll(item.text, `\`, "/")
		if !doublestar.ValidatePattern(glob) {
			r.errorf(item, "%q is not a valid glob: a [ or { is not closed", item.text)
		}
		inherited = append(inherited, glob)
	}
	return inherited
}

func (r *reader) ruleFiles(p *Profile, n *node) {
	for _, item := range r.texts(n, "rules") {
		path := filepath.FromSlash(strings.ReplaceAll(item.text, `\`, "/"))
		if !filepath.IsAbs(path) {
			path = filepath.Join(p.root, path)
		}
		if err := p.AddRules(path); err != nil {
			r.errorf(item, "cannot read the rules: %v", err)
		}
	}
}

// AddRules reads a rule file into a profile, unless it is there already.
func (p *Profile) AddRules(path string) error {
	if slices.ContainsFunc(p.Rules, func(f *facts.File) bool { return p.fromRoot(f.Name) == p.fromRoot(path) }) {
		return nil
	}
	file, err := source.Load(path)
	if err != nil {
		return err
	}
	p.Rules = append(p.Rules, file)
	return nil
}

// fields is in the order of limitKeys.
func (l *Limits) fields() []*int {
	return []*int{&l.DerivedFacts, &l.TotalFacts, &l.ExploreStates, &l.CausalStates}
}

func (r *reader) limits(limits *Limits, n *node) {
	for _, e := range r.known(n, "limits", limitKeys) {
		*limits.fields()[slices.Index(limitKeys, e.key.text)] = r.count(e.value, e.key.text)
	}
}
