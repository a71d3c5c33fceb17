// Package proof lays out the derivations of facts, and prints them as text,
// JSON or Graphviz dot. A fact that is used twice is derived once.
package proof

import (
	"fmt"
	"slices"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/datalog"
	"github.com/atomvet/atomvet/internal/source"
)

// An Origin says why a fact holds.
type Origin string

// The origins.
const (
	Given      Origin = "given"      // by an extractor or the profile
	Stated     Origin = "stated"     // in a rule file
	Derived    Origin = "derived"    // by a rule
	Aggregated Origin = "aggregated" // by a rule, over a group of solutions
)

var origins = map[datalog.Origin]Origin{
	datalog.Input: Given, datalog.Stated: Stated, datalog.Derived: Derived, datalog.Aggregated: Aggregated,
}

// A Proof is a graph of steps without a cycle. It marshals to JSON.
type Proof struct {
	Roots []int  `json:"roots"` // the step of each fact that was asked about
	Steps []Step `json:"steps"` // by ID
}

// A Step is one fact and the last rule of its derivation.
type Step struct {
	ID       int    `json:"id"`
	Relation string `json:"relation"`
	Fact     string `json:"fact"`
	Origin   Origin `json:"origin"`
	Rule     *Rule  `json:"rule,omitempty"`
	// Premises of an aggregate are those of some of its GroupSize solutions.
	Premises   []int    `json:"premises"`
	Absent     []string `json:"absent"`
	Conditions []string `json:"conditions"`
	GroupSize  int      `json:"group_size,omitempty"`
	// Cut is true if the premises are left out because of the depth.
	Cut bool `json:"cut,omitempty"`

	// Source is the engine's own account of the step.
	Source datalog.Step `json:"-"`
}

// A Rule is a clause of a rule file.
type Rule struct {
	File string `json:"file"`
	Line int    `json:"line"`
	Text string `json:"text"`
}

// New derives facts that hold, of relations that have been required. It goes
// depth rules deep, or to the given facts if depth is 0.
func New(a *analysis.Analysis, depth int, roots ...datalog.Fact) (*Proof, error) {
	b := builder{analysis: a, ids: map[string]int{}}
	proof := &Proof{Roots: []int{}, Steps: []Step{}}
	for _, root := range roots {
		proof.Roots = append(proof.Roots, b.id(root, 0))
	}
	// Breadth first, so that a fact is cut only if it is too deep on every path.
	for len(proof.Steps) < len(b.queue) {
		step, err := b.step(len(proof.Steps), depth)
		if err != nil {
			return nil, err
		}
		proof.Steps = append(proof.Steps, step)
	}
	return proof, nil
}

type builder struct {
	analysis *analysis.Analysis
	ids      map[string]int
	queue    []pending // by ID
}

type pending struct {
	fact  datalog.Fact
	depth int
}

func (b *builder) id(fact datalog.Fact, depth int) int {
	key := fmt.Sprint(fact)
	id, known := b.ids[key]
	if !known {
		id = len(b.queue)
		b.ids[key], b.queue = id, append(b.queue, pending{fact, depth})
	}
	return id
}

func (b *builder) step(id, maxDepth int) (Step, error) {
	a, at := b.analysis, b.queue[id]
	from, holds := a.Derive(at.fact.Relation, at.fact.Tuple...)
	if !holds {
		return Step{}, fmt.Errorf("%s has no derivation", source.Printable(a.Show(at.fact)))
	}
	step := Step{
		ID: id, Relation: at.fact.Relation, Fact: a.Show(at.fact), Origin: origins[from.Origin], GroupSize: from.GroupSize,
		Premises: []int{}, Absent: []string{}, Conditions: []string{}, Source: from,
	}
	if from.Origin == datalog.Input {
		return step, nil
	}
	position := from.Rule.Position()
	step.Rule = &Rule{position.File, position.Line, from.Rule.Text()}
	if step.Cut = from.Origin != datalog.Stated && maxDepth > 0 && at.depth >= maxDepth; step.Cut {
		return step, nil
	}
	instances := from.Members
	if len(instances) == 0 {
		instances = []datalog.Instance{from.Instance}
	}
	for _, instance := range instances {
		for _, premise := range instance.Premises {
			step.Premises = appendNew(step.Premises, b.id(premise, at.depth+1))
		}
		for _, absent := range instance.Absent {
			step.Absent = appendNew(step.Absent, a.Show(absent))
		}
		for _, condition := range instance.Conditions {
			step.Conditions = appendNew(step.Conditions, condition.Format(func(v facts.Value) string { return b.show(instance, v) }))
		}
	}
	return step, nil
}

// show writes a value of a condition as an entity if a premise has it as one.
func (b *builder) show(instance datalog.Instance, v facts.Value) string {
	entity, other := false, false
	for _, premise := range instance.Premises {
		for column, held := range premise.Tuple {
			if held == v {
				is := b.analysis.IsEntity(premise.Relation, column, v)
				entity, other = entity || is, other || !is
			}
		}
	}
	if entity && !other {
		return b.analysis.ShowEntity(v)
	}
	return datalog.FormatConstant(b.analysis.DB.Constant(v))
}

func appendNew[T comparable](list []T, item T) []T {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}
