package explore

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/cap/machine"
	"github.com/atomvet/atomvet/internal/cap/syntax"
)

// A Trace is one run, in words.
type Trace struct {
	Client machine.Client
	// Schedule has an entry for each step, as [Run] reads them: a thread's name,
	// and after a colon true or false if the step had a choice.
	Schedule []string
	Threads  []string // the names of those that started, by number
	Steps    []Step   // nil unless they were asked for

	Ended   bool         // every thread came to its end
	Halt    machine.Halt // or one went wrong, or met a limit
	Stops   []Step       // the step that halted, or in a deadlock those that are blocked
	Outcome []machine.Binding
}

// A Step is one line of a [Trace].
type Step struct {
	Thread int32
	At     facts.Span // may be nowhere
	Text   string
}

// RunOptions describe one run.
type RunOptions struct {
	Client machine.Client
	// Schedule gives the first steps. Seed decides the rest.
	Schedule []string
	Seed     uint64
	MaxSteps int
	Steps    bool // fill in Trace.Steps
}

// workPerStep is the private work that counts as one step more.
const workPerStep = 256

// Run runs a program once. It stops early at MaxSteps or if ctx is cancelled.
// The error is about the size of the program, or about the schedule.
func Run(ctx context.Context, program *syntax.Program, options RunOptions) (*Trace, error) {
	m, err := machine.New(program, machine.Limits{Depth: 100_000, Forks: 1000})
	if err != nil {
		return nil, err
	}
	m.Load(options.Client)
	p := newPlayer(m, options.Client, options.Steps)
	for i, entry := range options.Schedule {
		move, err := p.parseMove(entry)
		if err != nil {
			return nil, fmt.Errorf("step %d of the schedule, %q: %w", i+1, entry, err)
		}
		p.step(move)
	}
	random := rand.New(rand.NewPCG(options.Seed, 0))
	var moves []machine.Move
	for p.Halt.Reason == machine.Running && len(p.Schedule)+m.Work/workPerStep < options.MaxSteps && ctx.Err() == nil {
		if moves = m.Moves(&p.state, moves[:0]); len(moves) == 0 {
			break
		}
		p.step(moves[random.IntN(len(moves))])
	}
	return p.finish(), nil
}

// A player makes moves and writes them down.
type player struct {
	Trace
	machine   *machine.Machine
	state     machine.State
	describer *machine.Describer
	collectAt int // the size of memory at which garbage is next dropped
}

func newPlayer(m *machine.Machine, client machine.Client, steps bool) *player {
	p := &player{Trace: Trace{Client: client, Schedule: []string{}}, machine: m, collectAt: 1 << 16}
	m.Record = steps
	m.Start(&p.state)
	return p
}

func (p *player) step(move machine.Move) {
	m := p.machine
	entry := m.ThreadName(move.Thread)
	if m.Choices(&p.state, move.Thread) > 1 {
		entry += ":" + strconv.FormatBool(move.Choice == 0)
	}
	p.Schedule = append(p.Schedule, entry)
	step := Step{move.Thread, spanOf(m.Next(&p.state.Threads[move.Thread])), "computes"}
	if p.Halt = m.Step(&p.state, move); p.Halt.Reason != machine.Running {
		step.Text = p.Halt.Reason.String()
		p.Stops = []Step{step}
	}
	if !m.Record {
		// Objects are named by address, so a described run keeps its garbage.
		if p.state.Size() > p.collectAt {
			m.Decode(&p.state, m.Encode(&p.state))
			p.collectAt = max(p.collectAt, 2*p.state.Size())
		}
		return
	}
	// The client's objects have their names once the setup has made them.
	if p.describer == nil || move.Thread == 0 {
		p.describer = m.Describer(&p.state)
	}
	for _, event := range m.Events {
		if text := p.describer.Event(event); text != "" {
			step.Text = text
			break
		}
	}
	p.Steps = append(p.Steps, step)
}

func spanOf(n syntax.Node) facts.Span {
	if n == nil {
		return facts.Span{}
	}
	return n.Span()
}

func (p *player) finish() *Trace {
	m := p.machine
	m.Record = false
	p.Ended, p.Outcome = p.state.Ended(), m.Describer(&p.state).Outcome()
	deadlocked := p.Halt.Reason == machine.Running && len(m.Moves(&p.state, nil)) == 0
	for i := range int32(len(p.state.Threads)) {
		p.Threads = append(p.Threads, m.ThreadName(i))
		if t := &p.state.Threads[i]; deadlocked && !t.Ended() {
			p.Stops = append(p.Stops, Step{i, spanOf(m.Next(t)), "waits for " + machine.Subject(m.Next(t))})
		}
	}
	return &p.Trace
}

// parseMove reads an entry of a schedule. A thread may also be given by its number.
func (p *player) parseMove(entry string) (machine.Move, error) {
	if p.Halt.Reason != machine.Running || p.state.Ended() {
		return machine.Move{}, fmt.Errorf("the run is over after %d steps", len(p.Schedule))
	}
	name, choice, chosen := strings.Cut(strings.TrimSpace(entry), ":")
	var ready []string
	move := machine.Move{Thread: -1}
	for i := range int32(len(p.state.Threads)) {
		if p.machine.Choices(&p.state, i) == 0 {
			continue
		}
		ready = append(ready, p.machine.ThreadName(i))
		if name == ready[len(ready)-1] || name == strconv.Itoa(int(i)) {
			move.Thread = i
		}
	}
	switch {
	case len(ready) == 0:
		return move, fmt.Errorf("the run is deadlocked after %d steps", len(p.Schedule))
	case move.Thread < 0:
		return move, fmt.Errorf("no such thread can step here; those that can are %s", strings.Join(ready, ", "))
	case !chosen:
		return move, nil
	case p.machine.Choices(&p.state, move.Thread) == 1:
		return move, fmt.Errorf("this step has no choice; write %s", name)
	}
	if move.Choice = int32(slices.Index([]string{"true", "false"}, choice)); move.Choice < 0 {
		return move, fmt.Errorf("the choice is %[1]s:true or %[1]s:false", name)
	}
	return move, nil
}
