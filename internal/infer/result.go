package infer

import (
	"cmp"
	"slices"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/result"
	"github.com/atomvet/atomvet/internal/source"
)

// A Result is the JSON of a check with what inference adds. Its keys can never
// change. Its positions are those of the source before any edit.
type Result struct {
	*result.Result // filled in only by a caller that wants it

	Annotations []Annotation `json:"annotations"`
	Suggestions []Suggestion `json:"suggestions"`
	NearMisses  []NearMiss   `json:"near_misses"`
	Splits      []Split      `json:"splits"`

	Edits []Edit `json:"-"`
}

// New returns an empty result, none of whose lists is nil.
func New(profile string) *Result {
	return &Result{result.New(profile), []Annotation{}, []Suggestion{}, []NearMiss{}, []Split{}, nil}
}

// An Edit is all the changes to one file.
type Edit struct {
	File       *facts.File
	Insertions []source.Insertion // in order
}

// A Kind is the keyword of an annotation. The movers' names are kinds too.
type Kind string

// The kinds.
const (
	GuardedBy      Kind = "guarded_by"
	WriteGuardedBy Kind = "write_guarded_by"
	Requires       Kind = "requires"
	Atomic         Kind = "atomic"
	BothMover      Kind = "both-mover"
	Pure           Kind = "pure"
	Unstable       Kind = "unstable"
)

// An Annotation is something that the source could say of a variable, a
// function or a run of statements, which is where it is located.
type Annotation struct {
	Kind    Kind   `json:"kind"`
	Lock    string `json:"lock,omitempty"`
	Subject string `json:"subject"` // the variable or function
	result.Location
	// Abstract is true of a claim that rests on a pure block or an unstable variable.
	Abstract bool `json:"abstract,omitempty"`
	// Unwritable is true if the language has no way to say it there.
	Unwritable bool `json:"unwritable,omitempty"`

	block      *pureBlock // for Pure on statements
	lockField  string     // the lock of a guard with its struct's name, if it is a field
	sequential bool       // it is a claim on a function that uses no lock and no atomic access
}

// Text returns the annotation as CAP spells it.
func (a Annotation) Text() string {
	if a.Lock == "" {
		return string(a.Kind)
	}
	return string(a.Kind) + " " + a.Lock
}

func (a Annotation) weakens() bool { return a.Kind == Unstable || a.block != nil }

// An identity tells annotations apart across drafts.
type identity struct {
	at   facts.Span
	kind Kind
	lock string
}

func (a Annotation) identity() identity { return identity{a.Span, a.Kind, a.Lock} }

func (a Annotation) compare(b Annotation) int {
	return cmp.Or(a.Compare(b.Location), cmp.Compare(a.Kind.order(), b.Kind.order()), cmp.Compare(a.Lock, b.Lock))
}

// order is that in which the annotations of one declaration are written.
func (k Kind) order() int {
	return slices.Index([]Kind{Pure, Unstable, Requires, GuardedBy, WriteGuardedBy}, k)
}

// A Suggestion is a weakening that alone would make some functions atomic.
type Suggestion struct {
	Annotation
	Functions []string `json:"functions"`
	GivesUp   string   `json:"gives_up"`
	Assumed   bool     `json:"assumed"` // it is among the edits
}

// A NearMiss is a variable whose accesses mostly hold one lock.
type NearMiss struct {
	Variable string `json:"variable"`
	result.Location
	Lock   string  `json:"lock"`
	Extent string  `json:"extent"` // what is counted: accesses or writes
	Held   int     `json:"held"`
	Total  int     `json:"total"`
	Misses []Stray `json:"misses"`
}

// A Stray is an access that lacks the lock of a near miss.
type Stray struct {
	Function string `json:"function"`
	result.Location
	Reason string `json:"reason"` // not-held, held-shared, sometimes-held, alone or unused
}

// A Split divides a compound function into the fewest atomic blocks.
type Split struct {
	Function string `json:"function"`
	result.Location
	Blocks []Block `json:"blocks"`
	Gaps   []Gap   `json:"gaps"`

	sequential bool
}

// A Block is located at its first step.
type Block struct {
	result.Location
	// Lines are ranges, both ends included. Where paths part, there may be several.
	Lines [][2]int `json:"lines"`
}

// A Gap is where other threads get in.
type Gap struct {
	result.Location
	Kind GapKind `json:"kind"`
	// Block, counted from 1, is the one that starts here. It is 0 for a call.
	Block int `json:"block"`
}

// A GapKind says how a gap lies to the source that it is located at.
type GapKind string

// The kinds of gap.
const (
	Before     GapKind = "before"
	InUpdate   GapKind = "in-update" // between the read and the write of x++
	InWait     GapKind = "in-wait"
	InCall     GapKind = "in-call"
	EveryRound GapKind = "every-round" // before it, when its loop comes round
)

// Add takes in the result of another program. Call [Result.Sort] after the last.
func (r *Result) Add(other *Result) {
	r.Result.Add(other.Result)
	r.Annotations = append(r.Annotations, other.Annotations...)
	r.Suggestions = append(r.Suggestions, other.Suggestions...)
	r.NearMisses = append(r.NearMisses, other.NearMisses...)
	r.Splits = append(r.Splits, other.Splits...)
	r.Edits = append(r.Edits, other.Edits...)
}

// Sort puts the lists in source order.
func (r *Result) Sort() {
	r.Result.Sort()
	slices.SortStableFunc(r.Annotations, Annotation.compare)
	slices.SortStableFunc(r.Suggestions, func(a, b Suggestion) int { return a.compare(b.Annotation) })
	slices.SortStableFunc(r.NearMisses, func(a, b NearMiss) int { return a.Compare(b.Location) })
	slices.SortStableFunc(r.Splits, func(a, b Split) int { return a.Compare(b.Location) })
	slices.SortStableFunc(r.Edits, func(a, b Edit) int { return cmp.Compare(a.File.Name, b.File.Name) })
	// A file can be named on the command line and be found in a folder as well.
	r.Edits = slices.CompactFunc(r.Edits, func(a, b Edit) bool { return a.File.Name == b.File.Name })
}
