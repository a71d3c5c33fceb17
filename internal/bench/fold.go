package bench

import "github.com/atomvet/atomvet/facts"

// foldRules give each node of a syntax tree an atomicity from those of its parts.
const foldRules = `Decl leaf(Node, Atomicity).
Decl sequence(Node, First, Second).
Decl call(Node, Body).
Decl then(First, Second, Both).
Decl atomicity(Node, Atomicity).

atomicity(Node, A) :- leaf(Node, A).
atomicity(Node, A) :- call(Node, Body), atomicity(Body, A).
atomicity(Node, C) :- sequence(Node, First, Second), atomicity(First, A), atomicity(Second, B), then(A, B, C).
`

// FoldNodes is the size of each function in [FoldWorkload].
const FoldNodes = 41

// foldFacts returns the trees of functions that are called in chains of ten.
func foldFacts(functions int) map[string][]facts.Value {
	var then, sequence, call, leaf []facts.Value
	// Both-mover, left-mover, right-mover, atomic and compound are 0 to 4.
	for first, row := range []string{"01234", "11444", "23234", "33444", "44444"} {
		for second, both := range row {
			then = append(then, facts.Value(first), facts.Value(second), facts.Value(both-'0'))
		}
	}
	for function := range facts.Value(functions) {
		// Node k has the parts 2k and 2k+1, so the body is node 1.
		base := function * FoldNodes
		for k := facts.Value(1); k <= FoldNodes; k++ {
			switch node := base + k; {
			case 2*k < FoldNodes:
				sequence = append(sequence, node, base+2*k, base+2*k+1)
			case k == FoldNodes && function%10 != 0:
				call = append(call, node, base-FoldNodes+1)
			case node%53 < 3:
				leaf = append(leaf, node, 1+node%53)
			default:
				leaf = append(leaf, node, 0)
			}
		}
	}
	return map[string][]facts.Value{"then": then, "sequence": sequence, "call": call, "leaf": leaf}
}
