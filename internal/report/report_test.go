package report

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/result"
	"github.com/atomvet/atomvet/internal/source"
)

const program = "atomic int f() {\n\tint 口 = get(); set(口); // \x1b[2J\n}\n"

func sample(text string) *result.Result {
	file, other := &facts.File{Name: "/root/my é/a.cap", Text: text}, &facts.File{Name: "b.cap", Text: "x = 1;"}
	at := func(file *facts.File, part string) result.Location {
		start := strings.Index(file.Text, part)
		return result.At(source.At(file, start, start+len(part)))
	}
	r := result.New("default")
	r.Claims = []result.Claim{{Verdict: result.Verified, Abstract: true}, {Verdict: result.Unproved}}
	r.Findings = []result.Finding{{
		Rule: "not-atomic", Severity: config.Error, Function: "f", Location: at(file, "atomic"), Message: "f is not atomic",
		Related: []result.Related{
			{Location: at(file, "get()"), Role: result.Commit, Message: "frees m"},
			{Location: at(file, "set(口)"), Role: result.Resume, Message: "takes m again"},
			{Location: at(other, "1"), Role: result.Call, Message: "a[0](x) {0}"},
			{Location: at(other, "x"), Role: result.Conflict, Message: "g writes x", AsNote: true},
		},
		Help: []string{"hold m"},
	}, {
		Rule: "mine", Severity: config.Note, Location: at(other, "x"), Message: "\x1b\u009b\u202e\U000e0001", Related: []result.Related{},
	}}
	r.Baselined = 2
	return r
}

func TestText(t *testing.T) {
	const want = `/root/my é/a.cap:1:1: error: f is not atomic [not-atomic]
    2 |     int 口 = get(); set(口); // <U+001B>[2J
      |              ^^^^^ frees m
      |                     ^^^^^^^ takes m again
    --> b.cap:1:5
    1 | x = 1;
      |     ^ a[0](x) {0}
  note: g writes x (b.cap:1)
  help: hold m

b.cap:1:1: note: <U+001B><U+009B><U+202E><U+E0001> [mine]
    1 | x = 1;
      | ^

1 of 2 claims verified (1 abstract); 1 error, 1 note, 2 in the baseline
`
	var plain, coloured strings.Builder
	Text(&plain, sample(program), Style{})
	if diff := cmp.Diff(want, plain.String()); diff != "" {
		t.Error(diff)
	}
	Text(&coloured, sample(program), Style{Colour: true})
	if !strings.Contains(coloured.String(), "\x1b[1;31merror:\x1b[0m") {
		t.Errorf("no colour in %q", coloured.String())
	}
}

func TestJSONKeepsControlCharactersEscaped(t *testing.T) {
	var text strings.Builder
	r, back := sample(program), result.Result{}
	if err := JSON(&text, r); err != nil {
		t.Fatal(err)
	}
	if strings.ContainsAny(text.String(), r.Findings[1].Message) {
		t.Errorf("a raw control character in %q", text.String())
	}
	if err := json.Unmarshal([]byte(text.String()), &back); err != nil || back.Findings[1].Message != r.Findings[1].Message {
		t.Errorf("read back %+v, %v", back, err)
	}
}

func sarifOf(t *testing.T, r *result.Result) (string, sarifRun) {
	var text strings.Builder
	var log sarifLog
	if err := SARIF(&text, r, Run{Version: "v1", Root: "/root", Complete: true}); err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal([]byte(text.String()), &log); err != nil {
		t.Fatal(err)
	}
	return text.String(), log.Runs[0]
}

func TestSARIF(t *testing.T) {
	_, run := sarifOf(t, sample(program))
	_, moved := sarifOf(t, sample("\n\n  "+program))
	first := run.Results[0]
	threads := first.CodeFlows[0].ThreadFlows
	for _, pair := range [][2]any{
		{*first.RelatedLocations[0].PhysicalLocation, sarifPhysicalLocation{sarifArtifactLocation{"my%20%C3%A9/a.cap", "%SRCROOT%"}, sarifRegion{2, 10, 2, 15}}},
		{first.RelatedLocations[2].Message.Text, `a[0\](x) {{0}}`},
		{run.Tool.Driver.Rules[first.RuleIndex].ID, "not-atomic"},
		{run.Tool.Driver.Rules[run.Results[1].RuleIndex].ID, "mine"},
		{[]int{threads[0].Locations[0].ExecutionOrder, threads[1].Locations[0].ExecutionOrder, threads[0].Locations[1].ExecutionOrder}, []int{1, 2, 3}},
		{moved.Results[0].PartialFingerprints, first.PartialFingerprints},
	} {
		if diff := cmp.Diff(pair[1], pair[0]); diff != "" {
			t.Error(diff)
		}
	}
	stale := sample(program)
	stale.Findings[0].Related[0].Role, stale.Findings[0].Related[1].Role = result.Read, result.Gap
	if _, run := sarifOf(t, stale); run.Results[0].CodeFlows[0].ThreadFlows[0].Locations[2].ExecutionOrder != 4 {
		t.Errorf("a stale read does not end at its finding: %+v", run.Results[0].CodeFlows)
	}
	twice := sample(program)
	twice.Findings[1] = twice.Findings[0]
	if _, run := sarifOf(t, twice); cmp.Equal(run.Results[0].PartialFingerprints, run.Results[1].PartialFingerprints) {
		t.Error("two findings share a fingerprint")
	}
}

// The schema is OASIS's and is not in this repository.
func TestSARIFFitsThePublishedSchema(t *testing.T) {
	path := os.Getenv("SARIF_SCHEMA")
	if path == "" {
		t.Skip("set SARIF_SCHEMA to a copy of " + sarifSchema)
	}
	compiler := jsonschema.NewCompiler()
	compiler.AssertFormat()
	schema, err := compiler.Compile(path)
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range []*result.Result{sample(program), result.New("default")} {
		text, _ := sarifOf(t, r)
		document, err := jsonschema.UnmarshalJSON(strings.NewReader(text))
		if err == nil {
			err = schema.Validate(document)
		}
		if err != nil {
			t.Error(err)
		}
	}
}

func TestEveryBuiltInFindingIsDescribed(t *testing.T) {
	named := config.BuiltIn().Profiles[0].Findings
	for rule := range named {
		if _, described := result.KindOf(rule); !described {
			t.Errorf("%s is not in result.Kinds", rule)
		}
	}
	if len(named) != len(result.Kinds) {
		t.Errorf("the profiles name %d findings, and %d are described", len(named), len(result.Kinds))
	}
}
