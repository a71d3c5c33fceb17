package facts

// A Start is a way for a function to run without being called.
type Start Value

// The ways to start.
var (
	// AsSetup runs once, to its end, before anything else.
	AsSetup = word[Start]("/setup")
	// AsThread runs once, beside all other threads.
	AsThread = word[Start]("/thread")
	// AsEntry is called from outside, by any number of threads at any time.
	AsEntry = word[Start]("/entry")
	// AsThreadSetup runs at the start of every thread.
	AsThreadSetup = word[Start]("/thread_setup")
)

// A Property is what a claim or a declaration says of some code.
type Property Value

// The properties.
var (
	Atomic     = word[Property]("/atomic")
	BothMover  = word[Property]("/both_mover")
	LeftMover  = word[Property]("/left_mover")
	RightMover = word[Property]("/right_mover")
	Compound   = word[Property]("/compound")
	Pure       = word[Property]("/pure")
)

func (Start) isEntity() bool    { return false }
func (Property) isEntity() bool { return false }

// Functions and what is said of them.
var (
	Named = declare1[Function]("named(Function)",
		"Function has a body and a name of its own, and is listed in reports.")
	WrittenIn = declare2[Function, Function]("written_in(Function, Outer)",
		"The unnamed Function is part of the named function or thread Outer.")
	Parameter = declare3[Function, Number, Term]("parameter(Function, Position, Term)",
		"Term is the parameter of Function at Position, counted from 0.")
	Requires = declare2[Function, Term]("requires(Function, Term)",
		"The callers of Function are declared to hold the lock Term.")
	Starts = declare2[Function, Start]("starts(Function, How)",
		"Function runs uncalled: as /setup, once and first; as a /thread, once; as an /entry, from any number of threads; or as /thread_setup, when each thread starts.")
	Captures = declare2[Function, Location]("captures(Function, Location)",
		"Function shares the local Location of an outer function.")
	External = declare1[Function]("external(Function)",
		"Function has no body, and touches none of the program's locations.")
	Trusted = declare2[Function, Property]("trusted(Function, Property)",
		"The external Function is taken to be /pure, or to have the atomicity Property.")
	Block = declare1[Claim]("block(Claim)",
		"Claim is about a block, even if no path begins it.")
	Claims = declare3[Claim, Property, Function]("claim(Claim, Property, Function)",
		"Claim is written in the named Function. It says that the block with its number, or else all of Function, has Property: /atomic, /pure, /both_mover, /left_mover or /right_mover.")
)
