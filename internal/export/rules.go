package export

import (
	"fmt"
	"io"
	"strings"

	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/config"
	"github.com/atomvet/atomvet/internal/datalog"
	"github.com/atomvet/atomvet/internal/source"
)

const techniqueRelation = "technique"

// Rules writes every rule file of a profile, and the techniques that it switches on.
func Rules(w io.Writer, z *analysis.Analyzer) {
	for _, file := range datalog.Portable(z.Sources) {
		fmt.Fprintf(w, "# ---- %s ----\n\n", source.Printable(file.Name))
		for line := range strings.Lines(strings.TrimSpace(unshadowed(file, z.Rules.Shadows()))) {
			fmt.Fprintln(w, source.Printable(strings.ReplaceAll(strings.TrimSuffix(line, "\n"), "\t", "    ")))
		}
		fmt.Fprintln(w)
	}
	fmt.Fprintf(w, "# ---- the profile %s ----\n\n", source.Printable(z.Profile.Name))
	for _, technique := range config.Techniques {
		if z.Profile.Techniques[technique] {
			fmt.Fprintf(w, "%s(%s).\n", techniqueRelation, config.Name(technique))
		}
	}
}

// unshadowed returns a file's text with the names that its relations are loaded under.
func unshadowed(file datalog.Source, shadows []*datalog.Shadow) string {
	var suffixes []source.Insertion
	for _, s := range shadows {
		for _, use := range s.Uses {
			if !file.Trusted && use.File.Name == file.Name {
				suffixes = append(suffixes, source.Insertion{Offset: use.End, Text: strings.TrimPrefix(s.Name, s.Written)})
			}
		}
	}
	return string(source.Insert([]byte(file.Text), suffixes))
}
