package infer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sort"
	"strings"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/result"
	"github.com/atomvet/atomvet/internal/source"
)

// A language knows where annotations go in one program's original source.
type language interface {
	// fit may put an annotation in the language's own words. It is told which others are proposed.
	fit(a *Annotation, proposed map[identity]bool) fitness
	// edits takes only annotations that fit.
	edits([]Annotation) []change
	// tidy gives the last touches to the changes of one file.
	tidy(Edit) Edit
	// load reads the program again, with some files replaced.
	load(edited map[*facts.File]*facts.File) (*analysis.Program, error)
	// pureBlocks returns the runs of statements worth a trial in a function, likeliest first.
	pureBlocks(function facts.Span, steps *weights) []*pureBlock
}

type fitness int

const (
	fits       fitness = iota
	needless           // the source has its own word on this, or is not ours to change
	unwritable         // the language cannot say it
)

// A change is an insertion, and the annotation that it is for.
type change struct {
	source.Insertion
	cause identity
}

func insert(a Annotation, offset int32, text string) change {
	return change{source.Insertion{Offset: offset, Text: text}, a.identity()}
}

func byFile(changes []change) map[*facts.File][]change {
	slices.SortStableFunc(changes, func(a, b change) int { return cmp.Compare(a.Offset, b.Offset) })
	files := map[*facts.File][]change{}
	for _, c := range changes {
		files[c.cause.at.File] = append(files[c.cause.at.File], c)
	}
	return files
}

func (in *inference) edits(annotations []Annotation) (edits []Edit) {
	for file, list := range byFile(in.language.edits(annotations)) {
		edit := Edit{File: file}
		for _, c := range list {
			edit.Insertions = append(edit.Insertions, c.Insertion)
		}
		edits = append(edits, in.language.tidy(edit))
	}
	return edits
}

// A draft is the analysis of a program with some annotations written in.
type draft struct {
	*analysis.Analysis
	revisions map[*facts.File]*revision // by edited file
}

// A revision leads from an edited file back to its original.
type revision struct {
	original *facts.File
	changes  []change
	starts   []int32 // of each change's text in the edited file
}

func revise(original *facts.File, changes []change) (*facts.File, *revision) {
	r := &revision{original: original, changes: changes}
	var text strings.Builder
	copied := int32(0)
	for _, c := range changes {
		text.WriteString(original.Text[copied:c.Offset])
		r.starts = append(r.starts, int32(text.Len()))
		text.WriteString(c.Text)
		copied = c.Offset + c.Replaces
	}
	text.WriteString(original.Text[copied:])
	return &facts.File{Name: original.Name, Text: text.String()}, r
}

// back returns the original offset of an edited one, and the change whose text it is in, if any.
func (r *revision) back(offset int32) (int32, *change) {
	i := sort.Search(len(r.starts), func(i int) bool { return r.starts[i] > offset }) - 1
	if i < 0 {
		return offset, nil
	}
	c := &r.changes[i]
	if past := offset - r.starts[i] - int32(len(c.Text)); past >= 0 {
		return c.Offset + c.Replaces + past, nil
	}
	return c.Offset, c
}

// span returns the source of one of the draft's entities in the original files.
func (d *draft) span(entity facts.Value) facts.Span {
	span := d.DB.Span(entity)
	r := d.revisions[span.File]
	if r == nil {
		return span
	}
	start, _ := r.back(span.Start)
	last, inserted := r.back(max(span.Start, span.End-1))
	if inserted == nil && span.End > span.Start {
		last++
	}
	return facts.Span{File: r.original, Start: start, End: last}
}

func (d *draft) at(entity facts.Value) result.Location { return result.At(d.span(entity)) }

// suppose returns the draft with the annotations written in, or else those of
// them that do not mean there what they should, as when a name is shadowed.
func (in *inference) suppose(ctx context.Context, annotations []Annotation) (*draft, map[identity]bool, error) {
	d, edited := &draft{revisions: map[*facts.File]*revision{}}, map[*facts.File]*facts.File{}
	for original, changes := range byFile(in.language.edits(annotations)) {
		file, r := revise(original, changes)
		edited[original], d.revisions[file] = file, r
	}
	program, err := in.language.load(edited)
	if err != nil {
		if wrong := d.blame(err); len(wrong) > 0 {
			return nil, wrong, nil
		}
		return nil, nil, fmt.Errorf("the annotated source cannot be read back: %w", err)
	}
	d.Analysis, err = in.original.Run(ctx, program)
	return d, nil, err
}

func (d *draft) blame(err error) map[identity]bool {
	wrong := map[identity]bool{}
	errs, _ := errors.AsType[source.Errors](err)
	for _, e := range errs {
		if r := d.revisions[e.Span.File]; r != nil {
			if _, c := r.back(e.Span.Start); c != nil {
				wrong[c.cause] = true
			}
		}
	}
	return wrong
}

// subjects returns the source of the entities in a relation's first column.
func (d *draft) subjects(ctx context.Context, relation string) (map[facts.Span]bool, error) {
	if err := d.Require(ctx, relation); err != nil {
		return nil, err
	}
	spans := map[facts.Span]bool{}
	for row := range d.Rows(relation) {
		spans[d.span(row[0])] = true
	}
	return spans, nil
}

// refuted returns the annotations to withdraw for the faults, subjects of a relation, that the next draft has and the present one has not.
func (in *inference) refuted(ctx context.Context, next *draft, added []Annotation, faults string) (map[identity]bool, error) {
	broken, err := next.subjects(ctx, faults)
	if err != nil || len(broken) == 0 {
		return nil, err
	}
	already, err := in.draft.subjects(ctx, faults)
	if err != nil {
		return nil, err
	}
	maps.DeleteFunc(broken, func(span facts.Span, _ bool) bool { return already[span] })
	wrong, all := map[identity]bool{}, map[identity]bool{}
	for _, a := range added {
		if all[a.identity()] = true; broken[a.Span] {
			wrong[a.identity()] = true
		}
	}
	// A declaration can bind more than its own subject, and then any may be to blame.
	if len(wrong) == 0 && len(broken) > 0 {
		return all, nil
	}
	return wrong, nil
}
