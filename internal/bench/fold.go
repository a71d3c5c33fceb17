package bench

import (
	"fmt"
	"strings"
)

// FoldRules give each node of a syntax tree an atomicity from those of its parts.
const FoldRules = `Decl leaf(Node, Atomicity).
Decl sequence(Node, First, Second).
Decl call(Node, Body).
Decl then(First, Second, Both).
Decl atomicity(Node, Atomicity).

atomicity(Node, A) :- leaf(Node, A).
atomicity(Node, A) :- call(Node, Body), atomicity(Body, A).
atomicity(Node, C) :- sequence(Node, First, Second), atomicity(First, A), atomicity(Second, B), then(A, B, C).
`

// FoldNodes is the size of each function in [FoldFacts].
const FoldNodes = 41

// FoldFacts returns the trees of functions that are called in chains of ten, in
// a text that Mangle and gringo both read.
func FoldFacts(functions int) string {
	var text strings.Builder
	// Both-mover, left-mover, right-mover, atomic and compound are 0 to 4.
	for first, row := range []string{"01234", "11444", "23234", "33444", "44444"} {
		for second, both := range row {
			fmt.Fprintf(&text, "then(%d,%d,%c).\n", first, second, both)
		}
	}
	for function := range functions {
		// Node k has the parts 2k and 2k+1, so the body is node 1.
		base := function * FoldNodes
		for k := 1; k <= FoldNodes; k++ {
			switch node := base + k; {
			case 2*k < FoldNodes:
				fmt.Fprintf(&text, "sequence(%d,%d,%d).\n", node, base+2*k, base+2*k+1)
			case k == FoldNodes && function%10 != 0:
				fmt.Fprintf(&text, "call(%d,%d).\n", node, base-FoldNodes+1)
			case node%53 < 3:
				fmt.Fprintf(&text, "leaf(%d,%d).\n", node, 1+node%53)
			default:
				fmt.Fprintf(&text, "leaf(%d,0).\n", node)
			}
		}
	}
	return text.String()
}
