package indexed

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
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
	if m.inputSize() >= parallelFrom {
		return m.inParallel(ctx, strata, runtime.GOMAXPROCS(0), report)
	}
	for _, s := range strata {
		if err := m.evaluate(ctx, s); err != nil {
			return err
		}
		m.done[s.ID] = true
	}
	return context.Cause(ctx)
}

// A crash carries a worker's panic to the goroutine that may recover from it.
type crash struct{ error }

func (m *Model) inParallel(ctx context.Context, strata []*program.Stratum, workers int, report func(program.Progress)) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	finished := make(chan *program.Stratum)
	work := func(s *program.Stratum) {
		defer func() {
			if cause := recover(); cause != nil {
				cancel(crash{fmt.Errorf("%v\n\n%s", cause, debug.Stack())})
				finished <- nil
			}
		}()
		if err := m.evaluate(ctx, s); err != nil {
			cancel(err)
			s = nil
		}
		finished <- s
	}
	ticker := time.NewTicker(progressEvery)
	defer ticker.Stop()
	for agenda := newAgenda(m, strata); ; {
		for agenda.running < workers && len(agenda.ready) > 0 && ctx.Err() == nil {
			go work(agenda.take())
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
	if c, crashed := errors.AsType[crash](context.Cause(ctx)); crashed {
		panic(c.error)
	}
	return context.Cause(ctx)
}

func (m *Model) inputSize() int {
	size := 0
	for _, r := range m.program.Relations {
		size += len(m.input[r.ID])
		for _, stated := range r.Stated {
			size += len(stated.Values)
		}
	}
	return size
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
