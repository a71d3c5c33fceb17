package config

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/source"
)

func parseText(text string) (*Config, error) { return Parse(&facts.File{Name: "c.yaml", Text: text}) }

// inProfile puts settings in a profile named p, from line 4 and column 7.
func inProfile(settings string) string {
	return "atomvet:\n  profiles:\n    p:\n      " + strings.ReplaceAll(settings, "\n", "\n      ") + "\n"
}

func profileOf(t *testing.T, text, name string) *Profile {
	t.Helper()
	config, err := parseText(text)
	if err != nil {
		t.Fatal(err)
	}
	p, err := config.Profile(name)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestBuiltInProfiles(t *testing.T) {
	const nonBlocking = "retry-loops wait-loops windows plain-cas local-conditions working-copies reentry"
	for name, want := range map[string]string{
		"reduction": "",
		"purity":    "pure-blocks unstable-variables",
		"default":   "pure-blocks unstable-variables " + nonBlocking,
		"causal":    "pure-blocks unstable-variables " + nonBlocking + " causal",
		"strict":    nonBlocking,
	} {
		p, err := BuiltIn().Profile(name)
		if err != nil {
			t.Fatal(err)
		}
		var on []string
		for _, technique := range Techniques {
			if p.Techniques[technique] {
				on = append(on, string(technique))
			}
		}
		if got := strings.Join(on, " "); got != want {
			t.Errorf("%s uses %q, want %q", name, got, want)
		}
		if races := p.Severity("data-race", CAP); (races == Error) != (name == "strict") {
			t.Errorf("%s: data-race is %s", name, races)
		}
		if p.Severity("stale-read", CAP) != Off || p.Severity("stale-read", Go) != Error {
			t.Errorf("%s: stale-read is %v", name, p.Findings["stale-read"])
		}
	}
}

func TestExtends(t *testing.T) {
	const text = `
atomvet:
  profile: child
  profiles:
    child:
      extends: parent
      unstable: [b]
      findings: {stale-read: {cap: note}}
      externals: {"log*": atomic, log: compound}
    parent:
      techniques: {windows: off}
      unstable: [a]
      externals: {"log*": left-mover, "log_*": {atomicity: both-mover, pure: true}}
      limits: {derived-facts: 1_000}
`
	p := profileOf(t, text, "")
	if p.Name != "child" || p.Techniques["windows"] || !p.Techniques["reentry"] || p.Limits.DerivedFacts != 1000 {
		t.Errorf("got %+v", p)
	}
	if diff := cmp.Diff(Names{"a", "b"}, p.Unstable); diff != "" {
		t.Error(diff)
	}
	if got := p.Findings["stale-read"]; got != (Severities{Note, Error}) {
		t.Errorf("stale-read is %v", got)
	}
	for name, want := range map[string]string{"log": "compound", "logger": "atomic", "log_line": "both-mover", "print": ""} {
		if got, _ := p.External(name); got.Atomicity != want {
			t.Errorf("%s is %q, want %q", name, got.Atomicity, want)
		}
	}
	if parent := profileOf(t, text, "parent"); len(parent.Unstable) != 1 || parent.Severity("stale-read", CAP) != Off {
		t.Errorf("the child changed its parent: %+v", parent)
	}
}

func aliasBomb() string {
	text := "x-0: &a0 [a, a, a, a, a, a, a, a, a, a]\n"
	for i := 1; i < 30; i++ {
		text += fmt.Sprintf("x-%d: &a%d [%s]\n", i, i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 9)+"z")
	}
	return text + "atomvet:\n"
}

var mistakes = map[string]string{
	"":                                      "1:1: the configuration is empty",
	"# nothing\n":                           "1:1: the configuration is empty",
	"- a\n":                                 "1:1: the configuration must be a mapping, not a list",
	"atomvat:\n":                            "1:1: unknown key atomvat at the top; did you mean atomvet?",
	"atomvet:\nprofiles:\n":                 "2:1: unknown key profiles at the top; indent it",
	"atomvet:\n  profil: a\n":               "2:3: unknown key profil in atomvet; did you mean profile?",
	"atomvet:\n\tprofile: a\n  profiles:":   "2:1: not valid YAML: this line is indented with a tab, and others with spaces",
	"atomvet:\n\tprofil: a\n":               "2:2: unknown key profil",
	"atomvet:\n  profile: strick   # c\n":   `2:12: unknown profile "strick"; did you mean strict?`,
	"atomvet:\n  profile: “strict”\n":       "2:12: “ (U+201C) is a curly quote",
	"atomvet:\n  profile: [a]\n":            "2:12: profile must be text, not a list",
	"atomvet:\n  profile: 'a\n":             "2:12: not valid YAML",
	"atomvet:\n  profiles:\n    strict:\n":  "3:5: strict is a built-in profile",
	"atomvet:\n---\natomvet:\n":             "2:1: a second YAML document",
	"atomvet: " + strings.Repeat("[", 9999): "1:110: values are nested deeper than the limit of 100",
	strings.Repeat("- ", 9999):              "1:201: values are nested deeper",
	strings.Repeat("#\n", maxFileSize):      "1:1: the configuration is larger than the limit of 256 KiB",
	aliasBomb():                             "6:11: aliases repeat more than the limit of 100000 values",
	"atomvet:\n  profiles:\n    a: {extends: b}\n    b: {extends: a}\n": "4:18: extends goes round in a cycle: a -> b -> a",

	inProfile("extends: p"):                           "4:16: extends goes round in a cycle: p -> p",
	inProfile("extends:"):                             "4:7: extends must be text, not nothing",
	inProfile("extends: q"):                           `4:16: unknown profile "q"; use reduction, purity, default, causal, strict or p`,
	inProfile("extend: strict"):                       "4:7: unknown key extend in profile p; did you mean extends?",
	inProfile("extends: strict\nextends: purity"):     "5:7: not valid YAML: mapping key \"extends\" already defined",
	inProfile("techniques: {plain_cas: true}"):        "4:20: unknown key plain_cas in techniques; did you mean plain-cas?",
	inProfile("techniques: {windows: 3}"):             `4:29: windows must be true or false, not "3"`,
	inProfile("techniques: [windows]"):                "4:19: techniques must be a mapping, not a list",
	inProfile("findings: {data-rase: error}"):         "4:18: unknown key data-rase in findings; did you mean data-race?",
	inProfile("findings: {data-race: eror}"):          `4:29: data-race must be error, warning, note or off, not "eror"; did you mean error?`,
	inProfile("findings: {data-race: {c: off}}"):      "4:30: unknown key c in data-race; use cap or go",
	inProfile("externals: {f: {pure: true}}"):         "4:19: f needs the key atomicity",
	inProfile("externals: {f: {atomicty: atomic}}"):   "4:23: unknown key atomicty in f; did you mean atomicity?",
	inProfile("externals: {f: pure}"):                 "4:22: f must be both-mover,",
	inProfile("unstable: hits"):                       `4:17: unstable must be a list, as in [a, b], not "hits"`,
	inProfile("unstable: [é, [b]]"):                   "4:21: each item of unstable must be text, not a list",
	inProfile("unstable: [*_count]"):                  "4:18: no anchor is named _count; if *_count is a pattern, put it in quotes",
	inProfile("exclude:\n- !keep x"):                  "5:9: YAML reads !keep as a tag",
	inProfile(`exclude: ["a["]`):                      `4:17: "a[" is not a valid glob`,
	inProfile("expect-atomic: all"):                   "4:22: expect-atomic must be nothing, entry-points or synchronized",
	inProfile("rules: [absent.mg]"):                   "4:15: cannot read the rules: absent.mg: ",
	inProfile("limits: {derived-facts: −5}"):          "4:31: derived-facts must be a whole number",
	inProfile("limits: {causal-states: 99999999999}"): "4:31: causal-states must be a whole number",
}

func TestMistakes(t *testing.T) {
	for text, want := range mistakes {
		if _, err := parseText(text); err == nil || !strings.HasPrefix(err.Error(), "c.yaml:"+want) {
			t.Errorf("%.200q\ngot  %v\nwant %s", text, err, want)
		}
	}
}

func TestSpellingsAgree(t *testing.T) {
	const plain = "atomvet:\n  profiles:\n    p:\n      extends: strict\n      unstable:\n        - a\n"
	want := profileOf(t, plain, "p").Listing()
	for name, text := range map[string]string{
		"tabs":            strings.ReplaceAll(plain, "  ", "\t"),
		"tabs for eight":  strings.ReplaceAll(plain, "        ", "\t"),
		"no-break spaces": strings.ReplaceAll(plain, " ", "\u00a0"),
		"no last newline": strings.TrimSpace(plain),
		"markers":         "%YAML 1.2\n---\n" + plain + "...\n",
		"JSON":            `{"atomvet": {"profiles": {"p": {"extends": "strict", "unstable": ["a"]}}}}`,
		"merge keys":      "x-base: &base {extends: purity, unstable: [a]}\n" + inProfile("<<: *base\nextends: strict"),
	} {
		if diff := cmp.Diff(want, profileOf(t, text, "p").Listing()); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestDiscover(t *testing.T) {
	for name, test := range map[string]struct {
		files map[string]string
		want  string
	}{
		"none":            {nil, "default"},
		"above":           {map[string]string{".atomvet.yaml": "atomvet: {profile: strict}", "a/b/config.yaml": "atomvet: {profile: purity}"}, "strict"},
		"nearest":         {map[string]string{".atomvet.yaml": "atomvet: {profile: strict}", "a/.atomvet.yaml": "atomvet: {profile: causal}"}, "causal"},
		"shared":          {map[string]string{"a/b/config.yaml": "port: 80\natomvet: {profile: purity}"}, "purity"},
		"shared, as JSON": {map[string]string{"a/b/config.yaml": `{"atomvet": {"profile": "purity"}}`}, "purity"},
		"shared, above":   {map[string]string{"a/config.yaml": "atomvet: {profile: purity}"}, "default"},
		"another tool's":  {map[string]string{"a/b/config.yaml": "port: {{ .Port }\n"}, "default"},
	} {
		root := t.TempDir()
		folder := filepath.Join(root, "a", "b")
		err := os.MkdirAll(folder, 0o755)
		for path, text := range test.files {
			err = errors.Join(err, os.WriteFile(filepath.Join(root, path), []byte(text), 0o644))
		}
		if err != nil {
			t.Fatal(err)
		}
		if config, err := Discover(folder); err != nil || config.Default != test.want {
			t.Errorf("%s: got %+v, %v; want %s", name, config, err, test.want)
		}
	}
}

func TestPatterns(t *testing.T) {
	for _, test := range []struct {
		pattern Pattern
		name    string
		want    bool
	}{
		{"a", "a", true}, {"a", "ab", false}, {"*", "", true}, {"a*a", "a", false}, {"a*a", "aa", true},
		{"net/*.Get*", "net/http.GetAll", true}, {"*b*c", "abcb", false}, {"*b*c", "abcbc", true},
	} {
		if got := test.pattern.Matches(test.name); got != test.want {
			t.Errorf("%q matches %q: %v", test.pattern, test.name, got)
		}
	}
}

func TestCovers(t *testing.T) {
	p := profileOf(t, inProfile(`include: [./src, "lib/**/*.cap"]`+"\n"+`exclude: [old/, "*.gen.cap", 'src\tmp']`), "p")
	for file, want := range map[string]bool{
		"src/a.cap": true, "./src/x/a.cap": true, "lib/x/y/a.cap": true, "src/bold/a.cap": true,
		"a.cap": false, "x/src/a.cap": false, "src/x/old/a.cap": false, "src/a.gen.cap": false, "src/tmp/a.cap": false,
	} {
		if got := p.Covers(file); got != want {
			t.Errorf("covers %s: %v", file, got)
		}
	}
}

// FuzzParse holds that a configuration is refused at a place, or can be printed.
func FuzzParse(f *testing.F) {
	f.Add(builtinText)
	for text := range mistakes {
		f.Add(text[:min(len(text), 2000)])
	}
	f.Fuzz(func(t *testing.T, text string) {
		file, err := source.Decode(filepath.Join("absent", "c.yaml"), []byte(strings.ReplaceAll(text, "/", "|")))
		if err != nil {
			return
		}
		config, err := Parse(file)
		if err != nil {
			if located, ok := errors.AsType[*source.Error](err); !ok || located.Span.File == nil || err.Error() == "" {
				t.Fatalf("no position: %v", err)
			}
			return
		}
		for _, p := range config.Profiles[len(BuiltIn().Profiles):] {
			if _, err := p.YAML(); err != nil {
				t.Fatal(err)
			}
		}
	})
}
