// Package infer proposes annotations for a program, and edits its source to hold them.
//
// The rules in rules/infer_*.mg derive what is proposed. This package spells it,
// places it, and asks the rules again about the edited source: first about the
// guards and requires, which may change what a function can claim, and then
// about each weakening that is worth a trial. Whatever the edited source refutes
// is withdrawn, so the edits never bring a finding of their own.
package infer

import (
	"context"
	"errors"
	"slices"

	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/check"
)

// Options say what may be written.
type Options struct {
	// Assume takes up the suggested weakenings, and infers the rest given them.
	Assume bool
}

// maxRounds bounds the drafts of one program. A round is needed for each level
// of calls at which a weakening, or a lock from far up, first shows.
const maxRounds = 24

// Run infers what a program's source could say and does not.
func Run(ctx context.Context, a *analysis.Analysis, options Options) (*Result, error) {
	if a.CAP == nil {
		return nil, errors.New("infer reads only CAP")
	}
	in := &inference{original: a, language: languageOf(a.Program), decided: map[identity]bool{}}
	in.draft = &draft{Analysis: a}
	for range maxRounds {
		more, err := in.nextStep(ctx, options)
		if err != nil {
			return nil, err
		}
		if len(more) == 0 {
			break
		}
		if err := in.adopt(ctx, more); err != nil {
			return nil, err
		}
	}
	return in.result(ctx, options)
}

// An inference is the work on one program.
type inference struct {
	original *analysis.Analysis
	language language

	draft     *draft       // the program with what is adopted
	adopted   []Annotation // in the order of adoption
	unwritten []Annotation // true, but the language has no way to say them there
	assumed   []Suggestion
	decided   map[identity]bool // adopted, unwritten or withdrawn
}

// nextStep returns the annotations to add to the draft before claims are read off it.
func (in *inference) nextStep(ctx context.Context, options Options) ([]Annotation, error) {
	locks, err := in.draft.locks(ctx)
	if err != nil {
		return nil, err
	}
	if locks = in.admit(locks); len(locks) > 0 || !options.Assume {
		return locks, nil
	}
	suggestions, err := in.suggestions(ctx)
	if err != nil {
		return nil, err
	}
	var weakenings []Annotation
	for _, s := range sufficient(suggestions) {
		s.Assumed = true
		in.assumed, weakenings = append(in.assumed, s), append(weakenings, s.Annotation)
	}
	return in.admit(weakenings), nil
}

// admit returns those of the annotations that are new and can be written.
func (in *inference) admit(proposed []Annotation) (admitted []Annotation) {
	for _, a := range proposed {
		if in.decided[a.identity()] {
			continue
		}
		in.decided[a.identity()] = true
		switch in.language.fit(a) {
		case fits:
			admitted = append(admitted, a)
		case unwritable:
			a.Unwritable = true
			in.unwritten = append(in.unwritten, a)
		}
	}
	return admitted
}

// adopt makes a new draft with more annotations, less any that it refutes.
func (in *inference) adopt(ctx context.Context, more []Annotation) error {
	in.adopted = append(in.adopted, more...)
	for {
		next, wrong, err := in.suppose(ctx, in.adopted)
		if err == nil && len(wrong) == 0 {
			wrong, err = next.refuted(ctx, in.adopted)
		}
		if err != nil {
			return err
		}
		if len(wrong) == 0 {
			in.draft = next
			return nil
		}
		in.adopted = slices.DeleteFunc(in.adopted, func(a Annotation) bool { return wrong[a.identity()] })
	}
}

func (in *inference) result(ctx context.Context, options Options) (*Result, error) {
	claims, err := in.draft.claims(ctx)
	if err != nil {
		return nil, err
	}
	written := slices.Concat(in.adopted, in.admit(claims))
	r := New(in.original.Profile.Name)
	r.Edits = group(in.language.edits(written))
	r.Annotations = slices.DeleteFunc(append(r.Annotations, slices.Concat(written, in.unwritten)...), Annotation.weakens)
	if r.NearMisses, err = (&draft{Analysis: in.original}).nearMisses(ctx); err != nil {
		return nil, err
	}
	if r.Splits, err = in.draft.splits(ctx); err != nil {
		return nil, err
	}
	if r.Suggestions = append(r.Suggestions, in.assumed...); !options.Assume {
		if r.Suggestions, err = in.suggestions(ctx); err != nil {
			return nil, err
		}
	}
	shown := check.ReportedFiles(in.original)
	r.NearMisses = slices.DeleteFunc(r.NearMisses, func(m NearMiss) bool { return !shown(m.Span) })
	r.Splits = slices.DeleteFunc(r.Splits, func(s Split) bool { return !shown(s.Span) })
	r.Sort()
	return r, nil
}
