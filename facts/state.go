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
	Indexes = declare1[Point]("indexes(Point)",
		"The access at Point fails unless its index is within the container's length.")
	Lent = declare1[Point]("lent(Point)",
		"The access at Point stands for what code that is not analysed may do with an argument.")
	HandsOver = declare1[Point]("hands_over(Point)",
		"The access or call at Point is given an object with state of its own, for which an equal one is no substitute.")
	ChannelStep = declare3[Point, ChannelOperation, Term]("channel_step(Point, Operation, Term)",
		"Point communicates by a /send, a /receive or a /close of the channel Term.")
)
