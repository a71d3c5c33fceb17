package explain

import (
	"slices"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/datalog"
	"github.com/atomvet/atomvet/internal/proof"
	"github.com/atomvet/atomvet/internal/result"
)

// A Subject is the kind of thing that an explanation is about.
type Subject string

// The subjects.
const (
	OfClaim    Subject = "claim"
	OfFunction Subject = "function"
	OfLine     Subject = "line"
	OfVariable Subject = "variable"
)

// An Explanation answers one question. It marshals to the JSON that the command
// prints, so its keys can never change.
type Explanation struct {
	Subject  Subject `json:"subject"`
	Function string  `json:"function,omitempty"`
	result.Location
	// Message is a headline that stands alone, and Summary the argument in a sentence or two.
	Message  string         `json:"message"`
	Summary  string         `json:"summary,omitempty"`
	Verdict  result.Verdict `json:"verdict,omitempty"`
	Abstract bool           `json:"abstract,omitempty"`

	Path     []Step           `json:"path,omitempty"`    // of what fails
	Listing  []Line           `json:"listing,omitempty"` // of what holds
	Sections []Section        `json:"sections"`
	Help     []string         `json:"help,omitempty"`
	Findings []result.Finding `json:"findings,omitempty"` // at steps of the code that is explained
	Proof    *proof.Proof     `json:"proof,omitempty"`

	// Facts are what is explained, to make a Proof of.
	Facts []datalog.Fact `json:"-"`
}

// A Step is one step of a path, or a stretch of it that is left out.
type Step struct {
	result.Location
	Function string      `json:"function"`
	Depth    int         `json:"depth"` // the number of calls that it is in
	Mover    string      `json:"mover,omitempty"`
	Role     result.Role `json:"role,omitempty"`
	Message  string      `json:"message"`
	// Omitted is the number of both-movers or calls that this stands for, or 0.
	Omitted int `json:"omitted,omitempty"`
}

// LeftOut stands in place of a mover for a step that no path that counts passes.
const LeftOut = "left-out"

// A Line is a line of source with its margin.
type Line struct {
	File   string   `json:"file"`
	Line   int      `json:"line"`
	Text   string   `json:"text"`
	Movers []string `json:"movers"`          // of its steps in order, without repeats in a row
	Marks  []string `json:"marks,omitempty"` // such as "commit"
}

// A Topic says what the notes of a section are about.
type Topic string

// The topics.
const (
	Causes      Topic = "causes"
	Causal      Topic = "causal"
	Purity      Topic = "purity"
	Accesses    Topic = "accesses"
	Windows     Topic = "windows"
	Locks       Topic = "locks"
	Loops       Topic = "loops"
	Calls       Topic = "calls"
	Assumptions Topic = "assumptions"
	Around      Topic = "claims"
)

var topics = []Topic{Causes, Causal, Accesses, Windows, Locks, Loops, Calls, Purity, Assumptions, Around}

var titles = map[Topic]string{
	Causes: "Why", Causal: "Causal search", Purity: "Purity", Accesses: "Accesses", Windows: "Windows",
	Locks: "Locks", Loops: "Loops", Calls: "Calls", Assumptions: "Rests on", Around: "Claims around it",
}

// A Section holds the notes on one topic.
type Section struct {
	Topic Topic  `json:"topic"`
	Notes []Note `json:"notes"`
}

// Title returns the section's heading.
func (s Section) Title() string { return titles[s.Topic] }

// A Note is a sentence, and the place that it is about, if any.
type Note struct {
	*result.Location
	Role    result.Role `json:"role,omitempty"`
	Message string      `json:"message"`
}

// add adds a section, unless it would be empty. A sentence stands once for each line.
func (e *explainer) add(x *Explanation, topic Topic, remarks ...remark) {
	type key struct {
		file, text string
		line       int
	}
	section, seen := Section{Topic: topic}, map[key]bool{}
	for _, r := range remarks {
		note, at := Note{Role: r.role, Message: r.text}, e.at(r.at)
		if at.Span.File != nil {
			note.Location = &at
		}
		if k := (key{at.File, r.text, at.Line}); r.text != "" && !seen[k] {
			seen[k], section.Notes = true, append(section.Notes, note)
		}
	}
	if len(section.Notes) > 0 {
		x.Sections = append(x.Sections, section)
		slices.SortStableFunc(x.Sections, func(a, b Section) int { return slices.Index(topics, a.Topic) - slices.Index(topics, b.Topic) })
	}
}

// shows adds a fact to those that an explanation can prove.
func (x *Explanation) shows(relation string, tuple []facts.Value) {
	if tuple != nil {
		x.Facts = append(x.Facts, datalog.Fact{Relation: relation, Tuple: tuple})
	}
}
