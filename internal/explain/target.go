package explain

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/analysis"
	"github.com/atomvet/atomvet/internal/source"
)

// A Question is what a user asks about: a name, or a line of a file. It may be
// put to several programs, and remembers what they had in its place.
type Question struct {
	Name string
	File string
	Line int

	names, files map[string]bool
	lines        int // of the file, once it is found
	nearest      int // the nearest line of it with something to explain
}

// A column, as compilers print it, is allowed and says no more.
var fileLine = regexp.MustCompile(`^(.+?):(\d+)(?::\d+)?:?$`)

// Ask reads a target: NAME, or FILE:LINE.
func Ask(target string) (*Question, error) {
	q := &Question{Name: target, names: map[string]bool{}, files: map[string]bool{}}
	if m := fileLine.FindStringSubmatch(target); m != nil {
		line, err := strconv.Atoi(m[2])
		if err != nil || line < 1 {
			return nil, fmt.Errorf("%s: there is no line %s", source.Printable(target), m[2])
		}
		q.Name, q.File, q.Line = "", m[1], line
	}
	return q, nil
}

// Answer returns the explanations that a program has for the question, if any.
func (q *Question) Answer(ctx context.Context, a *analysis.Analysis) ([]*Explanation, error) {
	e := newExplainer(ctx, a)
	var answers []*Explanation
	if q.File == "" {
		answers = e.answerName(q)
	}
	for _, file := range a.Files {
		if q.files[file.Name] = true; q.File != "" && sameFile(file.Name, q.File) {
			answers = append(answers, e.answerLine(q, file)...)
		}
	}
	if e.err != nil {
		return nil, e.err
	}
	return answers, nil
}

// Unanswered says why no program had an answer, and suggests what may have been meant.
func (q *Question) Unanswered() error {
	file := source.Printable(q.File)
	switch {
	case q.File == "":
		return fmt.Errorf("no function, thread or variable is called %s%s",
			source.Printable(strconv.Quote(q.Name)), source.Printable(source.DidYouMean(q.Name, maps.Keys(q.names))))
	case q.lines == 0:
		for name := range maps.Clone(q.files) {
			q.files[filepath.Base(name)] = true
		}
		return fmt.Errorf("%s is not among the files that were read%s", file, source.Printable(source.DidYouMean(q.File, maps.Keys(q.files))))
	case q.Line > q.lines:
		return fmt.Errorf("%s has only %s", file, count(q.lines, "line"))
	case q.nearest == 0:
		return fmt.Errorf("%s has no code to explain", file)
	}
	return fmt.Errorf("there is no code to explain at %s:%d; did you mean line %d?", file, q.Line, q.nearest)
}

// sameFile reports whether a user's path is that of a file, or the end of it.
func sameFile(name, asked string) bool {
	full, err := filepath.Abs(name)
	wanted, _ := filepath.Abs(asked)
	return name == asked || err == nil && (full == wanted || strings.HasSuffix(full, string(filepath.Separator)+filepath.Clean(asked)))
}

// declared lists the functions, threads and variables of a program.
func (e *explainer) declared() (entities []facts.Value) {
	for _, rows := range [][][]facts.Value{e.all("entry", blank, blank), e.all("external", blank), e.all("location", blank, blank)} {
		for _, row := range rows {
			if !e.holds("starts", row[0], facts.Value(facts.AsSetup)) && !e.holds("starts", row[0], facts.Value(facts.AsThreadSetup)) {
				entities = append(entities, row[0])
			}
		}
	}
	return entities
}

// answerName explains what has a name. A method or a field also goes by its own
// name alone, and a variable is meant only if no function is.
func (e *explainer) answerName(q *Question) (answers []*Explanation) {
	wanted := strings.NewReplacer("(", "", "*", "", ")", "").Replace(q.Name)
	var matches [4][]facts.Value // from the best kind of match to the worst
	for _, entity := range e.declared() {
		label := e.DB.Label(entity)
		if label == "" {
			continue
		}
		short, kind := label[strings.LastIndexByte(label, '.')+1:], 0
		if q.names[label], q.names[short] = true, true; e.holds("location", entity, blank) {
			kind = 2
		}
		if label == q.Name || label == wanted {
			matches[kind] = append(matches[kind], entity)
		} else if short == wanted {
			matches[kind+1] = append(matches[kind+1], entity)
		}
	}
	for _, entities := range matches {
		for _, entity := range entities {
			answers = append(answers, e.declaration(entity)...)
		}
		if len(answers) > 0 {
			break
		}
	}
	return answers
}

// declaration explains a variable, or a function with all the claims in it.
func (e *explainer) declaration(entity facts.Value) (answers []*Explanation) {
	if e.holds("location", entity, blank) {
		return []*Explanation{e.variableUses(entity)}
	}
	claims := e.all("claim", blank, blank, entity)
	slices.SortStableFunc(claims, func(a, b []facts.Value) int { return e.at(a[0]).Compare(e.at(b[0])) })
	claimed := e.holds("scope_of", blank, entity) || len(claims) > 0 && !e.holds("named", entity)
	for _, claim := range claims {
		answers = append(answers, e.claim(claim[0]))
	}
	if !claimed {
		answers = append(answers, e.function(entity))
	}
	var points []facts.Value
	for _, function := range append(e.all("written_in", blank, entity), []facts.Value{entity}) {
		for _, row := range e.all("point_in", blank, function[0]) {
			points = append(points, row[0])
		}
	}
	answers[len(answers)-1].Findings = e.stepFindings(points)
	return answers
}

// answerLine explains what is declared or claimed on a line, and else its steps,
// and else the function that it is in.
func (e *explainer) answerLine(q *Question, file *facts.File) (answers []*Explanation) {
	q.lines = lineCount(file)
	on := func(entity facts.Value) bool { return q.notice(e.DB.Span(entity), file) == q.Line }
	explained := map[facts.Value]bool{}
	for _, entity := range e.declared() {
		if on(entity) && e.DB.Label(entity) != "" && !e.holds("location", entity, facts.Value(facts.Local)) {
			answers, explained[entity] = append(answers, e.declaration(entity)...), true
		}
	}
	for _, claim := range e.all("claim", blank, blank, blank) {
		if on(claim[0]) && !explained[claim[2]] {
			answers = append(answers, e.claim(claim[0]))
		}
	}
	points, around := e.pointsOn(q, file)
	if len(explained) > 0 || len(answers) > 0 && answers[0].Listing != nil {
		return answers
	}
	if x := e.line(points); x != nil {
		for _, point := range slices.Clone(points) {
			for _, row := range e.all("stale_read", blank, point, blank, blank, blank) {
				points = append(points, row[0])
			}
		}
		x.Findings = e.stepFindings(points)
		return append(answers, x)
	}
	if len(answers) == 0 && around != 0 {
		return e.declaration(around)
	}
	return answers
}

// notice returns the line of a span that is in the file, or 0, and keeps the nearest.
func (q *Question) notice(span facts.Span, file *facts.File) int {
	if span.File != file {
		return 0
	}
	line := span.Position().Line
	if distance := func(n int) int { return max(n-q.Line, q.Line-n) }; q.nearest == 0 || cmp.Or(distance(line)-distance(q.nearest), line-q.nearest) < 0 {
		q.nearest = line
	}
	return line
}

// pointsOn returns the points on the line, and the function that has points on both sides of it.
func (e *explainer) pointsOn(q *Question, file *facts.File) (points []facts.Value, around facts.Value) {
	before, after := map[facts.Value]bool{}, map[facts.Value]bool{}
	for _, row := range e.all("point_in", blank, blank) {
		line, function := q.notice(e.DB.Span(row[0]), file), e.Enclosing(row[1])
		if line == 0 || e.holds("starts", function, facts.Value(facts.AsSetup)) || e.holds("starts", function, facts.Value(facts.AsThreadSetup)) {
			continue
		}
		if line == q.Line {
			points = append(points, row[0])
		}
		before[function], after[function] = before[function] || line <= q.Line, after[function] || line >= q.Line
		if before[function] && after[function] && around == 0 {
			around = function
		}
	}
	return points, around
}
