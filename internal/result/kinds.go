package result

import "slices"

// A Kind describes one of the built-in kinds of finding.
type Kind struct {
	Rule    string
	Summary string
	Help    string
}

// BadIgnore is the one kind of finding that is about comments, and so not derived by rules.
const BadIgnore = "bad-ignore"

// Kinds lists the built-in kinds of finding.
var Kinds = []Kind{
	{"not-atomic", "An atomic claim is not proved",
		"Another thread may run between two steps and change the outcome. Hold one lock across both, or make the later step check what the earlier one read."},
	{"wrong-mover", "A mover claim is not proved",
		"The function has a step that does not commute with other threads as claimed. Claim the atomicity that was inferred, or protect the step with a lock."},
	{"not-pure", "A pure claim has an effect or is not atomic",
		"A path to the normal end of a pure block must leave shared state and held locks as they were. Leave by break or return after a write."},
	{"unguarded-access", "A declared guard is not held",
		"Take the variable's lock around the access, or declare that the function requires it."},
	{"missing-lock", "A call does not hold a lock that the callee requires",
		"Take the lock around the call, or declare that the caller requires it too."},
	{"lock-misuse", "A lock is freed or waited on while not held, or acquired while held",
		"Pair each acquire with one release on every path."},
	{"never-terminates", "A claim holds only because it has no way out",
		"No path through the claimed code ends, so the claim says nothing. Look for a missing break or return."},
	{"data-race", "Two plain accesses conflict",
		"Two threads may touch the location at once, and one of them writes. Hold a common lock at both accesses."},
	{"stale-read", "Code acts on a value that another thread may have changed",
		"Read and act in one critical section, or check the value again before acting on it."},
	{BadIgnore, "An atomvet:ignore comment gives no reason or hides nothing",
		"Say after atomvet:ignore why the finding is acceptable, or remove the comment."},
}

// KindOf describes a rule. It reports false for one of the user's own.
func KindOf(rule string) (Kind, bool) {
	if i := slices.IndexFunc(Kinds, func(k Kind) bool { return k.Rule == rule }); i >= 0 {
		return Kinds[i], true
	}
	return Kind{Rule: rule, Summary: "A finding of the project's own rules", Help: "See the rule files that the profile names."}, false
}
