package infer

import (
	"context"
	"maps"
	"slices"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/result"
)

// maxTrials bounds the weakenings of each kind that are tried on one function,
// and so the times that a program is judged again.
const maxTrials = 4

// A candidate is a weakening, and the functions that it may make atomic.
type candidate struct {
	Annotation
	functions []Annotation // only their subjects and places matter
}

// suggestions tries weakenings in batches in which no two bear on one function,
// so that what becomes atomic does so by one alone.
func (in *inference) suggestions(ctx context.Context) ([]Suggestion, error) {
	if err := in.draft.Require(ctx, "unstable_candidate", "pure_candidate", "no_right_mover", "gap"); err != nil {
		return nil, err
	}
	found, mended := []Suggestion{}, map[facts.Span]bool{}
	for _, batch := range batches(slices.Concat(in.unstableCandidates(), in.pureCandidates())) {
		// The likeliest block that works is the only one worth telling of.
		batch = slices.DeleteFunc(batch, func(c candidate) bool { return c.block != nil && mended[c.functions[0].Span] })
		atomic, err := in.try(ctx, batch)
		if err != nil {
			return nil, err
		}
		for _, c := range batch {
			s := Suggestion{Annotation: c.Annotation, GivesUp: givesUp(c.Annotation)}
			for _, f := range c.functions {
				if atomic[f.Span] {
					s.Functions = append(s.Functions, f.Subject)
					mended[f.Span] = mended[f.Span] || c.block != nil
				}
			}
			if len(s.Functions) > 0 {
				found = append(found, s)
			}
		}
	}
	return found, nil
}

func givesUp(a Annotation) string {
	if a.block != nil {
		return "when the block runs to its end, its reads may have seen any values, so what follows must check again whatever it relies on"
	}
	return "updates of " + a.Subject + " may be lost, and a read of it may see any value"
}

// try returns the functions that could claim an atomicity, given some weakenings.
func (in *inference) try(ctx context.Context, batch []candidate) (map[facts.Span]bool, error) {
	for len(batch) > 0 {
		annotations := slices.Clone(in.adopted)
		for _, c := range batch {
			annotations = append(annotations, c.Annotation)
		}
		trial, wrong, err := in.suppose(ctx, annotations)
		if err != nil {
			return nil, err
		}
		if len(wrong) == 0 {
			return trial.subjects(ctx, "inferred_claim")
		}
		rest := slices.DeleteFunc(slices.Clone(batch), func(c candidate) bool { return wrong[c.identity()] })
		if len(rest) == len(batch) {
			break
		}
		batch = rest
	}
	return nil, nil
}

// batches puts each candidate in the first batch that has none for its functions.
func batches(candidates []candidate) (all [][]candidate) {
	taken := map[facts.Span]uint{} // a bit for each batch
	for _, c := range candidates {
		var busy uint
		for _, f := range c.functions {
			busy |= taken[f.Span]
		}
		i := 0
		for busy>>i&1 == 1 {
			i++
		}
		if i >= 2*maxTrials {
			continue
		}
		if i == len(all) {
			all = append(all, nil)
		}
		all[i] = append(all[i], c)
		for _, f := range c.functions {
			taken[f.Span] |= 1 << i
		}
	}
	return all
}

// secondsByFirst reads a relation of two columns, in the order of the entities.
func (d *draft) secondsByFirst(relation string) (firsts []facts.Value, seconds map[facts.Value][]facts.Value) {
	seconds = map[facts.Value][]facts.Value{}
	for _, row := range slices.SortedFunc(d.Rows(relation), slices.Compare) {
		seconds[row[0]] = append(seconds[row[0]], row[1])
	}
	return slices.Sorted(maps.Keys(seconds)), seconds
}

func (in *inference) unstableCandidates() (all []candidate) {
	d, helped := in.draft, map[facts.Value][]Annotation{}
	functions, locations := d.secondsByFirst("unstable_candidate")
	for _, function := range functions {
		if len(locations[function]) <= maxTrials {
			for _, location := range locations[function] {
				helped[location] = append(helped[location], d.annotation(Atomic, function))
			}
		}
	}
	for _, location := range slices.Sorted(maps.Keys(helped)) {
		if a := d.annotation(Unstable, location); !in.decided[a.identity()] && in.language.fit(&a, nil) == fits {
			all = append(all, candidate{a, helped[location]})
		}
	}
	return all
}

func (in *inference) pureCandidates() (all []candidate) {
	d, steps := in.draft, in.draft.weights()
	functions, _ := d.secondsByFirst("pure_candidate")
	for _, id := range functions {
		function := d.annotation(Atomic, id)
		blocks := in.language.pureBlocks(function.Span, steps)
		for _, block := range blocks[:min(len(blocks), maxTrials)] {
			a := Annotation{Kind: Pure, Subject: function.Subject, Location: result.At(block.span), block: block}
			if !in.decided[a.identity()] && in.language.fit(&a, nil) == fits {
				all = append(all, candidate{a, []Annotation{function}})
			}
		}
	}
	return all
}

// sufficient leaves out each suggestion whose functions earlier ones make atomic.
func sufficient(suggestions []Suggestion) []Suggestion {
	mended := map[string]bool{}
	return slices.DeleteFunc(suggestions, func(s Suggestion) bool {
		before := len(mended)
		for _, f := range s.Functions {
			mended[f] = true
		}
		return len(mended) == before
	})
}
