package infer

import (
	"slices"

	"github.com/atomvet/atomvet/facts"
)

// A pureBlock is a run of statements to put in a pure block.
type pureBlock struct {
	span  facts.Span
	shape blockShape
	// declared is the name of the local that stays outside, for declaredFirst.
	declared facts.Span
}

type blockShape int

const (
	oneStatement blockShape = iota
	manyStatements
	declaredFirst // the first statement declares a local that must stay outside
	wholeLoop     // each round of a while loop
)

// weights says where in the original source the steps of compound functions are that are no both-movers.
type weights struct {
	openers offsets // may start a pure block
	closers offsets // commit one
	rounds  offsets // have a gap before them when their loop comes round
}

type offsets map[*facts.File][]int32

func (d *draft) weights() *weights {
	collect := func(relation string, column int, pattern ...facts.Value) offsets {
		all := offsets{}
		for row := range d.Match(relation, pattern...) {
			span := d.span(row[column])
			all[span.File] = append(all[span.File], span.Start)
		}
		for _, list := range all {
			slices.Sort(list)
		}
		return all
	}
	return &weights{
		collect("pure_candidate", 1, anything, anything), collect("no_right_mover", 0, anything),
		collect("gap", 1, anything, anything, d.DB.Name("/round")),
	}
}

func (o offsets) within(span facts.Span) bool {
	list := o[span.File]
	i, _ := slices.BinarySearch(list, span.Start)
	return i < len(list) && list[i] < span.End
}
