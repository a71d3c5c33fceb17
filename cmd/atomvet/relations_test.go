package main

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/query"
)

const generatedMark = "<!-- Below this line: go test ./cmd/atomvet -run TestRelationsPage -update -->\n"

// TestRelationsPage holds docs/relations.md to the declarations in the rule files.
func TestRelationsPage(t *testing.T) {
	analyzer, err := analysis.NewAnalyzer(config.BuiltIn().Profiles[0], analysis.Options{})
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(repositoryRoot, "docs", "relations.md")
	old := readText(t, path)
	introduction, _, _ := strings.Cut(old, generatedMark)
	var page strings.Builder
	page.WriteString(introduction + generatedMark)
	escaper, file := strings.NewReplacer("|", `\|`, "<", "&lt;", "*", `\*`), ""
	for _, r := range query.Relations(analyzer.Rules) {
		if r.Description == "" {
			t.Errorf("%s:%d: %s has no description", r.File, r.Line, r.Name)
		}
		if r.File != file {
			file = r.File
			fmt.Fprintf(&page, "\n## %s\n\n| relation | meaning |\n| --- | --- |\n", file)
		}
		fmt.Fprintf(&page, "| `%s` | %s |\n", r.Signature(), escaper.Replace(r.Description))
	}
	settle(t, path, old, page.String())
}
