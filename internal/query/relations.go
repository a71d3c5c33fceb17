package query

import (
	"fmt"
	"io"
	"strings"

	"github.com/atomvet/atomvet/internal/datalog"
	"github.com/atomvet/atomvet/internal/report"
	"github.com/atomvet/atomvet/internal/source"
)

// A Relation is one that can be asked about.
type Relation struct {
	Name        string   `json:"name"`
	Columns     []string `json:"columns"`
	Description string   `json:"description"`
	Derived     bool     `json:"derived"`
	File        string   `json:"file"`
	Line        int      `json:"line"`
}

// Signature returns the relation as a goal, as in "edge(From, To)".
func (r Relation) Signature() string { return r.Name + "(" + strings.Join(r.Columns, ", ") + ")" }

// Relations lists those of a rule base, file by file.
func Relations(rules *datalog.Program) []Relation {
	var relations []Relation
	for _, r := range rules.Relations() {
		relations = append(relations, Relation{rules.Written(r.Name), append([]string{}, r.Columns...), r.Doc, r.Derived, r.Position.File, r.Position.Line})
	}
	return relations
}

// List writes relations with their descriptions, under the names of their files.
func List(w io.Writer, relations []Relation, style report.Style) {
	for i, r := range relations {
		if i == 0 || r.File != relations[i-1].File {
			if i > 0 {
				fmt.Fprintln(w)
			}
			fmt.Fprintln(w, style.Paint(report.Blue, "# "+source.Printable(r.File)))
		}
		fmt.Fprintln(w, style.Paint(report.Bold, r.Signature()))
		if r.Description != "" {
			fmt.Fprintln(w, "   ", source.Printable(r.Description))
		}
	}
}
