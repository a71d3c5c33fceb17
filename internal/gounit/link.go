package gounit

import (
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/atomvet/atomvet/facts"
)

// Link adds what the summaries of other packages say of the functions and
// variables that this one uses. summaryOf returns nil for one that has none.
func (u *Unit) Link(summaryOf func(types.Object) *Summary) {
	used := map[facts.Value]*Summary{}
	written := map[facts.Value]bool{}
	for v, location := range u.extracted.Variables {
		if v.Pkg() == u.pkg {
			continue
		}
		if key := u.key(v); key != "" {
			u.entities[key] = facts.Value(location)
		}
		if s := summaryOf(v); s != nil {
			used[facts.Value(location)] = s
			written[facts.Value(location)] = written[facts.Value(location)] || s.Written
		}
	}
	for f, id := range u.extracted.Functions {
		if f.Pkg() == u.pkg {
			continue
		}
		if s := summaryOf(f); s != nil {
			used[facts.Value(id)] = s
		}
	}
	for _, subject := range slices.Sorted(maps.Keys(used)) {
		u.add(subject, used[subject])
	}
	u.tagRaces(written)
}

func (u *Unit) add(subject facts.Value, s *Summary) {
	values := []facts.Value{subject}
	for _, e := range s.Entities[1:] {
		if u.entities[e.Key] == 0 {
			u.entities[e.Key] = facts.New[facts.Value](u.DB, e.Label, e.span())
			u.known[u.entities[e.Key]] = e
		}
		values = append(values, u.entities[e.Key])
	}
	for _, r := range s.Rows {
		tuple := make([]facts.Value, len(r.Columns))
		for i, c := range r.Columns {
			if tuple[i] = u.DB.Intern(c.Constant); c.Entity != 0 {
				tuple[i] = values[c.Entity-1]
			}
		}
		if r.Relation == facts.Trusted.Name {
			facts.Trusted.Add(u.DB, facts.Function(tuple[0]), facts.Property(tuple[1]))
		} else {
			u.Imported[r.Relation] = append(u.Imported[r.Relation], tuple...)
		}
	}
}

// span returns a place in a file that is blank but for the entity's line.
func (e entity) span() facts.Span {
	if e.File == "" {
		return facts.Span{}
	}
	before := e.Line - 1
	file := &facts.File{Name: e.File, Text: strings.Repeat("\n", before) + e.Text + "\n"}
	return facts.Span{File: file, Start: int32(before + e.Start), End: int32(before + e.End)}
}

// tagRaces marks the accesses to what another package writes, under locks that
// are not known here. An object that this function made is left to the rules.
func (u *Unit) tagRaces(written map[facts.Value]bool) {
	if len(written) == 0 {
		return
	}
	rows := func(r *facts.Relation) [][]facts.Value {
		return slices.Collect(slices.Chunk(u.DB.Rows(r), len(r.Columns)))
	}
	made, racy := map[facts.Value]bool{}, map[facts.Value]bool{}
	for _, r := range rows(facts.Allocates.Relation) {
		made[r[0]] = true
	}
	for _, r := range rows(facts.Result.Relation) {
		made[r[1]] = made[r[0]]
	}
	for _, r := range rows(facts.PlaceOf.Relation) {
		racy[r[0]] = written[r[1]] && !made[r[2]]
	}
	for _, r := range rows(facts.ElementOf.Relation) {
		racy[r[0]] = written[r[1]]
	}
	for _, r := range rows(facts.Access.Relation) {
		if racy[r[0]] || racy[r[2]] {
			facts.Tagged.Add(u.DB, facts.Point(r[0]), facts.Race)
		}
	}
}
