package page

import (
	"fmt"

	"github.com/atomvet/atomvet/internal/proof"
)

// A node is a step of a derivation, with its premises below it. A derived fact
// that is needed again is a node that only refers to the first.
type node struct {
	*proof.Step
	Anchor   string
	Again    bool
	Children []*node
}

// unfold returns a tree for each root of a proof, whose depth is bounded.
func unfold(p *proof.Proof, prefix string) (roots []*node) {
	seen := map[int]bool{}
	var visit func(id int) *node
	visit = func(id int) *node {
		n := &node{Step: &p.Steps[id], Anchor: fmt.Sprintf("%s-s%d", prefix, id), Again: seen[id]}
		if seen[id] = true; !n.Again {
			for _, premise := range n.Premises {
				n.Children = append(n.Children, visit(premise))
			}
		}
		return n
	}
	for _, root := range p.Roots {
		roots = append(roots, visit(root))
	}
	return roots
}

// Unfolds reports whether a rule stands behind the fact.
func (n *node) Unfolds() bool { return n.Origin == proof.Derived || n.Origin == proof.Aggregated }
