package explain

import (
	"fmt"

	"github.com/atomvet/atomvet/facts"
)

// assumptions lists all that the proof of a region takes on trust, given the region and those below it.
func (e *explainer) assumptions(regions []region) (remarks []remark) {
	seen := map[facts.Value]bool{}
	for _, r := range regions {
		for _, point := range r.points {
			for _, row := range e.all("rests_on", point, r.view.id, blank, blank) {
				if assumed := row[3]; !seen[assumed] && assumed != regions[0].scope {
					seen[assumed], remarks = true, append(remarks, remark{text: e.assumption(row[2], assumed), at: assumed})
				}
			}
		}
	}
	if function := e.value("point_in", regions[0].start, blank); e.holds("arrival", function, blank, e.atom("/client")) {
		for _, row := range e.all("requires", function, blank) {
			remarks = append(remarks, remark{text: fmt.Sprintf("callers from outside hold %s, as %s requires", e.lockTerm(row[1]), e.functionName(function)), at: function})
		}
	}
	for _, row := range e.all("assumes", blank) {
		remarks = append(remarks, remark{text: e.DB.Label(row[0])})
	}
	switch {
	case e.spent:
		return append(remarks, remark{text: "perhaps more, in functions further down: atomvet why lists all"})
	case len(remarks) == 0:
		return []remark{{text: "no external function, tag, pure block or unstable variable"}}
	}
	return remarks
}

func (e *explainer) assumption(kind, assumed facts.Value) string {
	switch e.name(kind) {
	case "/external":
		return e.externalText(assumed)
	case "/safe":
		return fmt.Sprintf("the %s of %s is tagged @safe", e.mode(assumed), e.variable(assumed))
	case "/unstable":
		return e.Title(assumed) + " is unstable: its value does not matter"
	}
	return fmt.Sprintf("the pure block in %s may read anything where it ends normally", e.functionName(e.Enclosing(assumed)))
}

// spend counts a function that an explanation looks into, and reports whether it may.
func (e *explainer) spend() bool {
	if e.budget == 0 {
		e.spent = true
		return false
	}
	e.budget--
	return true
}
