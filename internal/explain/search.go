package explain

import (
	"cmp"

	"github.com/atomvet/atomvet/facts"
	"github.com/atomvet/atomvet/internal/result"
)

// roleChain is that of a step in a chain of dependence that leaves a claim and comes back.
const roleChain result.Role = "chain"

var causalOutcomes = map[string]string{
	"/interfered":     "finds a chain of dependence that leaves the block and comes back",
	"/recursion":      "proves nothing, since the program is recursive",
	"/unbounded_fork": "proves nothing, since the program forks without bound",
	"/budget":         "ran out of states; limits.causal-states in the profile allows more",
	"/external":       "proves nothing, since the result of an external function is used as an object",
	"/unreached":      "proves nothing, since no thread runs this code",
}

// causalFailure says why the search for a causal proof, if there was one, gave none.
func (e *explainer) causalFailure(claim facts.Value) []remark {
	outcome := e.value("causal_outcome", claim, blank)
	if outcome == 0 {
		return nil
	}
	remarks := []remark{{"the causal search " + cmp.Or(causalOutcomes[e.name(outcome)], "gives no proof: "+e.Word(outcome)), claim, roleCause}}
	for _, link := range e.all("causal_link", claim, blank, blank) {
		remarks = append(remarks, remark{e.DB.Label(link[2]), link[2], roleChain})
	}
	return remarks
}

// causalProof explains a claim that the search proves and reduction does not.
func (e *explainer) causalProof(x *Explanation, claim, scope facts.Value) {
	x.Summary = "Proved by the causal search: in no run is a step of another thread causally after one step of this code and before another."
	if x.Abstract {
		x.Summary += " " + abstractly
	}
	if p := e.failingPath(scope, e.lenientView(claim), facts.Value(facts.Atomic), false); p != nil && e.err == nil {
		e.add(x, Causal, remark{text: "reduction alone fails: the code " + e.inBrief(p.gap)})
	}
	var assumed []remark
	for _, row := range e.all("causal_assumption", claim, blank) {
		assumed = append(assumed, remark{text: e.DB.Label(row[1]), at: row[1]})
	}
	e.add(x, Assumptions, append(assumed, remark{text: "the program is closed: no other thread runs beside its own"})...)
}
