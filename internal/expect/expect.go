// Package expect reads the expectations that test programs carry in comments.
//
// A "//=" comment is about its own line. It holds expectations separated by ";",
// each for the default profile unless it starts with "PROFILE:":
//
//	atomic int withdraw(int amount) { //= broken; is compound; purity: unproved
//
// testdata/README.md says what each kind means.
package expect

import (
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/source"
)

// A Kind is the first word of an expectation.
type Kind string

// The kinds without an argument.
const (
	Verified Kind = "verified"
	Concrete Kind = "concrete"
	Abstract Kind = "abstract"
	Unproved Kind = "unproved"
	Broken   Kind = "broken"
)

// The kinds with an argument.
const (
	Is           Kind = "is"
	Finding      Kind = "finding"
	NoFinding    Kind = "no-finding"
	Infer        Kind = "infer"
	InferSuggest Kind = "infer-suggest"
	InferBlocks  Kind = "infer-blocks"
)

var (
	bare         = []Kind{Verified, Concrete, Abstract, Unproved, Broken}
	withArgument = []Kind{Is, Finding, NoFinding, Infer, InferSuggest, InferBlocks}
)

// An Expectation is one thing that must be true of a line.
type Expectation struct {
	File     string
	Line     int
	Profile  string
	Kind     Kind
	Argument string
}

func (e Expectation) String() string {
	return strings.TrimSpace(fmt.Sprintf("%s:%d: %s: %s %s", e.File, e.Line, e.Profile, e.Kind, e.Argument))
}

// Parse returns the expectations in a file. One that it does not understand is an error.
func Parse(file *facts.File) ([]Expectation, error) {
	var all []Expectation
	for i, line := range strings.Split(file.Text, "\n") {
		_, comment, found := strings.Cut(line, "//=")
		if !found {
			continue
		}
		for text := range strings.SplitSeq(comment, ";") {
			e := Expectation{File: file.Name, Line: i + 1, Profile: "default"}
			if profile, rest, named := strings.Cut(text, ":"); named {
				e.Profile, text = strings.TrimSpace(profile), rest
			}
			kind, argument, _ := strings.Cut(strings.TrimSpace(text), " ")
			e.Kind, e.Argument = Kind(kind), strings.TrimSpace(argument)
			kinds := withArgument
			if e.Argument == "" {
				kinds = bare
			}
			if !slices.Contains(kinds, e.Kind) {
				return nil, fmt.Errorf("%s:%d: %q is no expectation", e.File, e.Line, strings.TrimSpace(text))
			}
			all = append(all, e)
		}
	}
	return all, nil
}

// A Case is a CAP program with its expectations.
type Case struct {
	Name         string // as in "core/bank.cap"
	File         *facts.File
	Expectations []Expectation
}

// Cases reads every CAP file below a folder, and fails the test if there is none.
func Cases(t testing.TB, folder string) []Case {
	t.Helper()
	var cases []Case
	err := filepath.WalkDir(folder, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".cap" {
			return err
		}
		name, err := filepath.Rel(folder, path)
		if err != nil {
			return err
		}
		c := Case{Name: filepath.ToSlash(name)}
		if c.File, err = source.Load(path); err != nil {
			return err
		}
		c.Expectations, err = Parse(c.File)
		cases = append(cases, c)
		return err
	})
	if err != nil || len(cases) == 0 {
		t.Fatalf("%d programs in %s: %v", len(cases), folder, err)
	}
	return cases
}
