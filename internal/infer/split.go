package infer

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/result"
)

// splits numbers the blocks between the gaps that the rules find.
func (d *draft) splits(ctx context.Context) ([]Split, error) {
	if err := d.Require(ctx, "compound_function", "split_step", "split_edge", "gap", "compound_call", "same_access", "access", "lock_step", "coordinates"); err != nil {
		return nil, err
	}
	all := []Split{}
	gaps := d.gaps()
	depths := d.depths(gaps)
	for row := range d.Rows("compound_function") {
		var steps []step
		for fact := range d.Match("split_step", row[0], anything) {
			if span := d.span(fact[1]); span.File != nil {
				steps = append(steps, step{fact[1], span, depths[fact[1]], gaps[fact[1]]})
			}
		}
		split := newSplit(d.annotation(Atomic, row[0]), steps)
		split.sequential = !d.Has("coordinates", row[0])
		all = append(all, split)
	}
	return all, nil
}

// A step is a point at which something happens.
type step struct {
	point facts.Value
	span  facts.Span
	depth int     // the most gaps on a path up to it that goes round no loop
	gap   GapKind // or ""
}

func (d *draft) gaps() map[facts.Value]GapKind {
	gaps := map[facts.Value]GapKind{}
	for row := range d.Rows("gap") {
		switch point := row[1]; {
		case d.Word(row[2]) == "round":
			gaps[point] = cmp.Or(gaps[point], EveryRound)
		case d.first("lock_step", point, facts.Value(facts.Resume), anything) != nil:
			gaps[point] = InWait
		case d.completesUpdate(point):
			gaps[point] = InUpdate
		default:
			gaps[point] = Before
		}
	}
	for row := range d.Rows("compound_call") {
		gaps[row[1]] = InCall
	}
	return gaps
}

// completesUpdate reports whether a point is the write of x++ or x += n.
func (d *draft) completesUpdate(point facts.Value) bool {
	same := d.first("same_access", point, anything)
	return same != nil && d.first("access", point, facts.Value(facts.Write), anything) != nil &&
		d.first("access", same[1], facts.Value(facts.Read), anything) != nil
}

// depths relies on points being numbered so that only an edge round a loop goes down.
func (d *draft) depths(gaps map[facts.Value]GapKind) map[facts.Value]int {
	depths := map[facts.Value]int{}
	for _, edge := range slices.SortedFunc(d.Rows("split_edge"), slices.Compare) {
		from, to := edge[0], edge[1]
		if to <= from {
			continue
		}
		depth := depths[from]
		if gaps[from] == InCall || gaps[to] != "" && gaps[to] != InCall && gaps[to] != EveryRound {
			depth++
		}
		depths[to] = max(depths[to], depth)
	}
	return depths
}

func newSplit(function Annotation, steps []step) Split {
	slices.SortFunc(steps, func(a, b step) int {
		return cmp.Or(cmp.Compare(a.span.Start, b.span.Start), cmp.Compare(a.depth, b.depth), cmp.Compare(a.point, b.point))
	})
	// A call has a point for each way that it comes back, and one compound way is enough.
	calls := map[facts.Span]bool{}
	for _, s := range steps {
		calls[s.span] = calls[s.span] || s.gap == InCall
	}
	steps = slices.DeleteFunc(steps, func(s step) bool { return calls[s.span] && s.gap != InCall })
	firsts := map[int]step{}
	for _, s := range steps {
		if first, seen := firsts[s.depth]; s.gap != InCall && (!seen || s.point < first.point) {
			firsts[s.depth] = s
		}
	}
	split := Split{Function: function.Subject, Location: function.Location, Blocks: []Block{}, Gaps: []Gap{}}
	numbers := map[int]int{}
	for i, depth := range slices.Sorted(maps.Keys(firsts)) {
		numbers[depth] = i + 1
		split.Blocks = append(split.Blocks, Block{Location: result.At(firsts[depth].span)})
	}
	previous, marked := 0, map[facts.Span]bool{}
	for _, s := range steps {
		number, at := numbers[s.depth], result.At(s.span)
		if s.gap == InCall {
			number = 0
		} else {
			split.Blocks[number-1].cover(at.Line, number == previous)
		}
		// Code that is repeated for each outcome of a test has its gaps once.
		if previous = number; s.gap != "" && !marked[s.span] {
			marked[s.span] = true
			split.Gaps = append(split.Gaps, Gap{at, s.gap, number})
		}
	}
	return split
}

// cover adds a line, no earlier than those that the block has.
func (b *Block) cover(line int, unbroken bool) {
	if n := len(b.Lines); n > 0 && (unbroken || line <= b.Lines[n-1][1]+1) {
		b.Lines[n-1][1] = line
	} else {
		b.Lines = append(b.Lines, [2]int{line, line})
	}
}
