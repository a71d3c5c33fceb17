package proof

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/atomvet/atomvet/internal/source"
)

// Graphviz reads escapes and HTML entities in a label.
var dotEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")

// Dot writes the proof for Graphviz, with an edge from each fact to its premises.
func (p *Proof) Dot(w io.Writer) {
	fmt.Fprintln(w, "digraph proof {\n  rankdir=LR;\n  node [shape=box, fontname=monospace];")
	for _, step := range p.Steps {
		lines := []string{step.Fact, step.reason()}
		for _, absent := range step.Absent {
			lines = append(lines, "not "+absent)
		}
		var label strings.Builder
		for _, line := range append(lines, step.Conditions...) {
			label.WriteString(dotEscaper.Replace(source.Printable(line)) + `\l`)
		}
		style := "solid"
		switch {
		case slices.Contains(p.Roots, step.ID):
			style = "bold"
		case step.Cut:
			style = "dashed"
		case step.Origin == Given || step.Origin == Stated:
			style = "rounded"
		}
		fmt.Fprintf(w, "  n%d [label=\"%s\", style=%s];\n", step.ID, label.String(), style)
		for _, premise := range step.Premises {
			fmt.Fprintf(w, "  n%d -> n%d;\n", step.ID, premise)
		}
	}
	fmt.Fprintln(w, "}")
}
