package config

import (
	_ "embed"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/source"
)

const (
	rootKey        = "atomvet"
	defaultProfile = "default"
)

var sectionKeys = []string{"profile", "profiles"}

//go:embed builtin.yaml
var builtinText string

// Schema is the JSON Schema of a configuration file.
//
//go:embed schema.json
var Schema string

// A Config is the profiles to choose from.
type Config struct {
	Path     string // "" if there is no file
	Default  string // the name of the profile to use when none is named
	Profiles []*Profile
}

// BuiltIn returns the configuration of a project that has none.
var BuiltIn = sync.OnceValue(func() *Config {
	config, err := parse(&facts.File{Name: "builtin.yaml", Text: builtinText}, nil)
	if err != nil {
		panic(err)
	}
	return config
})

// Load reads a configuration file.
func Load(path string) (*Config, error) {
	file, err := source.Load(path)
	if err != nil {
		return nil, err
	}
	return Parse(file)
}

// Parse reads a configuration, and the rule files that it names.
func Parse(file *facts.File) (*Config, error) { return parse(file, BuiltIn()) }

// Profile returns the named profile, or the default one for "".
func (c *Config) Profile(name string) (*Profile, error) {
	if name == "" {
		name = c.Default
	}
	if i := slices.Index(c.Names(), name); i >= 0 {
		return c.Profiles[i], nil
	}
	return nil, fmt.Errorf("unknown profile %q%s", name, suggest(name, c.Names()))
}

// Names lists the profiles: the built-in ones, then the file's in its order.
func (c *Config) Names() []string {
	names := make([]string, len(c.Profiles))
	for i, p := range c.Profiles {
		names[i] = p.Name
	}
	return names
}

// parse reads the built-in profiles themselves if builtIn is nil.
func parse(file *facts.File, builtIn *Config) (*Config, error) {
	document, err := parseYAML(file)
	if err != nil {
		return nil, err
	}
	config := &Config{Default: defaultProfile}
	r := &resolver{root: filepath.Dir(file.Name), builtIn: builtIn == nil, written: map[string]*node{}, resolved: map[string]*Profile{}}
	if builtIn != nil {
		config.Path, config.Profiles, r.names = file.Name, slices.Clone(builtIn.Profiles), builtIn.Names()
		for _, p := range builtIn.Profiles {
			r.resolved[p.Name] = p
		}
	}
	section := r.section(document, filepath.Base(file.Name) == sharedName)
	r.known(section, rootKey, sectionKeys)
	if profiles := section.get("profiles"); profiles != nil {
		r.declare(profiles)
	}
	for _, name := range r.names[len(config.Profiles):] {
		config.Profiles = append(config.Profiles, r.resolve(name))
	}
	if chosen := section.get("profile"); chosen != nil {
		config.Default = r.reference(chosen, "profile")
	}
	if err := r.errs.Err(); err != nil {
		return nil, err
	}
	return config, nil
}

// A resolver follows extends.
type resolver struct {
	reader
	root     string
	builtIn  bool
	names    []string
	written  map[string]*node
	resolved map[string]*Profile
	chain    []string // the profiles being resolved
}

// section returns atomvet's part of a document. Other keys are mistakes, unless
// other tools share the file or they start with "x-" and so only hold anchors.
func (r *resolver) section(document *node, shared bool) *node {
	for _, e := range r.entries(document, "the configuration") {
		switch key := e.key.text; {
		case key == rootKey || shared || strings.HasPrefix(key, "x-"):
		case slices.Contains(sectionKeys, key):
			r.errorf(e.key, "unknown key %s at the top; indent it under the key %s", key, rootKey)
		default:
			r.errorf(e.key, "unknown key %s at the top%s", key, suggest(key, []string{rootKey}))
		}
	}
	if section := document.get(rootKey); section != nil {
		return section
	}
	if document.kind == null {
		r.errorf(document, "the configuration is empty; it needs the key %s", rootKey)
	} else if len(r.errs) == 0 {
		r.errorf(document, "the configuration has no key %s", rootKey)
	}
	return &node{kind: null}
}

func (r *resolver) declare(profiles *node) {
	for _, e := range r.entries(profiles, "profiles") {
		name := e.key.text
		if r.resolved[name] != nil {
			r.errorf(e.key, "%s is a built-in profile; give yours another name, and write extends: %s in it", name, name)
			continue
		}
		r.names, r.written[name] = append(r.names, name), e.value
	}
}

// reference returns the name of the profile that n names, or "" after a mistake.
func (r *resolver) reference(n *node, key string) string {
	name := r.text(n, key)
	if name != "" && r.written[name] == nil && r.resolved[name] == nil {
		r.errorf(n, "unknown profile %q%s", name, suggest(name, r.names))
		return ""
	}
	return name
}

func (r *resolver) resolve(name string) *Profile {
	if r.resolved[name] == nil {
		r.chain = append(r.chain, name)
		p := r.parent(r.written[name].get("extends")).Clone()
		r.chain = r.chain[:len(r.chain)-1]
		p.Name, p.Description, p.BuiltIn, p.root = name, "", r.builtIn, r.root
		r.apply(p, r.written[name])
		r.resolved[name] = p
	}
	return r.resolved[name]
}

func (r *resolver) parent(extends *node) *Profile {
	if extends != nil {
		name := r.reference(extends, "extends")
		if start := slices.Index(r.chain, name); start >= 0 {
			r.errorf(extends, "extends goes round in a cycle: %s -> %s", strings.Join(r.chain[start:], " -> "), name)
		} else if name != "" {
			return r.resolve(name)
		}
	}
	if r.builtIn {
		return &Profile{Techniques: map[Technique]bool{}, Findings: map[string]Severities{}}
	}
	return r.resolved[defaultProfile]
}
