package refute

import (
	"github.com/atomvet/atomvet/internal/cap/explore"
	"github.com/atomvet/atomvet/internal/cap/machine"
	"github.com/atomvet/atomvet/internal/cap/syntax"
	"github.com/atomvet/atomvet/internal/result"
)

// An Ending says how a run stopped.
type Ending string

// The endings.
const (
	Ended           Ending = "ended"
	FailedAssertion Ending = "failed-assertion"
	WentWrong       Ending = "went-wrong"
	Deadlock        Ending = "deadlock"
	Unfinished      Ending = "unfinished" // at a limit
)

// A Run is the JSON of one run.
type Run struct {
	Client   string   `json:"client,omitempty"`
	Schedule []string `json:"schedule"`
	Steps    []Step   `json:"steps,omitempty"`
	Ending   Ending   `json:"ending"`
	// Stops are the step that went wrong, or those that are blocked.
	Stops   []Step            `json:"stops"`
	Outcome []machine.Binding `json:"outcome"`

	// Differences are from the nearest outcome of an uninterrupted run, unless
	// there is NoSerialRun that ends.
	Differences []Difference `json:"differences,omitempty"`
	NoSerialRun bool         `json:"no_serial_run,omitempty"`

	files    []string
	headings []string // of the threads, by number
}

// A Step is what one thread did.
type Step struct {
	Thread string `json:"thread"`
	result.Location
	Text string `json:"text"`

	column int32
}

// A Difference is one part of two outcomes. A value that one lacks is "".
type Difference struct {
	Name   string `json:"name"`
	Value  string `json:"value"`
	Serial string `json:"serial"`
}

// NewRun converts a trace of a program.
func NewRun(program *syntax.Program, trace *explore.Trace) *Run {
	run := &Run{Client: trace.Client.String(), Schedule: trace.Schedule, Outcome: append([]machine.Binding{}, trace.Outcome...)}
	convert := func(steps []explore.Step) []Step {
		converted := make([]Step, len(steps))
		for i, s := range steps {
			converted[i] = Step{trace.Threads[s.Thread], result.At(s.At), s.Text, s.Thread}
		}
		return converted
	}
	run.Steps, run.Stops = convert(trace.Steps), convert(trace.Stops)
	switch reason := trace.Halt.Reason; {
	case trace.Ended:
		run.Ending = Ended
	case reason == machine.FailedAssertion:
		run.Ending = FailedAssertion
	case reason.IsLimit() || len(trace.Stops) == 0:
		run.Ending = Unfinished
	case reason != machine.Running:
		run.Ending = WentWrong
	default:
		run.Ending = Deadlock
	}
	for _, file := range program.Files {
		run.files = append(run.files, file.Name)
	}
	run.headings = headings(program, trace)
	return run
}

// headings names the threads. The client's follow the setup and the program's own.
func headings(program *syntax.Program, trace *explore.Trace) []string {
	firstOfClient := 1
	for _, f := range program.Funcs {
		if f.Kind == syntax.Thread || f == program.Main {
			firstOfClient++
		}
	}
	list := make([]string, len(trace.Threads))
	for i, name := range trace.Threads {
		if list[i] = name; i >= firstOfClient {
			list[i] = "thread " + name
		}
		if own := i - firstOfClient; own >= 0 && own < len(trace.Client) {
			list[i] += ": " + trace.Client[own:own+1].String()
		}
	}
	return list
}

func differences(outcome, serial []machine.Binding) (list []Difference) {
	// One thread may make the same call twice, so names repeat.
	unmatched := map[string][]string{}
	for _, b := range serial {
		unmatched[b.Name] = append(unmatched[b.Name], b.Value)
	}
	next := func(name string) (value string, found bool) {
		if found = len(unmatched[name]) > 0; found {
			value, unmatched[name] = unmatched[name][0], unmatched[name][1:]
		}
		return value, found
	}
	for _, b := range outcome {
		if other, _ := next(b.Name); other != b.Value {
			list = append(list, Difference{b.Name, b.Value, other})
		}
	}
	for _, b := range serial {
		if other, found := next(b.Name); found {
			list = append(list, Difference{Name: b.Name, Serial: other})
		}
	}
	return list
}
