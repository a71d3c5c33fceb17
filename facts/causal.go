package facts

// A Remark is a piece of source, labelled with words about it.
type Remark Value

func (Remark) isEntity() bool { return true }

// What the search for causal atomicity finds. It runs between two evaluations
// of the rules, on the claims that the first left unproved.
var (
	CausalOutcome = declare2[Claim, Name]("causal_outcome(Claim, Outcome)",
		"The causal search of Claim was exhaustive and found no interference (/concrete, or /abstract if it skipped pure blocks or unstable accesses), found some (/interfered), or proves nothing: /recursion, /unbounded_fork, /budget, /external or /unreached.")
	CausalLink = declare3[Claim, Number, Remark]("causal_link(Claim, Position, Step)",
		"Step is at Position, counted from 0, in a chain of dependence that leaves Claim and comes back.")
	CausalAssumption = declare2[Claim, Remark]("causal_assumption(Claim, Assumption)",
		"The causal proof of Claim rests on Assumption: a pure block, an unstable variable or an external function.")
)
