package facts

// A LockOperation is what a step does to a lock.
type LockOperation Value

// The lock operations.
var (
	Acquire = word[LockOperation]("/acquire")
	// TryAcquire is an attempt that succeeded. One that failed is no step.
	TryAcquire    = word[LockOperation]("/try_acquire")
	Release       = word[LockOperation]("/release")
	AcquireShared = word[LockOperation]("/acquire_shared")
	ReleaseShared = word[LockOperation]("/release_shared")
	// Enter takes a lock unless the thread holds it, and Exit undoes that.
	Enter = word[LockOperation]("/enter")
	Exit  = word[LockOperation]("/exit")
	// Suspend frees a lock to wait, and Resume, its only successor, takes it back.
	Suspend = word[LockOperation]("/suspend")
	Resume  = word[LockOperation]("/resume")
)

func (LockOperation) isEntity() bool { return false }

// Locks.
var (
	LockStep = declare3[Point, LockOperation, Term]("lock_step(Point, Operation, Term)",
		"Point works on the lock Term. Operation is /acquire, /try_acquire (with success), /release, /acquire_shared, /release_shared, the re-entrant /enter and /exit, or a wait's /suspend and /resume.")
	Monitor = declare2[Point, Scope]("monitor(Point, Scope)",
		"The /enter or /exit at Point belongs to the block Scope.")
	EndsOnce = declare1[Point]("ends_once(Point)",
		"The release at Point ends a section whose body only the first thread to take that lock runs. The lock has no other sections.")
	OwnLock = declare1[Location]("own_lock(Location)",
		"Each cell of Location starts as a lock that no other cell starts as.")
)
