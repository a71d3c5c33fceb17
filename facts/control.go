package facts

// A Way is how a scope or a call ends.
type Way Value

// The ways to end.
var (
	// Normally is the end of a block, or a return with a result of unknown truth.
	Normally = word[Way]("/normal")
	// WithTrue and WithFalse are returns with a result that is not zero, or is.
	WithTrue  = word[Way]("/true")
	WithFalse = word[Way]("/false")
	// Abruptly is a jump out of a block, or one that leaves a function for a target in its caller.
	Abruptly = word[Way]("/abrupt")
)

func (Way) isEntity() bool { return false }

// Control flow.
var (
	PointIn = declare2[Point, Function]("point_in(Point, Function)",
		"Point is a step of Function.")
	Edge = declare2[Point, Point]("edge(Point, Next)",
		"Next can run straight after Point.")
	Begins = declare2[Point, Scope]("begins(Point, Scope)",
		"The function or claimed block Scope starts at Point.")
	Ends = declare3[Point, Scope, Way]("ends(Point, Scope, Way)",
		"Scope is left at Point: the /normal way, by returning what is known to be /true or /false, or by an /abrupt jump.")
	Branch = declare4[Point, Term, Point, Point]("branch(Point, Condition, IfTrue, IfFalse)",
		"Point goes on to IfFalse when Condition is zero, and to a different IfTrue otherwise.")
	LoopsBack = declare2[Point, Point]("loops_back(Point, Head)",
		"Point ends an iteration and goes round to Head. Nothing else happens at either.")
	Asserts = declare1[Point]("asserts(Point)",
		"The program may stop at Point with a failed assertion or a panic.")
	Unwinds = declare1[Point]("unwinds(Point)",
		"The steps after Point run because a call of its function has panicked, at any stage of its work.")
	Communicates = declare1[Point]("communicates(Point)",
		"Point deals with other threads by some other means than memory and locks, such as a channel.")
)

// Calls and forks.
var (
	Call = declare2[Point, Way]("call(Point, Way)",
		"Point is a call that comes back by Way. One call in the source has a point for each way that its caller tells apart.")
	Fork = declare1[Point]("fork(Point)",
		"Point starts a thread that runs its callee.")
	Callee = declare2[Point, Function]("callee(Point, Function)",
		"The call or fork at Point names Function.")
	CalleeValue = declare2[Point, Term]("callee_value(Point, Term)",
		"The call or fork at Point runs the function value Term.")
	Argument = declare3[Point, Number, Term]("argument(Point, Position, Term)",
		"The call or fork at Point passes Term at Position, counted from 0.")
	Returns = declare2[Point, Term]("returns(Point, Term)",
		"The function that ends at Point returns Term.")
)
