package program

import (
	"slices"
	"strings"
)

// stratify finds the strata, which are the strongly connected components of
// the relations (Tarjan, "Depth-first search and linear graph algorithms",
// 1972). Mangle's own are in another order at every run.
func (l *loader) stratify() {
	var stack []*Relation
	depth := make([]int, len(l.Relations)) // from 1, on the stack
	var visit func(r *Relation) int
	visit = func(r *Relation) int {
		stack = append(stack, r)
		depth[r.ID] = len(stack)
		low := len(stack)
		for _, premise := range r.Premises {
			switch next := premise.Relation; {
			case depth[next.ID] == 0:
				low = min(low, visit(next))
			case next.Stratum == nil:
				low = min(low, depth[next.ID])
			}
		}
		if low == depth[r.ID] {
			l.addStratum(slices.Clone(stack[low-1:]))
			stack = stack[:low-1]
		}
		return low
	}
	for _, r := range l.Relations {
		if depth[r.ID] == 0 {
			visit(r)
		}
	}
}

// Premises yields each literal over a relation in the rules of r, with its rule.
func (r *Relation) Premises(yield func(*Rule, *Literal) bool) {
	for _, rule := range r.Rules {
		for i := range rule.Body {
			if rule.Body[i].Kind == Match && !yield(rule, &rule.Body[i]) {
				return
			}
		}
	}
}

func (l *loader) addStratum(relations []*Relation) {
	slices.SortFunc(relations, func(a, b *Relation) int { return a.ID - b.ID })
	s := &Stratum{ID: len(l.Strata), Relations: relations}
	l.Strata = append(l.Strata, s)
	for _, r := range relations {
		r.Stratum = s
	}
	for _, r := range relations {
		for rule, premise := range r.Premises {
			switch read := premise.Relation.Stratum; {
			case read != s:
				if !slices.Contains(s.Reads, read) {
					s.Reads = append(s.Reads, read)
				}
			case premise.Negated:
				l.reportCycle(rule, premise, "its own negation")
			case rule.Aggregate != nil:
				l.reportCycle(rule, premise, "an aggregate of itself")
			default:
				s.Recursive = true
			}
		}
	}
}

// reportCycle names a shortest cycle through a premise that must be complete
// before its rule runs.
func (l *loader) reportCycle(rule *Rule, premise *Literal, what string) {
	if l.errors.Full() {
		return
	}
	reachedFrom := map[*Relation]*Relation{premise.Relation: nil}
	for queue := []*Relation{premise.Relation}; len(queue) > 0; queue = queue[1:] {
		for _, next := range queue[0].Premises {
			if _, seen := reachedFrom[next.Relation]; !seen {
				reachedFrom[next.Relation] = queue[0]
				queue = append(queue, next.Relation)
			}
		}
	}
	var cycle []string
	for r := rule.Head; r != nil; r = reachedFrom[r] {
		cycle = append(cycle, r.Name)
	}
	if premise.Negated {
		cycle[len(cycle)-1] = "!" + premise.Relation.Name
	}
	cycle = append(cycle, rule.Head.Name)
	slices.Reverse(cycle)
	l.errors.Add(rule.Span.File, premise.offset, "%s depends on %s: %s", rule.Head.Name, what, strings.Join(cycle, " -> "))
}

// Progress says how far an engine is with the strata that are needed.
type Progress struct {
	Done, Total int // strata
	Facts       int // derived so far
}

// Needed returns the strata that goals depend on, each after those it reads,
// without those that are done.
func (p *Program) Needed(goals []*Relation, done func(*Stratum) bool) []*Stratum {
	wanted := make([]bool, len(p.Strata))
	for _, goal := range goals {
		wanted[goal.Stratum.ID] = true
	}
	var needed []*Stratum
	for _, s := range slices.Backward(p.Strata) {
		if wanted[s.ID] && !done(s) {
			needed = append(needed, s)
			for _, read := range s.Reads {
				wanted[read.ID] = true
			}
		}
	}
	slices.Reverse(needed)
	return needed
}
