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
	"slices"

	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/check"
)

// Options say what may be written.
type Options struct {
	// Assume takes up the suggested weakenings, and infers the rest given them.
	Assume bool
	// EditsOnly leaves out the near misses, the splits and the suggestions.
	EditsOnly bool
}

// maxRounds bounds the drafts of one program. A round is needed for each level
// of calls at which a weakening, or a lock from far up, first shows.
const maxRounds = 24

// Run infers what a program's source could say and does not.
func Run(ctx context.Context, a *analysis.Analysis, options Options) (*Result, error) {
	in := &inference{original: a, draft: &draft{Analysis: a}, decided: map[identity]bool{}}
	if a.CAP != nil {
		in.language = newCAPSource(a.CAP)
	} else {
		in.language = newGoSource(a)
	}
	for range maxRounds {
		more, err := in.nextStep(ctx, options)
		if err != nil {
			return nil, err
		}
		if len(more) == 0 {
			break
		}
		if err := in.adopt(ctx, more, "broken_declaration"); err != nil {
			return nil, err
		}
	}
	if err := in.adoptCausalClaims(ctx); err != nil {
		return nil, err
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
	together := map[identity]bool{}
	for _, a := range proposed {
		together[a.identity()] = true
	}
	for _, a := range proposed {
		if in.decided[a.identity()] {
			continue
		}
		in.decided[a.identity()] = true
		switch in.language.fit(&a, together) {
		case fits:
			admitted = append(admitted, a)
		case unwritable:
			a.Unwritable = true
			in.unwritten = append(in.unwritten, a)
		}
	}
	return admitted
}

// adopt makes a new draft with more annotations, less any that bring new faults.
func (in *inference) adopt(ctx context.Context, more []Annotation, faults string) error {
	for len(more) > 0 {
		all := slices.Concat(in.adopted, more)
		next, wrong, err := in.suppose(ctx, all)
		for _, a := range more {
			if wrong[a.identity()] && a.lockField != "" {
				a.Lock, a.Unwritable = a.lockField, true
				in.unwritten = append(in.unwritten, a)
			}
		}
		if err == nil && len(wrong) == 0 {
			wrong, err = in.refuted(ctx, next, more, faults)
		}
		if err != nil {
			return err
		}
		if len(wrong) == 0 {
			in.draft, in.adopted = next, all
			return nil
		}
		rest := slices.DeleteFunc(slices.Clone(more), func(a Annotation) bool { return wrong[a.identity()] })
		if len(rest) == len(more) {
			break
		}
		more = rest
	}
	return nil
}

func (in *inference) result(ctx context.Context, options Options) (*Result, error) {
	claims, err := in.draft.claims(ctx)
	if err != nil {
		return nil, err
	}
	written := slices.Concat(in.adopted, in.admit(claims))
	r := New(in.original.Profile.Name)
	r.Edits = in.edits(written)
	r.Annotations = slices.DeleteFunc(append(r.Annotations, slices.Concat(written, in.unwritten)...), Annotation.weakens)
	if r.Sort(); options.EditsOnly {
		return r, nil
	}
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
	r.Splits = slices.DeleteFunc(r.Splits, func(s Split) bool { return !shown(s.Span) || s.sequential && in.original.CAP == nil })
	r.Sort()
	return r, nil
}
