package indexed

import (
	"context"
	"runtime"
	"slices"
	"time"

	"github.com/atomvet/atomvet/internal/datalog/program"
)

// Below this many input values, waking a second goroutine costs more than it saves.
const parallelFrom = 1 << 14

const progressEvery = 100 * time.Millisecond

// Require evaluates what goals depend on and the model still lacks. It calls
// report, if not nil, now and then and from the caller's goroutine.
func (m *Model) Require(ctx context.Context, goals []*program.Relation, report func(program.Progress)) error {
	strata := m.program.Needed(goals, func(s *program.Stratum) bool { return m.done[s.ID] })
	if len(strata) == 0 {
		return nil
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	agenda := newAgenda(m, strata)
	finished := make(chan *program.Stratum)
	ticker := time.NewTicker(progressEvery)
	defer ticker.Stop()
	workers := m.workers()
	for agenda.running > 0 || len(agenda.ready) > 0 && ctx.Err() == nil {
		for agenda.running < workers && len(agenda.ready) > 0 && ctx.Err() == nil {
			go func(s *program.Stratum) {
				if err := m.evaluate(ctx, s); err != nil {
					cancel(err)
					s = nil
				}
				finished <- s
			}(agenda.take())
		}
		if agenda.running == 0 {
			break
		}
		select {
		case s := <-finished:
			agenda.finish(s)
		case <-ticker.C:
			if report != nil {
				report(program.Progress{Done: agenda.finished, Total: len(strata), Facts: int(m.derived.Load())})
			}
		}
	}
	return context.Cause(ctx)
}

func (m *Model) workers() int {
	size := 0
	for _, r := range m.program.Relations {
		size += len(m.input[r.ID])
		for _, stated := range r.Stated {
			size += len(stated.Values)
		}
	}
	if size < parallelFrom {
		return 1
	}
	return runtime.GOMAXPROCS(0)
}

// An agenda hands out strata once those that they read are done.
type agenda struct {
	model             *Model
	ready             []*program.Stratum   // in the order of the program
	waitsFor          []int                // by stratum: the unfinished strata that it reads
	readers           [][]*program.Stratum // by stratum
	pending           []int                // by stratum: its unfinished readers
	running, finished int
}

func newAgenda(m *Model, strata []*program.Stratum) *agenda {
	n := len(m.done)
	a := &agenda{model: m, waitsFor: make([]int, n), readers: make([][]*program.Stratum, n), pending: make([]int, n)}
	for _, s := range strata {
		for _, read := range s.Reads {
			a.pending[read.ID]++
			if !m.done[read.ID] {
				a.waitsFor[s.ID]++
				a.readers[read.ID] = append(a.readers[read.ID], s)
			}
		}
		if a.waitsFor[s.ID] == 0 {
			a.ready = append(a.ready, s)
		}
	}
	return a
}

func (a *agenda) take() *program.Stratum {
	s := a.ready[0]
	a.ready = a.ready[1:]
	a.running++
	return s
}

// finish takes nil for a stratum that failed.
func (a *agenda) finish(s *program.Stratum) {
	if a.running--; s == nil {
		return
	}
	a.finished++
	a.model.done[s.ID] = true
	for _, reader := range a.readers[s.ID] {
		if a.waitsFor[reader.ID]--; a.waitsFor[reader.ID] == 0 {
			i, _ := slices.BinarySearchFunc(a.ready, reader, func(x, y *program.Stratum) int { return x.ID - y.ID })
			a.ready = slices.Insert(a.ready, i, reader)
		}
	}
	for _, read := range s.Reads {
		if a.pending[read.ID]--; a.pending[read.ID] == 0 {
			for _, r := range read.Relations {
				a.model.relations[r.ID].DropIndexes()
			}
		}
	}
}
