package baseline

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/result"
	"github.com/atomvet/atomvet/internal/source"
)

// findingsIn makes a finding of each "x" in a text.
func findingsIn(name, text string) *result.Result {
	r, file := result.New("default"), &facts.File{Name: name, Text: text}
	for at, c := range text {
		if c == 'x' {
			r.Findings = append(r.Findings, result.Finding{Rule: "data-race", Function: "f", Location: result.At(source.At(file, at, at+1))})
		}
	}
	return r
}

func TestOnlyNewFindingsAreLeft(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "known.json")
	t.Chdir(folder)
	if _, err := Write("known.json", findingsIn("src/a.cap", "x = 1;\nx = 2;\n").Findings); err != nil {
		t.Fatal(err)
	}
	t.Chdir(filepath.Dir(folder))
	name := filepath.Join(filepath.Base(folder), "src", "a.cap")
	for text, want := range map[string][]int{
		"\n\n\tx  = 2;\n\n  x = 1;":        nil,
		"x = 1; // edited\nx = 2;":         nil,
		"x = 1;":                           nil,
		"x = 0;\nx = 1;\nx = 2;":           {1},
		"x = 1;\nx = 1;\nx = 2;\nx = 3;\n": {2, 4},
	} {
		accepted, err := Load(path)
		if err != nil {
			t.Fatal(err)
		}
		r := findingsIn(name, text)
		accepted.Apply(r)
		var lines []int
		for _, f := range r.Findings {
			lines = append(lines, f.Line)
		}
		if !slices.Equal(lines, want) || r.Baselined+len(lines) != strings.Count(text, "x") {
			t.Errorf("%q: lines %v are left and %d hidden, want %v", text, lines, r.Baselined, want)
		}
		elsewhere := findingsIn("b.cap", text)
		if accepted.Apply(elsewhere); elsewhere.Baselined > 0 {
			t.Errorf("%q is hidden in another file", text)
		}
	}
}

func TestWriteKeepsOtherFiles(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.cap")
	if err := os.WriteFile(path, []byte("int x;"), 0o644); err != nil {
		t.Fatal(err)
	}
	_, err := Write(path, nil)
	if text, _ := os.ReadFile(path); err == nil || string(text) != "int x;" {
		t.Errorf("the file holds %q; error %v", text, err)
	}
}

var mistakes = map[string]string{
	" \n":                                  "1:1: the baseline is empty",
	"[]":                                   "1:1: not a baseline: the file cannot be a JSON array",
	"{}":                                   "1:1: not a baseline: it has no version",
	"{\n \"version\": 2, \"findings\": 3}": "2:2: the baseline has version 2, and this atomvet reads version 1",
	`{"version": 1}`:                       "1:1: not a baseline: it has no list of findings",
	`{"version": 1, "claims": []}`:         "1:1: not a baseline but a report",
	`{"version": 1, "findings": [{}]}`:     "1:1: finding 1 of the baseline has no rule or no file",
	`{"version": 1, "findings": [{"rule":7}]}`: "1:37: not a baseline: findings.rule cannot be a JSON number",
	"{\"version\":\u00a01,\n<<<<<<< ours":      "2:1: not a baseline: invalid character '<'",
	`{“version”: 1}`:                           "1:2: not a baseline: unexpected “ (U+201C)",
}

func TestMistakes(t *testing.T) {
	for text, want := range mistakes {
		if _, err := parse(&facts.File{Name: "b", Text: text}); err == nil || !strings.HasPrefix(err.Error(), "b:"+want) {
			t.Errorf("%q\ngot  %v\nwant %s", text, err, want)
		}
	}
}

// FuzzParse holds that a refusal names the file.
func FuzzParse(f *testing.F) {
	for text := range mistakes {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		file, err := source.Decode("b", raw)
		if err == nil {
			_, err = parse(file)
		}
		if err != nil && !strings.HasPrefix(err.Error(), "b:") {
			t.Error(err)
		}
	})
}
