package infer

import (
	"context"
	"slices"
)

// adoptCausalClaims claims that each compound function is atomic, if the profile
// has the causal search, and keeps the claims that the search proves together.
func (in *inference) adoptCausalClaims(ctx context.Context) error {
	d := in.draft
	if err := d.Require(ctx, "causal_hopeful"); err != nil || d.CAP == nil {
		return err
	}
	var hopes []Annotation
	for row := range d.Rows("causal_hopeful") {
		hopes = append(hopes, d.annotation(Atomic, row[0]))
	}
	first := len(in.adopted)
	// A claim that is kept runs as one step, which may help to prove another.
	for hopes = in.admit(hopes); len(hopes) > 0; {
		before := len(in.adopted)
		if err := in.adopt(ctx, hopes, "unproved_scope"); err != nil {
			return err
		}
		kept := in.adopted[before:]
		hopes = slices.DeleteFunc(hopes, func(a Annotation) bool { return len(kept) == 0 || slices.Contains(kept, a) })
	}
	if first == len(in.adopted) {
		return nil
	}
	abstract, err := in.draft.subjects(ctx, "abstract_scope")
	for i := first; i < len(in.adopted); i++ {
		in.adopted[i].Abstract = abstract[in.adopted[i].Span]
	}
	return err
}
