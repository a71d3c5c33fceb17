package explain

import (
	"cmp"
	"slices"
	"strings"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/config"
)

// A region is the points of a function or block, as judged under a view.
type region struct {
	scope, start facts.Value
	view         view
	points       []facts.Value // in the order of the code
}

func (e *explainer) region(scope facts.Value, v view) region {
	r := region{scope: scope, start: e.value("begins", blank, scope), view: v}
	for _, row := range e.all("reaches", blank, r.start, v.id, blank) {
		r.points = append(r.points, row[0])
	}
	r.points = slices.Compact(r.points)
	return r
}

func (e *explainer) leftOut(r region, point facts.Value) bool {
	return e.holds("left_out", point, r.start, r.view.id, blank)
}

// success lists a scope with its movers, and says why each step has its own.
func (e *explainer) success(x *Explanation, scope facts.Value, v view) {
	r := e.region(scope, v)
	for _, row := range e.all("outcome", scope, v.id, blank, blank) {
		x.shows("outcome", row)
	}
	x.Listing = e.listing(r, x.Span)
	counted := r
	counted.points = slices.DeleteFunc(slices.Clone(r.points), func(point facts.Value) bool { return e.leftOut(r, point) })
	below := e.below(r)
	e.add(x, Accesses, e.each(e.access, counted)...)
	e.add(x, Windows, e.each(e.window, append([]region{counted}, below[1:]...)...)...)
	e.add(x, Locks, e.each(e.reentry, counted)...)
	e.add(x, Loops, e.each(e.loop, below...)...)
	e.add(x, Calls, e.each(e.call, counted)...)
	e.add(x, Assumptions, e.assumptions(below)...)
}

// each collects what there is to say of the points of some regions, in source order within each.
func (e *explainer) each(say func(facts.Value, region) []remark, regions ...region) (all []remark) {
	for _, r := range regions {
		points := slices.Clone(r.points)
		slices.SortStableFunc(points, func(a, b facts.Value) int { return cmp.Compare(e.DB.Span(a).Start, e.DB.Span(b).Start) })
		for _, point := range points {
			all = append(all, say(point, r)...)
		}
	}
	return all
}

// below returns a region and then the functions that it calls, directly or not, nearest first.
func (e *explainer) below(r region) []region {
	regions, seen := []region{r}, map[[2]facts.Value]bool{{r.scope, r.view.id}: true}
	for i := 0; i < len(regions) && e.err == nil; i++ {
		for _, point := range regions[i].points {
			for _, row := range e.all("callee_view", point, regions[i].view.id, blank, blank) {
				if key := [2]facts.Value(row[2:]); !seen[key] && e.spend() {
					seen[key], regions = true, append(regions, e.region(row[2], e.view(row[3])))
				}
			}
		}
	}
	return regions
}

// margins gives the lines of a file that have steps of a region their movers and marks.
func (e *explainer) margins(r region, file *facts.File) map[int]*Line {
	lines := map[int]*Line{}
	type source struct {
		start  int32
		action string
		mover  facts.Value
	}
	seen := map[source]bool{}
	for _, point := range r.points {
		at := e.at(point)
		if at.Span.File != file {
			continue
		}
		if lines[at.Line] == nil {
			lines[at.Line] = &Line{}
		}
		line, mover := lines[at.Line], e.value("step_mover", point, r.view.id, blank)
		line.Marks = unique(append(line.Marks, e.marks(point, r)...))
		switch key := (source{at.Span.Start, e.accessKind(point) + e.lockOperation(point), mover}); {
		case mover == 0 || seen[key]:
		case e.leftOut(r, point):
			if len(line.Movers) == 0 {
				line.Movers = []string{LeftOut}
			}
		default:
			seen[key] = true
			line.Movers = slices.Compact(append(slices.DeleteFunc(line.Movers, func(m string) bool { return m == LeftOut }), e.Word(mover)))
		}
	}
	return lines
}

func (e *explainer) marks(point facts.Value, r region) (marks []string) {
	if e.holds("commit_point", point, r.start, r.view.id) {
		if mover := e.value("step_mover", point, r.view.id, blank); e.holds("exceeds", mover, facts.Value(facts.RightMover)) {
			marks = append(marks, "commit")
		} else {
			marks = append(marks, "commit on some paths")
		}
	}
	if e.Language == config.Go && strings.HasPrefix(e.DB.Span(point).Text(), "defer ") && e.action(point) != "" {
		marks = append(marks, "runs at the end")
	}
	if point != r.start && e.holds("rests_on", point, r.view.id, e.atom("/pure_block"), blank) {
		marks = append(marks, "B where it ends normally")
	}
	if head := e.value("loops_back", point, blank); head != 0 && !e.goesRound(point, r.view) {
		if e.holds("waits_on", head, blank, blank) {
			return append(marks, "wait loop")
		}
		return append(marks, "retry loop")
	}
	return marks
}

// listing returns the lines of a region, from that of a span on.
func (e *explainer) listing(r region, from facts.Span) (listing []Line) {
	if from.File == nil {
		return nil
	}
	margins := e.margins(r, from.File)
	first := from.Position().Line
	last := first
	for number := range margins {
		first, last = min(first, number), max(last, number)
	}
	// No step stands at a closing bracket that every path jumps over.
	for indent(from.File.Line(last)) > indent(from.File.Line(first)) && strings.HasPrefix(strings.TrimSpace(from.File.Line(last+1)), "}") {
		last++
	}
	for number := first; number <= last; number++ {
		listing = append(listing, sourceLine(from.File, number, margins[number]))
	}
	return listing
}

func sourceLine(file *facts.File, number int, margin *Line) Line {
	line := Line{File: file.Name, Line: number, Text: file.Line(number), Movers: []string{}}
	if margin != nil {
		line.Movers, line.Marks = append(line.Movers, margin.Movers...), margin.Marks
	}
	return line
}

func indent(line string) int { return len(line) - len(strings.TrimLeft(line, " \t")) }
