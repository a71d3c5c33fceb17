package gounit

import (
	"cmp"
	"context"
	"fmt"
	"go/types"
	"slices"
	"strings"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/datalog"
)

// A Summary is what the rules derived of an exported function, field or
// variable, for the packages that use it. It is an analysis fact.
type Summary struct {
	Rows []row
	// Entities are those that the rows mention. The first is the subject.
	Entities []entity
	Written  bool // it is a variable that its own package writes
}

// AFact marks the type for package analysis.
func (*Summary) AFact() {}

func (s *Summary) String() string { return fmt.Sprintf("%d facts", len(s.Rows)) }

type row struct {
	Relation string
	Columns  []column
}

// A column is a constant, or the entity with the number Entity, counted from 1.
type column struct {
	Constant facts.Constant
	Entity   int
}

// An entity carries its line of source, which an importer may be unable to read.
type entity struct {
	Key, Label, File, Text string
	Line, Start, End       int
}

// A carried relation has its subject first. Its layout has an e for each column
// whose numbers are entities, and an s if that is state, of which more is told.
type carried struct {
	name, as, layout string
}

var (
	ofFunctions = []carried{
		{"promises", facts.Trusted.Name, "e-"}, {"works_on", "works_on", "e-e"}, {"writes_state", "writes_state", "e-e"},
		{"getter", "getter", "e-es-"}, {"setter", "setter", "e-es---"}, {"claimer", "claimer", "e"},
		{"awaiter", "awaiter", "e"},
	}
	ofState = []carried{
		{"altered_by", "altered_by", "ee"}, {"shown_change", "shown_change", "eee"}, {"cleared", "cleared", "e"},
		{"steers", "steers", "e"}, {"accumulates", "accumulates", "e"}, {"resets", "resets", "e"},
		{"shuts", "shuts", "ee"}, {"evicts", "evicts", "ee"},
	}
)

// Summaries returns those of the package's exported functions, fields and
// variables. The analysis must be of this unit.
func (u *Unit) Summaries(ctx context.Context, a *analysis.Analysis) (map[types.Object]*Summary, error) {
	needed := []string{"written_while_shared"}
	for _, r := range slices.Concat(ofFunctions, ofState) {
		needed = append(needed, r.name)
	}
	if err := a.Require(ctx, needed...); err != nil {
		return nil, err
	}
	u.owners = map[facts.Value]*types.Var{}
	for v, location := range u.extracted.Variables {
		if old := u.owners[facts.Value(location)]; old == nil || v.Pos() < old.Pos() {
			u.owners[facts.Value(location)] = v
		}
	}
	summaries := map[types.Object]*Summary{}
	add := func(object types.Object, subject facts.Value, relations []carried) {
		if object.Pkg() != u.pkg || !object.Exported() {
			return
		}
		w := &writer{Unit: u, model: a.Model, numbers: map[facts.Value]int{}, told: map[facts.Value]bool{subject: true}}
		w.number(subject)
		w.write(subject, relations)
		if w.Written = a.Has("written_while_shared", subject); w.Written || len(w.Rows) > 0 {
			summaries[object] = &w.Summary
		}
	}
	for f, id := range u.extracted.Functions {
		add(f, facts.Value(id), ofFunctions)
	}
	for v, location := range u.extracted.Variables {
		add(v, facts.Value(location), ofState)
	}
	return summaries, nil
}

type writer struct {
	*Unit
	Summary
	model   *datalog.Model
	numbers map[facts.Value]int
	told    map[facts.Value]bool
}

func (w *writer) write(subject facts.Value, relations []carried) {
	for _, r := range relations {
		pattern := slices.Repeat([]facts.Value{datalog.Any}, len(r.layout))
		pattern[0] = subject
		for _, tuple := range slices.SortedFunc(w.model.Match(r.name, pattern...), slices.Compare) {
			written := row{r.as, make([]column, len(tuple))}
			for i, v := range tuple {
				if r.layout[i] == '-' || v == 0 || v > facts.MaxDirect {
					written.Columns[i].Constant = w.DB.Constant(v)
					continue
				}
				written.Columns[i].Entity = w.number(v)
				if r.layout[i] == 's' && !w.told[v] {
					w.told[v] = true
					w.write(v, ofState)
				}
			}
			w.Rows = append(w.Rows, written)
		}
	}
}

func (w *writer) number(v facts.Value) int {
	if w.numbers[v] == 0 {
		w.Entities = append(w.Entities, w.describe(v))
		w.numbers[v] = len(w.Entities)
	}
	return w.numbers[v]
}

func (u *Unit) describe(v facts.Value) entity {
	if e, known := u.known[v]; known {
		return e
	}
	e := entity{Label: u.DB.Label(v)}
	owner := u.owners[v]
	if owner != nil {
		e.Key = u.key(owner)
	}
	e.Key = cmp.Or(e.Key, fmt.Sprintf("%s #%d", u.pkg.Path(), v))
	if e.Label != "" && (owner == nil || owner.Pkg() == u.pkg) {
		e.Label = u.pkg.Name() + "." + e.Label
	}
	if span := u.DB.Span(v); span.File != nil {
		e.File, e.Line = span.File.Name, span.Position().Line
		e.Text = span.File.Line(e.Line)
		e.Start = int(span.Start) - strings.LastIndexByte(span.File.Text[:span.Start], '\n') - 1
		e.End = min(e.Start+int(span.End-span.Start), len(e.Text))
	}
	u.known[v] = e
	return e
}
