// Package export writes the facts and the rules of an analysis for other
// Datalog systems. Together the two are a whole Mangle program.
package export

import (
	"fmt"
	"io"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/datalog"
	"github.com/atomvet/atomvet/internal/source"
)

// tuples yields the given facts of a relation in order, each once.
func tuples(a *analysis.Analysis, r *facts.Relation) iter.Seq[[]facts.Value] {
	all := slices.Collect(slices.Chunk(a.Given(r), len(r.Columns)))
	slices.SortFunc(all, slices.Compare)
	return slices.Values(slices.CompactFunc(all, slices.Equal))
}

func columnNames(r *facts.Relation) []string {
	names := make([]string, len(r.Columns))
	for i, column := range r.Columns {
		names[i] = column.Name
	}
	return names
}

// appendTuple joins the values of a tuple, with format's text for all but plain numbers.
func appendTuple(line []byte, db *facts.DB, tuple []facts.Value, separator string, format func(facts.Constant) string) []byte {
	for i, v := range tuple {
		if i > 0 {
			line = append(line, separator...)
		}
		if v <= facts.MaxDirect {
			line = strconv.AppendUint(line, uint64(v), 10)
		} else {
			line = append(line, format(db.Constant(v))...)
		}
	}
	return line
}

// Mangle writes a program's facts as Mangle. The techniques are left to [Rules].
func Mangle(w io.Writer, a *analysis.Analysis) {
	fmt.Fprintf(w, "# The facts of %s under the profile %s.\n", source.Printable(a.Name), source.Printable(a.Profile.Name))
	var line []byte
	for _, r := range analysis.Inputs() {
		if len(a.Given(r)) == 0 || r.Name == techniqueRelation {
			continue
		}
		fmt.Fprintf(w, "\n# %s(%s)\n", r.Name, strings.Join(columnNames(r), ", "))
		for tuple := range tuples(a, r) {
			line = append(append(line[:0], r.Name...), '(')
			line = append(appendTuple(line, a.DB, tuple, ", ", datalog.FormatConstant), ").\n"...)
			if _, err := w.Write(line); err != nil {
				return
			}
		}
	}
}

var tsvEscaper = strings.NewReplacer(`\`, `\\`, "\t", `\t`, "\n", `\n`, "\r", `\r`)

func tsvField(c facts.Constant) string {
	if c.Kind == facts.NumberConstant {
		return strconv.FormatInt(c.Number, 10)
	}
	return tsvEscaper.Replace(c.Text)
}

// TSV writes RELATION.tsv in a folder for every relation, with the names of the
// columns in its first row.
func TSV(folder string, a *analysis.Analysis) error {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return fmt.Errorf("cannot write the facts: %s", source.Printable(err.Error()))
	}
	for _, r := range analysis.Inputs() {
		text := []byte(strings.Join(columnNames(r), "\t") + "\n")
		for tuple := range tuples(a, r) {
			text = append(appendTuple(text, a.DB, tuple, "\t", tsvField), '\n')
		}
		if err := source.WriteFile(filepath.Join(folder, r.Name+".tsv"), text); err != nil {
			return err
		}
	}
	return nil
}
