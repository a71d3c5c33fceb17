package explain

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/report"
	"github.com/atomvet/atomvet/internal/result"
	"github.com/atomvet/atomvet/internal/source"
)

const (
	// Sentences are wrapped to this many cells.
	pageWidth = 100
	// A step's source is cut to this many characters, and indented this many calls deep at most.
	longestSource, deepestIndent = 32, 8
	// A margin has at most this many letters.
	widestMargin = 6
	// A sentence is said of at most this many lines by number.
	mostPlaces = 12
)

// A Mover is how an atomicity is shown in a margin.
type Mover struct {
	Name, Letter, Meaning string
	ink                   report.Ink
}

// Movers lists what a margin can hold.
var Movers = []Mover{
	{"right-mover", "R", "right-mover", report.Blue},
	{"left-mover", "L", "left-mover", report.Cyan},
	{"both-mover", "B", "both-mover", report.Faint},
	{"atomic", "A", "moves neither way", report.Yellow},
	{"compound", "C", "compound", report.Red},
	{"bottom", "N", "never returns", report.Faint},
	{LeftOut, "-", "on no path that counts", report.Faint},
}

// MoverNamed returns the entry of [Movers] for a name, or a blank one.
func MoverNamed(name string) Mover {
	if i := slices.IndexFunc(Movers, func(m Mover) bool { return m.Name == name }); i >= 0 {
		return Movers[i]
	}
	return Mover{Letter: " "}
}

// Tag returns the verdict with how it was reached, as in "verified, abstract", or "".
func (x *Explanation) Tag() string {
	tag := string(x.Verdict)
	if x.Abstract {
		tag += ", abstract"
	}
	return strings.TrimPrefix(tag, ", ")
}

type printer struct {
	w     io.Writer
	style report.Style
	home  string
	used  []string // the movers that have been printed
}

// Text writes an explanation for a terminal, without its proof.
func (x *Explanation) Text(w io.Writer, style report.Style) {
	p := printer{w: w, style: style, home: x.File}
	headline := style.Paint(report.Bold, source.Printable(x.Message))
	if x.Span.File != nil {
		headline = style.Paint(report.Bold, source.Printable(x.Span.Position().String())+":") + " " + headline
	}
	if ink := report.Green; x.Tag() != "" {
		if x.Verdict == result.Unproved {
			ink = report.Red
		}
		headline += " " + style.Paint(ink, "["+x.Tag()+"]")
	}
	fmt.Fprintln(w, headline)
	if x.Summary != "" {
		p.wrap("", 0, x.Summary)
	}
	if len(x.Path)+len(x.Listing) > 0 {
		fmt.Fprintln(w)
		p.path(x.Path)
		p.listing(x.Listing)
		p.legend()
	}
	for _, section := range x.Sections {
		p.section(section, x.Subject == OfLine)
	}
	for i, help := range x.Help {
		if i == 0 {
			fmt.Fprintln(w)
		}
		p.wrap(style.Paint(report.Green, "help:")+" ", len("help: "), help)
	}
	for i := range x.Findings {
		fmt.Fprintln(w)
		report.Finding(w, &x.Findings[i], style)
	}
}

// wrap writes a sentence after a prefix that is so many cells wide.
func (p *printer) wrap(prefix string, width int, text string) {
	line, used := prefix, width
	for i, word := range strings.Split(source.Printable(text), " ") {
		switch cells := source.Width(word); {
		case i == 0:
			line, used = line+word, used+cells
		case used+1+cells > pageWidth:
			fmt.Fprintln(p.w, line)
			line, used = strings.Repeat(" ", width)+word, width+cells
		default:
			line, used = line+" "+word, used+1+cells
		}
	}
	fmt.Fprintln(p.w, line)
}

func (p *printer) letter(mover string) string {
	if !slices.Contains(p.used, mover) {
		p.used = append(p.used, mover)
	}
	m := MoverNamed(mover)
	return p.style.Paint(m.ink, m.Letter)
}

func (p *printer) legend() {
	var entries []string
	for _, m := range Movers {
		if slices.Contains(p.used, m.Name) {
			entries = append(entries, m.Letter+" "+m.Meaning)
		}
	}
	if len(entries) > 0 {
		fmt.Fprintf(p.w, "\n  %s\n", p.style.Paint(report.Faint, "("+strings.Join(entries, ", ")+")"))
	}
}

func pad(text string, width int) string {
	return text + strings.Repeat(" ", max(0, width-source.Width(text)))
}

// Source returns the start of the source of a step, on one line.
func (s Step) Source() string {
	text := s.Span.Text()
	line, _, more := strings.Cut(text[:min(len(text), 8*longestSource)], "\n")
	runes := []rune(strings.Join(strings.Fields(line), " "))
	if more || len(runes) > longestSource {
		return string(runes[:min(len(runes), longestSource-3)]) + "..."
	}
	return string(runes)
}

func (p *printer) path(steps []Step) {
	places, sources := make([]string, len(steps)), make([]string, len(steps))
	placeWidth, sourceWidth := 5, 0
	for i, s := range steps {
		if places[i], sources[i] = strconv.Itoa(s.Line), source.Printable(s.Source()); s.Omitted > 0 {
			places[i], sources[i] = "", "..."
		} else if s.File != p.home {
			places[i] = source.Printable(s.File) + ":" + places[i]
		}
		sources[i] = strings.Repeat("  ", min(s.Depth, deepestIndent)) + sources[i]
		placeWidth, sourceWidth = max(placeWidth, source.Width(places[i])), max(sourceWidth, source.Width(sources[i]))
	}
	gutter := func(place string) string {
		return p.style.Paint(report.Blue, pad("", placeWidth-source.Width(place))+place)
	}
	bar := p.style.Paint(report.Blue, "|")
	for i, s := range steps {
		message, role, opens := source.Printable(s.Message), string(s.Role), "here"
		if s.Mover == "compound" && s.Role == result.Resume {
			continue // the same call as the commit
		} else if s.Mover == "compound" && s.Role == result.Commit {
			role, opens = "commit and resume", "inside this call"
		}
		if s.Role != "" && s.Role != result.Call {
			message = p.style.Paint(report.Bold, message) + "  " + p.style.Paint(report.Red, "<- "+role)
		}
		fmt.Fprintf(p.w, "%s %s %s %s  %s\n", gutter(places[i]), p.letter(s.Mover), bar, pad(sources[i], sourceWidth), message)
		if s.Role == result.Commit {
			fmt.Fprintf(p.w, "%s   %s %s\n", gutter(""), bar, p.style.Paint(report.Red, "~~ another thread can run "+opens+" ~~"))
		}
	}
}

// Margin returns the movers of a line, without the middle ones if they are many.
func (l Line) Margin() []string {
	if len(l.Movers) <= widestMargin {
		return l.Movers
	}
	telling := slices.Compact(slices.DeleteFunc(slices.Clone(l.Movers), func(m string) bool { return m == "both-mover" }))
	if len(telling) <= widestMargin {
		return telling
	}
	return slices.Concat(telling[:widestMargin/2], telling[len(telling)-widestMargin/2:])
}

func (p *printer) listing(lines []Line) {
	numberWidth, marginWidth, textWidth := 5, 1, 0
	texts := make([]string, len(lines))
	for i, l := range lines {
		texts[i] = source.NewExcerpt(facts.Span{File: &facts.File{Text: l.Text}}).Text
		numberWidth, marginWidth = max(numberWidth, len(strconv.Itoa(l.Line))), max(marginWidth, len(l.Margin()))
		if len(l.Marks) > 0 {
			textWidth = max(textWidth, source.Width(texts[i]))
		}
	}
	for i, l := range lines {
		margin := ""
		for _, mover := range l.Margin() {
			margin += p.letter(mover)
		}
		margin += strings.Repeat(" ", marginWidth-len(l.Margin()))
		if len(l.Marks) > 0 {
			texts[i] = pad(texts[i], textWidth) + "  " + p.style.Paint(report.Green, "<- "+strings.Join(l.Marks, "; "))
		}
		number := p.style.Paint(report.Blue, fmt.Sprintf("%*d", numberWidth, l.Line))
		fmt.Fprintln(p.w, strings.TrimRight(number+" "+margin+" "+p.style.Paint(report.Blue, "|")+" "+texts[i], " "))
	}
}

// A Group is one sentence and the places that it is said of.
type Group struct {
	Message string
	Places  []result.Location
}

// Groups returns the notes of a section with each sentence once. The steps of a chain keep their order.
func (s Section) Groups() (groups []Group) {
	index := map[string]int{}
	for _, note := range s.Notes {
		if _, known := index[note.Message]; !known || note.Role == roleChain {
			index[note.Message], groups = len(groups), append(groups, Group{Message: note.Message})
		}
		if g := &groups[index[note.Message]]; note.Location != nil {
			g.Places = append(g.Places, *note.Location)
		}
	}
	return groups
}

// section writes notes, after their places unless all are of one known line.
func (p *printer) section(s Section, oneLine bool) {
	fmt.Fprintf(p.w, "\n%s\n", p.style.Paint(report.Bold, s.Title()+":"))
	for _, g := range s.Groups() {
		var places []string
		noun := ""
		for _, at := range g.Places {
			if at.File != p.home {
				places = append(places, fmt.Sprintf("%s:%d", at.File, at.Line))
			} else if places = append(places, strconv.Itoa(at.Line)); len(places) == 1 {
				noun = "line "
			} else if noun != "" {
				noun = "lines "
			}
		}
		if text := g.Message; len(places) > 0 && !oneLine {
			p.wrap("  - ", 4, noun+shorten(places, "and", mostPlaces)+": "+text)
		} else {
			p.wrap("  - ", 4, text)
		}
	}
}
