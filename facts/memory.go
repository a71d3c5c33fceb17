package facts

// Storage says how many copies a location has.
type Storage Value

// The kinds of storage.
var (
	Global      = word[Storage]("/global")       // one copy
	Field       = word[Storage]("/field")        // one in each object
	ThreadLocal = word[Storage]("/thread_local") // one for each thread
	Local       = word[Storage]("/local")        // one in each frame, which only captures can share
)

// An AccessKind is what a step does to a place.
type AccessKind Value

// The kinds of access.
var (
	Read  = word[AccessKind]("/read")
	Write = word[AccessKind]("/write")
	// Initialise is the first write of a cell, before any other code can name it.
	Initialise  = word[AccessKind]("/initialise")
	AtomicRead  = word[AccessKind]("/atomic_read")
	AtomicWrite = word[AccessKind]("/atomic_write")
	// AtomicUpdate reads and writes in one step.
	AtomicUpdate = word[AccessKind]("/atomic_update")
	// Swap and FailedSwap are the outcomes of a compare-and-swap.
	Swap       = word[AccessKind]("/swap")
	FailedSwap = word[AccessKind]("/failed_swap")
	// Link is a load-linked. Validate and StoreLinked are a validation and a
	// store-conditional that find the link standing; BrokenLink is one that does not.
	Link        = word[AccessKind]("/link")
	Validate    = word[AccessKind]("/validate")
	StoreLinked = word[AccessKind]("/store_linked")
	BrokenLink  = word[AccessKind]("/broken_link")
)

// A Tag overrides the inferred conflict of an access.
type Tag Value

// The tags.
var (
	Race = word[Tag]("/race")
	Safe = word[Tag]("/safe")
)

func (Storage) isEntity() bool    { return false }
func (AccessKind) isEntity() bool { return false }
func (Tag) isEntity() bool        { return false }

// Locations.
var (
	Stored = declare2[Location, Storage]("location(Location, Storage)",
		"Location is a /global, a /field, a /thread_local, or a /local that is kept in its frame.")
	Array = declare2[Location, Number]("array(Location, Length)",
		"Location has Length elements, or -1 if that is not known. An access with no index touches them all.")
	Unstable = declare1[Location]("unstable(Location)",
		"The value of Location is declared not to matter.")
	Versioned = declare1[Location]("versioned(Location)",
		"A swap on Location also fails if it was written since the thread last read it.")
)

// Places and accesses.
var (
	PlaceOf = declare4[Place, Location, Term, Term]("place(Place, Location, Object, Index)",
		"Place is the cell of Location in Object, at Index. Either may be 0.")
	Spelling = declare2[Place, Place]("spelling(Place, First)",
		"First is an earlier place that is reached by the same selections and indexes as Place, and the first such.")
	Loads = declare2[Term, Place]("loads(Term, Place)",
		"Term is what Place held. Where a lock is merely named, no step reads it.")
	Access = declare3[Point, AccessKind, Place]("access(Point, Kind, Place)",
		"Point touches Place. Kind is /read, /write, /initialise, /atomic_read, /atomic_write, /atomic_update, /swap, /failed_swap, /link, /validate, /store_linked or /broken_link.")
	SameAccess = declare2[Point, Point]("same_access(Point, First)",
		"Point and the earlier First are one access in the source: the halves of x++, the outcomes of a CAS, or copies of repeated code.")
	Stores = declare2[Point, Term]("stores(Point, Term)",
		"The access at Point writes Term.")
	Expects = declare2[Point, Term]("expects(Point, Term)",
		"The swap at Point found Term in its place.")
	Tagged = declare2[Point, Tag]("tagged(Point, Tag)",
		"The access at Point is declared to be a /race, or to be /safe.")
	Guarded = declare2[Point, Term]("guarded(Point, Term)",
		"A declared guard asks the access at Point to hold the lock Term.")
)
