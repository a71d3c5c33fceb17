package flow

import "slices"

// An adjacency lists the neighbours of each vertex, end to end.
type adjacency struct{ starts, neighbours []int32 }

// reverse fills a with the predecessors in a graph whose vertex 0 stands for none.
func (a *adjacency) reverse(vertices int, successors func(int32) [2]int32) {
	a.starts = zeroed(a.starts, vertices+2)
	for v := range int32(vertices) {
		for _, next := range successors(v) {
			a.starts[next+2]++
		}
	}
	for v := 2; v < len(a.starts); v++ {
		a.starts[v] += a.starts[v-1]
	}
	a.neighbours = zeroed(a.neighbours, 2*vertices)
	for v := range int32(vertices) {
		for _, next := range successors(v) {
			a.neighbours[a.starts[next+1]] = v
			a.starts[next+1]++
		}
	}
}

func (a *adjacency) of(v int32) []int32 { return a.neighbours[a.starts[v]:a.starts[v+1]] }

// zeroed returns n zero values, in buffer if they fit.
func zeroed[T any](buffer []T, n int) []T {
	buffer = slices.Grow(buffer[:0], n)[:n]
	clear(buffer)
	return buffer
}

// roomy doubles a full buffer. For one huge function, append's own growth would
// copy it five times over.
func roomy[T any](buffer []T) []T {
	if len(buffer) < cap(buffer) {
		return buffer
	}
	return slices.Grow(buffer, len(buffer))
}

// emptied returns an empty map. A large one is not reused, since clearing it
// would cost every small function after it.
func emptied[M ~map[K]V, K comparable, V any](m M) M {
	if m == nil || len(m) > 256 {
		return M{}
	}
	clear(m)
	return m
}
