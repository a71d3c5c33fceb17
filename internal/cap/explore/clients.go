package explore

import (
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/atomvet/atomvet/internal/cap/machine"
	"github.com/atomvet/atomvet/internal/cap/syntax"
)

const (
	// mostListed bounds the candidates of one size that are gone through in
	// full. Where there are more, they are drawn at random.
	mostListed = 1 << 21
	// scatter is a prime above mostListed. Stepping by it visits a long list in
	// an order in which any beginning is a fair sample.
	scatter = 2654435761
)

// A clientMaker makes up clients. A candidate is a list of indices into calls,
// and a layout that divides it among threads, longest first.
type clientMaker struct {
	*explorer
	calls      []machine.Call
	footprints []*footprint // of each call
	affected   map[[2]*footprint]bool
	random     *rand.Rand
}

// openProgram tries clients in the order of their number of calls. No size may
// take all that is left of the budget, so larger clients are sampled too.
func (x *explorer) openProgram() {
	var entries []*syntax.Func
	for _, f := range x.machine.Program().Funcs {
		if f.Kind == syntax.Named && f.Body != nil && !f.Has(syntax.Private) {
			entries = append(entries, f)
		}
	}
	x.skipUnreached(entries)
	c := &clientMaker{explorer: x, affected: map[[2]*footprint]bool{}, random: rand.New(rand.NewPCG(5, 6))}
	var complete bool
	if c.calls, complete = x.variants(entries); !complete {
		x.cutShort(x.open, tooManyArguments)
	}
	for _, call := range c.calls {
		c.footprints = append(c.footprints, x.reach.ofFunc(call.Func))
	}
	for size, largest := 2, x.Threads*x.Calls; size <= largest && len(c.focus()) > 0; size++ {
		share := x.States - x.spent()
		if size < largest {
			share = share * 3 / 5
		}
		if !c.trySize(size, x.spent()+share) {
			complete = false
			x.cutShort(x.open, outOfStates)
		} else if complete && x.report.Cut == "" {
			x.report.AllClientsUpTo = size
		}
		if !x.mayGoOn(x.States) {
			break
		}
	}
}

// focus lists the calls that reach something still looked for.
func (c *clientMaker) focus() (list []int) {
	for i, f := range c.footprints {
		if c.Assertions && f.asserts || slices.ContainsFunc(c.open, func(r *Result) bool { return f.claims[r.Claim] }) {
			list = append(list, i)
		}
	}
	return list
}

// trySize reports whether it got through all the clients with size calls.
func (c *clientMaker) trySize(size, end int) bool {
	layouts := layoutsOf(size, c.Threads, c.Calls)
	count := len(layouts)
	for range size {
		count = min(count*len(c.calls), mostListed+1)
	}
	candidates := c.listed(size, layouts, count)
	if count > mostListed {
		candidates = c.drawn(size, layouts)
	}
	for picks, layout := range candidates {
		if c.charge(4 * size); !c.mayGoOn(end) {
			return false
		}
		if c.secondWithoutFirst(picks) || !c.connected(picks) {
			continue
		}
		reaches := func(claim *syntax.Claim) bool {
			return slices.ContainsFunc(picks, func(i int) bool { return c.footprints[i].claims[claim] })
		}
		results := c.among(reaches)
		if len(results) > 0 || c.Assertions && slices.ContainsFunc(picks, func(i int) bool { return c.footprints[i].asserts }) {
			open := len(c.open)
			c.charge(workPerState + 4*open)
			c.try(c.client(picks, layout), results, max(c.States/20, min(c.States, 2000)), c.Assertions)
			if len(c.open) < open && len(c.focus()) == 0 {
				break
			}
		}
	}
	return true
}

// layoutsOf lists the ways to divide size calls among two or more threads.
func layoutsOf(size, threads, longest int) (layouts [][]int) {
	const mostLayouts = 1000
	var extend func(layout []int, left int)
	extend = func(layout []int, left int) {
		if left == 0 && len(layout) > 1 {
			layouts = append(layouts, slices.Clone(layout))
		}
		limit := longest
		if len(layout) > 0 {
			limit = layout[len(layout)-1]
		}
		for length := min(limit, left); length > 0 && length*(threads-len(layout)) >= left && len(layouts) < mostLayouts; length-- {
			extend(append(layout, length), left-length)
		}
	}
	extend(nil, size)
	return layouts
}

// listed yields every candidate whose threads of equal length are in order.
func (c *clientMaker) listed(size int, layouts [][]int, count int) iter.Seq2[[]int, []int] {
	return func(yield func([]int, []int) bool) {
		picks, stride := make([]int, size), int64(1)
		if count > 100 {
			stride = scatter
		}
		for i := range int64(count) {
			number := int(i * stride % int64(count))
			for j := range picks {
				picks[j], number = number%len(c.calls), number/len(c.calls)
			}
			if inOrder(picks, layouts[number]) && !yield(picks, layouts[number]) {
				return
			}
		}
	}
}

func inOrder(picks, layout []int) bool {
	for i, length := range layout[:len(layout)-1] {
		if length == layout[i+1] && slices.Compare(picks[:length], picks[length:2*length]) > 0 {
			return false
		}
		picks = picks[length:]
	}
	return true
}

// drawn yields random candidates for ever, each grown from a call in focus.
func (c *clientMaker) drawn(size int, layouts [][]int) iter.Seq2[[]int, []int] {
	return func(yield func([]int, []int) bool) {
		picks, focus, open := make([]int, size), c.focus(), len(c.open)
		for len(focus) > 0 {
			picks[0] = focus[c.random.IntN(len(focus))]
			for i := 1; i < size; i++ {
				picks[i] = c.neighbour(picks[c.random.IntN(i)])
			}
			c.random.Shuffle(size, func(i, j int) { picks[i], picks[j] = picks[j], picks[i] })
			if !yield(picks, layouts[c.random.IntN(len(layouts))]) {
				return
			}
			if open != len(c.open) {
				focus, open = c.focus(), len(c.open)
			}
		}
	}
}

// neighbour draws a call that affects another, or else returns that one.
func (c *clientMaker) neighbour(of int) int {
	for range min(len(c.calls), 1000) {
		c.charge(8)
		if i := c.random.IntN(len(c.calls)); c.affects(i, of) {
			return i
		}
	}
	return of
}

func (c *clientMaker) affects(i, j int) bool {
	pair := [2]*footprint{c.footprints[i], c.footprints[j]}
	answer, known := c.affected[pair]
	if !known {
		answer = pair[0] == pair[1] || pair[0].affects(pair[1])
		c.affected[pair] = answer
		c.charge(16 + len(pair[0].writes))
	}
	return answer
}

// connected reports whether the calls cannot be split into two groups that do
// not affect each other. If they can, each group is a smaller client.
func (c *clientMaker) connected(picks []int) bool {
	order, joined := append(make([]int, 0, 16), picks...), 1
	for next := 0; next < joined; next++ {
		for i := joined; i < len(order); i++ {
			if c.affects(order[next], order[i]) {
				order[i], order[joined] = order[joined], order[i]
				joined++
			}
		}
	}
	return joined == len(order)
}

// secondWithoutFirst reports whether a candidate is another one with its objects renamed.
func (c *clientMaker) secondWithoutFirst(picks []int) bool {
	var used [3]bool
	for _, i := range picks {
		for _, argument := range c.calls[i].Args {
			used[argument.Object] = true
		}
	}
	return used[2] && !used[1]
}

func (c *clientMaker) client(picks, layout []int) machine.Client {
	calls := make([]machine.Call, len(picks))
	for i, pick := range picks {
		calls[i] = c.calls[pick]
	}
	client := make(machine.Client, len(layout))
	for i, length := range layout {
		client[i], calls = calls[:length], calls[length:]
	}
	return client
}
