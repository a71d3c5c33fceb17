// Package indexed evaluates a program bottom-up, and explains what it derived.
//
// Evaluation is semi-naive (Bancilhon, "Naive evaluation of recursively
// defined relations", 1986): a round joins only the facts that the round
// before found. Each join is planned when it is first needed, from the sizes
// that the tables have then.
//
// No fact records where it came from. Rows are in the order of their rounds,
// so a fact's round is known from its row, and a derivation is found again by
// solving a rule over the rows of earlier rounds (compare Zhao, Subotić and
// Scholz, "Debugging large-scale Datalog", 2020).
package indexed

import (
	"sort"
	"sync"
	"sync/atomic"
	"time"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog/program"
	"github.com/atomvet/atomvet/internal/datalog/table"
)

// A Model holds the relations evaluated so far.
type Model struct {
	program   *program.Program
	constants *program.Constants
	input     [][]facts.Value // by relation
	limit     *program.Limit
	relations []relation
	done      []bool // by stratum
	costs     []Cost // by rule
	derived   atomic.Int64

	explaining sync.Mutex
	explainer  explainer
}

// A Cost is what a rule has taken and given.
type Cost struct {
	Time  time.Duration
	Tried int // rows
	Facts int
}

type relation struct {
	*table.Table
	inputs uint32   // the first rows are the input's,
	stated []int32  // and the next are these of the stated facts
	rounds []border // the end of each round that added rows, in a recursive stratum

	// In a round, rows from old to visible are the delta and later rows are hidden.
	old, visible uint32
	readers      []*variant // the joins that start from the delta
	grew         bool       // in this round
}

type border struct{ round, rows uint32 }

// New returns a model in which nothing is evaluated yet.
func New(p *program.Program, constants *program.Constants, input [][]facts.Value, limit *program.Limit) *Model {
	return &Model{
		program: p, constants: constants, input: input, limit: limit,
		relations: make([]relation, len(p.Relations)),
		done:      make([]bool, len(p.Strata)),
		costs:     make([]Cost, len(p.Rules)),
	}
}

// Table returns the facts of r, or nil if r is not evaluated.
func (m *Model) Table(r *program.Relation) *table.Table {
	if !m.done[r.Stratum.ID] {
		return nil
	}
	return m.relations[r.ID].Table
}

// Cost returns what a rule has cost so far.
func (m *Model) Cost(rule *program.Rule) Cost { return m.costs[rule.ID] }

// load starts a relation with the facts that no rule derives.
func (m *Model) load(declared *program.Relation) {
	r := relation{Table: table.Adopt(len(declared.Columns), m.input[declared.ID])}
	r.inputs = r.Len()
	number := int32(0)
	for tuple := range m.constants.Stated(declared) {
		if r.Insert(tuple) {
			r.stated = append(r.stated, number)
		}
		number++
	}
	r.visible = r.Len()
	m.relations[declared.ID] = r
}

// given counts the rows that no rule derived. They are round 0.
func (r *relation) given() uint32 { return r.inputs + uint32(len(r.stated)) }

// roundOf returns the round of a derived row.
func (r *relation) roundOf(row uint32) uint32 {
	if len(r.rounds) == 0 {
		return 1
	}
	return r.rounds[sort.Search(len(r.rounds), func(i int) bool { return r.rounds[i].rows > row })].round
}

// rowsBefore counts the rows of the rounds before the given one.
func (r *relation) rowsBefore(round uint32) uint32 {
	i := sort.Search(len(r.rounds), func(i int) bool { return r.rounds[i].round >= round })
	if i == 0 {
		return r.given()
	}
	return r.rounds[i-1].rows
}
