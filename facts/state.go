package facts

// A ChannelOperation is what a step does to a channel.
type ChannelOperation Value

// The channel operations.
var (
	Send    = word[ChannelOperation]("/send")
	Receive = word[ChannelOperation]("/receive")
	Close   = word[ChannelOperation]("/close")
)

func (ChannelOperation) isEntity() bool { return false }

// What steps mean to the program's author. No proof rests on these.
var (
	ElementOf = declare2[Point, Location]("element_of(Point, Holder)",
		"The access at Point is to the contents of the container that Holder holds.")
	Indexes = declare2[Point, Term]("indexes(Point, Container)",
		"The access at Point fails unless its index is within the length of the term Container.")
	CallsMethod = declare1[Point]("calls_method(Point)",
		"The call at Point picks its callee by its first argument, and fails if that is null.")
	LikelyCallee = declare2[Point, Function]("likely_callee(Point, Function)",
		"Function is one of the few known methods that the call at Point, which may run any, could run.")
	SeemsToLock = declare1[Point]("seems_to_lock(Point)",
		"The call at Point is to something that is named like a lock operation, but is not modelled as one.")
	Lent = declare1[Point]("lent(Point)",
		"The access at Point stands for what code that is not analysed may do with an argument.")
	HandsOver = declare1[Point]("hands_over(Point)",
		"The access or call at Point is given an object with state of its own, for which an equal one is no substitute.")
	ChannelStep = declare3[Point, ChannelOperation, Term]("channel_step(Point, Operation, Term)",
		"Point communicates by a /send, a /receive or a /close of the channel Term.")
)

// An Assumption is something that an extractor takes for granted. Its label is a sentence.
type Assumption Value

// A Convention is a habit of a language that the rules allow for.
type Convention Value

// LocksChangeHands says that one function often frees a lock that another took
// on purpose, even in another thread.
var LocksChangeHands = word[Convention]("/locks_change_hands")

func (Assumption) isEntity() bool { return true }
func (Convention) isEntity() bool { return false }

// What is taken for granted of a whole program.
var (
	Assumes = declare1[Assumption]("assumes(Assumption)",
		"Every verdict on the program rests on Assumption.")
	Follows = declare1[Convention]("convention(Name)",
		"The program follows the convention Name. With /locks_change_hands, a thread may free a lock of the one that forked it, and only a certain misuse of a lock is reported.")
)
