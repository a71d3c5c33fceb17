package proof

import (
	"fmt"
	"io"
	"strings"

	"github.com/atomvet/atomvet/internal/report"
	"github.com/atomvet/atomvet/internal/source"
)

// A derivation follows the paths of a program, and so can be thousands of steps
// deep. Past this many it goes on in a tree of its own.
const deepestIndent = 10

// Text writes a tree for each root, with the premises of a fact below it. A
// derived fact that is needed again gets a number, and is later only referred to.
func (p *Proof) Text(w io.Writer, style report.Style) {
	t := textWriter{Proof: p, w: w, style: style, uses: make([]int, len(p.Steps)), numbers: map[int]int{}}
	for _, step := range p.Steps {
		for _, premise := range step.Premises {
			t.uses[premise]++
		}
	}
	for _, root := range p.Roots {
		t.uses[root]++
	}
	for i, root := range p.Roots {
		if i > 0 {
			fmt.Fprintln(w)
		}
		t.write(root, 0)
		for len(t.postponed) > 0 {
			id := t.postponed[0]
			t.postponed = t.postponed[1:]
			fmt.Fprintln(w)
			t.expand(id, 0)
		}
	}
}

type textWriter struct {
	*Proof
	w         io.Writer
	style     report.Style
	uses      []int
	numbers   map[int]int
	postponed []int
}

func (t *textWriter) line(depth int, text, remark string) {
	if remark != "" {
		remark = "  " + t.style.Paint(report.Faint, source.Printable(remark))
	}
	fmt.Fprintf(t.w, "%s%s%s\n", strings.Repeat("  ", depth), source.Printable(text), remark)
}

func (t *textWriter) write(id, depth int) {
	step := &t.Steps[id]
	inner := len(step.Premises)+len(step.Absent)+len(step.Conditions) > 0
	if number, seen := t.numbers[id]; seen {
		t.line(depth, step.Fact, fmt.Sprintf("see [%d]", number))
		return
	}
	if inner && (t.uses[id] > 1 || depth == deepestIndent) {
		t.numbers[id] = len(t.numbers) + 1
	}
	if inner && depth == deepestIndent {
		t.postponed = append(t.postponed, id)
		t.write(id, depth)
		return
	}
	t.expand(id, depth)
}

func (t *textWriter) expand(id, depth int) {
	step := &t.Steps[id]
	if number, numbered := t.numbers[id]; numbered {
		t.line(depth, fmt.Sprintf("[%d] %s", number, step.Fact), step.reason())
	} else {
		t.line(depth, step.Fact, step.reason())
	}
	for _, premise := range step.Premises {
		t.write(premise, depth+1)
	}
	for _, absent := range step.Absent {
		t.line(depth+1, "not "+absent, "")
	}
	for _, condition := range step.Conditions {
		t.line(depth+1, condition, "")
	}
}

func (s *Step) reason() string {
	if s.Rule == nil {
		return string(s.Origin)
	}
	reason := fmt.Sprintf("by %s:%d", s.Rule.File, s.Rule.Line)
	switch s.Origin {
	case Stated:
		reason = fmt.Sprintf("stated at %s:%d", s.Rule.File, s.Rule.Line)
	case Aggregated:
		reason += " over " + report.Count(s.GroupSize, "solution")
	}
	if s.Cut {
		reason += " ..."
	}
	return reason
}
