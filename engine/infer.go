package engine

import (
	"context"
	"slices"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/infer"
	"github.com/atomvet/atomvet/internal/source"
)

// An Inference is what a program's source could say and does not.
type Inference struct {
	Annotations []Annotation // in source order
	// Sources are those that were given, in their order and their encoding, with the annotations added.
	Sources []Source
}

// An Annotation is a guard, a requires or a claim that a check would verify.
type Annotation struct {
	Position facts.Position // of the name of its subject, before any edit
	Subject  string         // a variable, a field or a function
	Text     string         // as in "guarded_by m" and "both-mover"
}

// Infer finds the strongest annotations for the one CAP program that the
// sources make up. It assumes no pure block and no unstable variable of its own.
func Infer(ctx context.Context, profile *Profile, sources ...Source) (*Inference, error) {
	profile, err := profile.orDefault()
	if err != nil {
		return nil, err
	}
	program, err := loadSources(sources)
	if err != nil {
		return nil, inputError(err)
	}
	analysed, err := profile.analyzer.Run(ctx, program)
	if err != nil {
		return nil, inputError(err)
	}
	r, err := infer.Run(ctx, analysed, infer.Options{EditsOnly: true})
	if err != nil {
		return nil, inputError(err)
	}
	inference := &Inference{Sources: slices.Clone(sources)}
	for _, a := range r.Annotations {
		inference.Annotations = append(inference.Annotations, Annotation{a.Span.Position(), a.Subject, a.Text()})
	}
	for _, edit := range r.Edits {
		edited := &inference.Sources[slices.Index(program.Files, edit.File)]
		edited.Text = source.Insert(edited.Text, edit.Insertions)
	}
	return inference, nil
}
