# What extractors and profiles supply. 0 in an entity's column means none.
#
# Generated from package facts by "go test ./rules -run Input -update".

Decl causal_outcome(Claim, Outcome)
  descr [doc("The causal search of Claim was exhaustive and found no interference (/concrete, or /abstract if it",
             "skipped pure blocks or unstable accesses), found some (/interfered), or proves nothing: /recursion,",
             "/unbounded_fork, /budget, /external or /unreached.")].

Decl causal_link(Claim, Position, Step)
  descr [doc("Step is at Position, counted from 0, in a chain of dependence that leaves Claim and comes back.")].

Decl causal_assumption(Claim, Assumption)
  descr [doc("The causal proof of Claim rests on Assumption: a pure block, an unstable variable or an external",
             "function.")].

Decl point_in(Point, Function)
  descr [doc("Point is a step of Function.")].

Decl edge(Point, Next)
  descr [doc("Next can run straight after Point.")].

Decl begins(Point, Scope)
  descr [doc("The function or claimed block Scope starts at Point.")].

Decl ends(Point, Scope, Way)
  descr [doc("Scope is left at Point: the /normal way, by returning what is known to be /true or /false, or by an",
             "/abrupt jump.")].

Decl branch(Point, Condition, IfTrue, IfFalse)
  descr [doc("Point goes on to IfFalse when Condition is zero, and to a different IfTrue otherwise.")].

Decl loops_back(Point, Head)
  descr [doc("Point ends an iteration and goes round to Head. Nothing else happens at either.")].

Decl asserts(Point)
  descr [doc("The program may stop at Point with a failed assertion or a panic.")].

Decl unwinds(Point)
  descr [doc("The steps after Point run because a call of its function has panicked, at any stage of its work.")].

Decl communicates(Point)
  descr [doc("Point deals with other threads by some other means than memory and locks, such as a channel.")].

Decl call(Point, Way)
  descr [doc("Point is a call that comes back by Way. One call in the source has a point for each way that its",
             "caller tells apart.")].

Decl fork(Point)
  descr [doc("Point starts a thread that runs its callee.")].

Decl callee(Point, Function)
  descr [doc("The call or fork at Point names Function.")].

Decl callee_value(Point, Term)
  descr [doc("The call or fork at Point runs the function value Term.")].

Decl argument(Point, Position, Term)
  descr [doc("The call or fork at Point passes Term at Position, counted from 0.")].

Decl returns(Point, Term)
  descr [doc("The function that ends at Point returns Term.")].

Decl named(Function)
  descr [doc("Function has a body and a name of its own, and is listed in reports.")].

Decl written_in(Function, Outer)
  descr [doc("The unnamed Function is part of the named function or thread Outer.")].

Decl parameter(Function, Position, Term)
  descr [doc("Term is the parameter of Function at Position, counted from 0.")].

Decl requires(Function, Term)
  descr [doc("The callers of Function are declared to hold the lock Term.")].

Decl starts(Function, How)
  descr [doc("Function runs uncalled: as /setup, once and first; as a /thread, once; as an /entry, from any number",
             "of threads; or as /thread_setup, when each thread starts.")].

Decl captures(Function, Location)
  descr [doc("Function shares the local Location of an outer function.")].

Decl external(Function)
  descr [doc("Function has no body, and touches none of the program's locations.")].

Decl trusted(Function, Property)
  descr [doc("The external Function is taken to be /pure, or to have the atomicity Property.")].

Decl block(Claim)
  descr [doc("Claim is about a block, even if no path begins it.")].

Decl claim(Claim, Property, Function)
  descr [doc("Claim is written in the named Function. It says that the block with its number, or else all of",
             "Function, has Property: /atomic, /pure, /both_mover, /left_mover or /right_mover.")].

Decl lock_step(Point, Operation, Term)
  descr [doc("Point works on the lock Term. Operation is /acquire, /try_acquire (with success), /release,",
             "/acquire_shared, /release_shared, the re-entrant /enter and /exit, or a wait's /suspend and /resume.")].

Decl monitor(Point, Scope)
  descr [doc("The /enter or /exit at Point belongs to the block Scope.")].

Decl ends_once(Point)
  descr [doc("The release at Point ends a section whose body only the first thread to take that lock runs. The lock",
             "has no other sections.")].

Decl own_lock(Location)
  descr [doc("Each cell of Location starts as a lock that no other cell starts as.")].

Decl location(Location, Storage)
  descr [doc("Location is a /global, a /field, a /thread_local, or a /local that is kept in its frame.")].

Decl array(Location, Length)
  descr [doc("Location has Length elements, or -1 if that is not known. An access with no index touches them all.")].

Decl unstable(Location)
  descr [doc("The value of Location is declared not to matter.")].

Decl versioned(Location)
  descr [doc("A swap on Location also fails if it was written since the thread last read it.")].

Decl place(Place, Location, Object, Index)
  descr [doc("Place is the cell of Location in Object, at Index. Either may be 0.")].

Decl spelling(Place, First)
  descr [doc("First is an earlier place that is reached by the same selections and indexes as Place, and the first",
             "such.")].

Decl loads(Term, Place)
  descr [doc("Term is what Place held. Where a lock is merely named, no step reads it.")].

Decl access(Point, Kind, Place)
  descr [doc("Point touches Place. Kind is /read, /write, /initialise, /atomic_read, /atomic_write, /atomic_update,",
             "/swap, /failed_swap, /link, /validate, /store_linked or /broken_link.")].

Decl same_access(Point, First)
  descr [doc("Point and the earlier First are one access in the source: the halves of x++, the outcomes of a CAS, or",
             "copies of repeated code.")].

Decl stores(Point, Term)
  descr [doc("The access at Point writes Term.")].

Decl expects(Point, Term)
  descr [doc("The swap at Point found Term in its place.")].

Decl tagged(Point, Tag)
  descr [doc("The access at Point is declared to be a /race, or to be /safe.")].

Decl guarded(Point, Term)
  descr [doc("A declared guard asks the access at Point to hold the lock Term.")].

Decl technique(Name)
  descr [doc("The profile allows the proof technique Name.")].

Decl reported(Rule)
  descr [doc("The profile asks for the findings of Rule.")].

Decl chosen_entry(Function)
  descr [doc("The profile makes Function an entry point. If it chooses any, there is no other.")].

Decl element_of(Point, Holder)
  descr [doc("The access at Point is to the contents of the container that Holder holds.")].

Decl indexes(Point, Container)
  descr [doc("The access at Point fails unless its index is within the length of the term Container.")].

Decl calls_method(Point)
  descr [doc("The call at Point picks its callee by its first argument, and fails if that is null.")].

Decl likely_callee(Point, Function)
  descr [doc("Function is one of the few known methods that the call at Point, which may run any, could run.")].

Decl seems_to_lock(Point)
  descr [doc("The call at Point is to something that is named like a lock operation, but is not modelled as one.")].

Decl lent(Point)
  descr [doc("The access at Point stands for what code that is not analysed may do with an argument.")].

Decl hands_over(Point)
  descr [doc("The access or call at Point is given an object with state of its own, for which an equal one is no",
             "substitute.")].

Decl channel_step(Point, Operation, Term)
  descr [doc("Point communicates by a /send, a /receive or a /close of the channel Term.")].

Decl assumes(Assumption)
  descr [doc("Every verdict on the program rests on Assumption.")].

Decl convention(Name)
  descr [doc("The program follows the convention Name. With /locks_change_hands, a thread may free a lock of the one",
             "that forked it, and only a certain misuse of a lock is reported.")].

Decl literal(Term, Number)
  descr [doc("Term is the constant Number. False and null are 0, and true is 1.")].

Decl function_value(Term, Function)
  descr [doc("Term is Function, or a closure of it.")].

Decl foreign(Term)
  descr [doc("Term comes from code that is not analysed, and may be any object or function.")].

Decl operation(Term, Operator, Left, Right)
  descr [doc("Term is Left and Right put through Operator: /equal, /less, another test (/compares), /plus, or",
             "anything else (/computes). Negation is /equal to 0.")].

Decl result(Point, Term)
  descr [doc("The read, call or allocation at Point gives Term, which something uses. Points that give one Term are",
             "alternatives: none follows another unless a loop goes round.")].

Decl merges(Term, Operand, Point)
  descr [doc("Term is a local where paths meet, and is Operand on a path that comes from Point. If Point loops back,",
             "Operand differs from Term.")].

Decl allocates(Point)
  descr [doc("The result of Point is a fresh object.")].

Decl exposes(Point, Term)
  descr [doc("From Point on, other code may reach the object Term by a way that no other fact shows, such as a",
             "closure.")].
