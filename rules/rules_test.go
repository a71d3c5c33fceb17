package rules_test

import (
	"flag"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/rules"
	"github.com/google/go-cmp/cmp"
)

var update = flag.Bool("update", false, "rewrite input.mg from the schema")

func TestInputDeclaresTheSchema(t *testing.T) {
	var want strings.Builder
	want.WriteString("# What extractors and profiles supply. 0 in an entity's column means none.\n")
	want.WriteString("#\n# Generated from package facts by \"go test ./rules -run Input -update\".\n")
	for _, r := range facts.Schema() {
		var columns []string
		for _, column := range r.Columns {
			columns = append(columns, column.Name)
		}
		fmt.Fprintf(&want, "\nDecl %s(%s)\n  descr [doc(%s)].\n", r.Name, strings.Join(columns, ", "), quotedLines(r.Doc))
	}
	if *update {
		if err := os.WriteFile("input.mg", []byte(want.String()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	got, err := os.ReadFile("input.mg")
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(want.String(), string(got)); diff != "" {
		t.Errorf("input.mg is out of date; run with -update (-want +got):\n%s", diff)
	}
}

// quotedLines breaks a description into strings that each fit a line of a rule file.
func quotedLines(doc string) string {
	const width = 102
	var lines []string
	for len(doc) > width {
		space := strings.LastIndexByte(doc[:width+1], ' ')
		lines, doc = append(lines, strconv.Quote(doc[:space])), doc[space+1:]
	}
	return strings.Join(append(lines, strconv.Quote(doc)), ",\n             ")
}

func TestEveryFileIsListed(t *testing.T) {
	want, err := fs.Glob(rules.FS(), "*.mg")
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(want, slices.Sorted(slices.Values(rules.Files()))); diff != "" {
		t.Errorf("Files (-want +got):\n%s", diff)
	}
}
