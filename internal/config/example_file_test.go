package config

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/goccy/go-yaml"
	"github.com/google/go-cmp/cmp"
	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/source"
)

const exampleFile = "../../config.yaml"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (n *node) at(path ...string) *node {
	for _, key := range path {
		n = n.get(key)
	}
	return n
}

func (n *node) keys() []string {
	var keys []string
	for _, e := range n.entries {
		keys = append(keys, e.key.text)
	}
	return keys
}

func findingNames() []string { return slices.Sorted(maps.Keys(BuiltIn().Profiles[0].Findings)) }

func TestExampleShowsEverySetting(t *testing.T) {
	example := must(parseYAML(must(source.Load(exampleFile)))).at("atomvet", "profiles", "example")
	for section, wanted := range map[*node][]string{
		example: profileKeys, example.at("techniques"): toStrings(Techniques),
		example.at("limits"): limitKeys, example.at("findings"): findingNames(),
	} {
		for _, key := range wanted {
			if section.get(key) == nil {
				t.Errorf("%v: %s is not shown", section.span.Position(), key)
			}
		}
	}
	config := must(Load(exampleFile))
	if got, want := must(config.Profile("example")).Limits, BuiltIn().Profiles[0].Limits; got != want {
		t.Errorf("the example shows the limits %v, but the defaults are %v", got, want)
	}
}

func TestPrintedProfilesReadBack(t *testing.T) {
	for _, p := range must(Load(exampleFile)).Profiles {
		printed := inProfile(string(must(p.YAML())))
		again := must(must(Parse(&facts.File{Name: exampleFile, Text: printed})).Profile("p"))
		if diff := cmp.Diff(p.Listing(), again.Listing()); diff != "" {
			t.Errorf("%s: %s", p.Name, diff)
		}
	}
}

func TestSchemaHasTheReadersWords(t *testing.T) {
	schema := must(parseYAML(&facts.File{Text: Schema}))
	definitions := schema.at("$defs")
	profile := definitions.at("profile", "properties")
	section := schema.at("properties", "atomvet", "properties")
	enum := func(n *node) (words []string) {
		for _, item := range n.get("enum").items {
			words = append(words, item.text)
		}
		return words
	}
	for _, pair := range [][2][]string{
		{sectionKeys, section.keys()},
		{BuiltIn().Names(), enum(section.at("profiles", "propertyNames", "not"))},
		{profileKeys, profile.keys()},
		{toStrings(Techniques), profile.at("techniques", "properties").keys()},
		{findingNames(), slices.Sorted(slices.Values(profile.at("findings", "properties").keys()))},
		{limitKeys, profile.at("limits", "properties").keys()},
		{externalKeys, profile.at("externals", "additionalProperties", "anyOf").items[1].at("properties").keys()},
		{toStrings(expectations), enum(profile.at("expect-atomic"))},
		{atomicities, enum(definitions.at("atomicity"))},
		{toStrings(severities), enum(definitions.at("severity"))},
		{toStrings(languages), definitions.at("severities", "anyOf").items[1].at("properties").keys()},
	} {
		if diff := cmp.Diff(pair[0], pair[1]); diff != "" {
			t.Errorf("-reader +schema:\n%s", diff)
		}
	}
}

func TestSchemaJudgesAsTheReaderDoes(t *testing.T) {
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource("schema.json", must(jsonschema.UnmarshalJSON(strings.NewReader(Schema)))); err != nil {
		t.Fatal(err)
	}
	schema := compiler.MustCompile("schema.json")
	texts := []string{must(source.Load(exampleFile)).Text}
	values := []string{"", "true", "off", "0", "7", "atomic", "nothing", "[]", "[a]", "[[a]]", "{}", "{cap: note}", "{pure: on}", "{atomicity: atomic}"}
	for _, setting := range []string{
		"description: ?", "techniques: ?", "techniques: {windows: ?}", "findings: {data-race: ?}", "externals: {f: ?}",
		"unstable: ?", "entry-points: ?", "expect-atomic: ?", "include: ?", "limits: ?", "limits: {derived-facts: ?}", "other: ?",
	} {
		for _, value := range values {
			// The reader takes the word true for text, where a schema sees a boolean.
			if setting != "description: ?" || value != "true" {
				texts = append(texts, inProfile(strings.Replace(setting, "?", value, 1)))
			}
		}
	}
	for _, text := range texts {
		_, readerErr := Parse(&facts.File{Name: exampleFile, Text: text})
		document := must(jsonschema.UnmarshalJSON(strings.NewReader(string(must(yaml.YAMLToJSON([]byte(text)))))))
		if schemaErr := schema.Validate(document); (readerErr == nil) != (schemaErr == nil) {
			t.Errorf("%s\nreader: %v\nschema: %v", text, readerErr, schemaErr)
		}
	}
}
