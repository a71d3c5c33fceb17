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
