package flow

import (
	"slices"

	"github.com/atomvet/atomvet/facts"
)

// A tail is the nodes that run last before a loop's head on one way in, last first.
type tail []int32

// rotateLoops moves a read that every way into a loop ends with to the start of
// the loop. So
//
//	old = v; while (!CAS(v, old, old + 1)) old = v;
//
// has one read of v, at the first of the two, and carries nothing round.
func (b *Body) rotateLoops() {
	var uses []int32
	type rotation struct {
		head   int32
		tails  []tail
		length int
	}
	var rotations []rotation
	for head := range int32(len(b.nodes)) {
		if b.nodes[head].kind != loopNode {
			continue
		}
		if uses == nil {
			b.flags.predecessors.reverse(len(b.nodes), func(n int32) [2]int32 { return b.nodes[n].next })
			uses = b.countUses()
		}
		tails := b.tailsInto(head, nil)
		if length := b.commonRead(tails, uses); length > 0 {
			rotations = append(rotations, rotation{head, tails, length})
		}
	}
	for _, r := range rotations {
		b.sink(r.head, r.tails, r.length)
	}
}

// countUses counts, for each variable, the nodes that use or set it.
func (b *Body) countUses() []int32 {
	uses := make([]int32, len(b.variables))
	for i := range b.nodes {
		uses[b.nodes[i].result]++
		for _, o := range b.operandsOf(&b.nodes[i]) {
			uses[max(o, 0)]++
		}
	}
	return uses
}

// maxTail bounds the nodes that are compared.
const maxTail = 8

func (b *Body) tailsInto(label int32, tails []tail) []tail {
	for _, n := range b.flags.predecessors.of(label) {
		if b.nodes[n].kind == labelNode {
			tails = b.tailsInto(n, tails)
			continue
		}
		var t tail
		for len(t) < maxTail && isMovable(&b.nodes[n]) {
			if b.nodes[n].kind != labelNode {
				t = append(t, n)
			}
			if len(b.flags.predecessors.of(n)) != 1 {
				break
			}
			n = b.flags.predecessors.of(n)[0]
		}
		tails = append(tails, t)
	}
	return tails
}

func isMovable(n *node) bool {
	switch n.kind {
	case labelNode, setNode, operationNode, peekNode:
		return true
	case accessNode:
		kind := facts.AccessKind(n.word)
		return kind == facts.Read || kind == facts.AtomicRead || kind == facts.Link
	}
	return false
}

// commonRead returns the length of the shortest ending that the tails share and
// that has a read, or 0.
func (b *Body) commonRead(tails []tail, uses []int32) (length int) {
	if len(tails) < 2 {
		return 0
	}
	for i, t := range tails[1:] {
		shared := b.sharedRead(tails[0], t, uses)
		if i > 0 && shared != length {
			return 0
		}
		length = shared
	}
	return length
}

// sharedRead compares two tails. They may differ in variables that are set and used once, within them.
func (b *Body) sharedRead(one, other tail, uses []int32) int {
	var owed [][2]Operand
	reads := false
	for i := range min(len(one), len(other)) {
		x, y := &b.nodes[one[i]], &b.nodes[other[i]]
		if x.kind != y.kind || x.word != y.word || x.entity != y.entity || x.tag != y.tag || x.count != y.count {
			return 0
		}
		if at := slices.Index(owed, [2]Operand{x.result, y.result}); at >= 0 {
			owed = slices.Delete(owed, at, at+1)
		} else if x.result != y.result {
			return 0
		}
		for k, left := range b.operandsOf(x) {
			if right := b.operandsOf(y)[k]; left != right {
				if left <= 0 || right <= 0 || uses[left] != 2 || uses[right] != 2 {
					return 0
				}
				owed = append(owed, [2]Operand{left, right})
			}
		}
		if reads = reads || x.kind == accessNode; reads && len(owed) == 0 {
			return i + 1
		}
	}
	return 0
}

// sink puts the first tail after the head, and has all of them jump to the head instead.
func (b *Body) sink(head int32, tails []tail, length int) {
	for _, n := range tails[0][:length] {
		moved := b.nodes[n]
		moved.next[0], moved.position = b.nodes[head].next[0], b.nodes[head].position
		b.nodes = append(b.nodes, moved)
		b.nodes[head].next[0] = int32(len(b.nodes) - 1)
	}
	for _, t := range tails {
		for _, n := range t[:length] {
			b.nodes[n] = node{next: b.nodes[n].next, position: b.nodes[n].position}
		}
	}
}
