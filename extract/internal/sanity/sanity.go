// Package sanity checks that a database has the shape that the rules count on.
// It is for the tests of extractors.
package sanity

import (
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/atomvet/atomvet/facts"
)

type checker struct {
	db           *facts.DB
	function     map[facts.Value]facts.Value // of a point
	predecessors map[facts.Value][]facts.Value
	faults       []error
}

// Check returns what is wrong with the facts, or nil.
func Check(db *facts.DB) error {
	c := &checker{db: db, function: map[facts.Value]facts.Value{}, predecessors: map[facts.Value][]facts.Value{}}
	for row := range c.rows(facts.PointIn.Relation) {
		c.function[row[0]] = row[1]
	}
	if c.checkEdges(); len(c.faults) == 0 {
		c.checkUses()
	}
	return errors.Join(c.faults...)
}

func (c *checker) rows(r *facts.Relation) iter.Seq[[]facts.Value] {
	return slices.Chunk(c.db.Rows(r), len(r.Columns))
}

// index maps the first column of a relation to its row.
func (c *checker) index(r *facts.Relation) map[facts.Value][]facts.Value {
	rows := map[facts.Value][]facts.Value{}
	for row := range c.rows(r) {
		if rows[row[0]] != nil {
			c.failf(row[0], "has two %s facts", r.Name)
		}
		rows[row[0]] = row
	}
	return rows
}

func (c *checker) failf(at facts.Value, format string, args ...any) {
	c.faults = append(c.faults, fmt.Errorf("%v: %d %s", c.db.Span(at).Position(), at, fmt.Sprintf(format, args...)))
}

func (c *checker) checkEdges() {
	back, begins := c.index(facts.LoopsBack.Relation), c.index(facts.Begins.Relation)
	for row := range c.rows(facts.Edge.Relation) {
		from, to := row[0], row[1]
		c.predecessors[to] = append(c.predecessors[to], from)
		if c.function[from] == 0 || c.function[from] != c.function[to] {
			c.failf(from, "has an edge out of its function")
		}
		if loops := back[from] != nil; loops != (to <= from) || loops && back[from][1] != to {
			c.failf(from, "has an edge against the order of points")
		}
	}
	for row := range c.rows(facts.PointIn.Relation) {
		if isEntry := begins[row[0]] != nil && begins[row[0]][1] == row[1]; isEntry != (len(c.predecessors[row[0]]) == 0) {
			c.failf(row[0], "must be the entry of its function or have a predecessor, and not both")
		}
	}
	for row := range c.rows(facts.Branch.Relation) {
		if row[2] == row[3] || !slices.Contains(c.predecessors[row[2]], row[0]) || !slices.Contains(c.predecessors[row[3]], row[0]) {
			c.failf(row[0], "is a branch without two edges")
		}
	}
}

// checkUses makes sure that a step that gives a term comes before each use of it.
func (c *checker) checkUses() {
	given, defined := c.index(facts.Result.Relation), map[facts.Value]bool{}
	for _, row := range given {
		defined[row[1]] = true
	}
	places, operations := c.index(facts.PlaceOf.Relation), c.index(facts.Operation.Relation)
	checked := map[[2]facts.Value]bool{}
	var use func(point, term facts.Value)
	use = func(point, term facts.Value) {
		if checked[[2]facts.Value{point, term}] {
			return
		}
		checked[[2]facts.Value{point, term}] = true
		switch {
		case operations[term] != nil:
			use(point, operations[term][2])
			use(point, operations[term][3])
		case !defined[term], given[point] != nil && given[point][1] == term:
		case len(c.predecessors[point]) == 0:
			c.failf(term, "may not be defined where it is used")
		default:
			for _, p := range c.predecessors[point] {
				use(p, term)
			}
		}
	}
	for _, u := range []struct {
		relation    *facts.Relation
		point, term int
	}{
		{facts.Branch.Relation, 0, 1}, {facts.Stores.Relation, 0, 1}, {facts.Expects.Relation, 0, 1}, {facts.Returns.Relation, 0, 1},
		{facts.CalleeValue.Relation, 0, 1}, {facts.Argument.Relation, 0, 2}, {facts.LockStep.Relation, 0, 2}, {facts.Merges.Relation, 2, 1},
	} {
		for row := range c.rows(u.relation) {
			use(row[u.point], row[u.term])
		}
	}
	for point, access := range c.index(facts.Access.Relation) {
		use(point, places[access[2]][2])
		use(point, places[access[2]][3])
	}
}
