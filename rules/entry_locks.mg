# The locks held at each step, with those that every caller holds; from the
# locks that each function takes, and from what entry points require.
#
# A declared `requires` is believed only of clients. Where the program breaks
# it, the lock is not held.

Decl required(Function, Owner, Slot)
  descr [doc("Function is declared to require (Owner, Slot).")].
required(Function, Owner, Slot) :- requires(Function, Term), lock_name(Term, Owner, Slot).

Decl offered(Function, Owner, Slot, Depth)
  descr [doc("Some caller of Function may hold (Owner, Slot),",
             "with Depth callers in between that hold locks of their own.")].
offered(Function, Owner, Slot, 0) :- required(Function, Owner, Slot).
offered(Function, Owner, Slot, Depth) :-
  brings(Point, CallerOwner, CallerSlot, Depth), hands(Point, CallerOwner, CallerSlot, Function, Owner, Slot).

# The bound on Depth keeps a long chain of nested locks linear. A lock from
# further up is forgotten, which can only lose a proof.
Decl brings(Point, Owner, Slot, Depth)
  descr [doc("The call at Point may be made holding (Owner, Slot), taken Depth locking callers up.")].
brings(Point, Owner, Slot, 0) :- has_taken(Point, Owner, Slot), call(Point, _).
brings(Point, Owner, Slot, Depth) :-
  offered(Function, Owner, Slot, Depth), call_in(Function, Point),
  !has_taken(Point, _, _), !withheld(Point, Owner, Slot, Depth).
brings(Point, Owner, Slot, Deeper) :-
  offered(Function, Owner, Slot, Depth), Depth < 8, call_in(Function, Point),
  has_taken(Point, _, _), !withheld(Point, Owner, Slot, Depth), Deeper = fn:plus(Depth, 1).

# So is the lock of a few among very many callers, at a call with several targets.
# Otherwise one higher-order helper would offer every lock to every callback.
Decl withheld(Point, Owner, Slot, Depth)
  descr [doc("The call at Point passes on no offer of (Owner, Slot) from Depth.")].
withheld(Point, Owner, Slot, 0) :-
  locked_calls(Function, All), All > 64, calls_under(Function, Owner, Slot, Few),
  fn:mult(Few, 8) < All, !required(Function, Owner, Slot), call_in(Function, Point), ambiguous(Point).

Decl dispatches(Function)
  descr [doc("Function makes a call that has several targets.")].
dispatches(Function) :- ambiguous(Point), point_in(Point, Function).

Decl locked_calls(Function, Count)
  descr [doc("Count calls of Function, which dispatches, are made with a lock that their own function took.")].
locked_calls(Function, Count) :- dispatches(Function), callee(Point, Function), has_taken(Point, _, _)
  |> do fn:group_by(Function), let Count = fn:count().

Decl calls_under(Function, Owner, Slot, Count)
  descr [doc("Count of those calls are made with the absolute lock (Owner, Slot).")].
calls_under(Function, Owner, Slot, Count) :-
  dispatches(Function), callee(Point, Function), has_taken(Point, Owner, Slot), absolute(Owner)
  |> do fn:group_by(Function, Owner, Slot), let Count = fn:count().

Decl call_in(Function, Point)
  descr [doc("Point is a call that Function makes.")].
call_in(Function, Point) :- call(Point, _), point_in(Point, Function).

Decl corresponds(Point, Function, CallerName, Name)
  descr [doc("At the call Point, which brings a lock, the value CallerName is what Function calls Name.")].
corresponds(Point, Function, CallerName, Name) :-
  brings(Point, _, _, _), passes(Point, Function, Argument, Parameter),
  name(Argument, CallerName), name(Parameter, Name).
corresponds(Point, Function, CallerName, Name) :-
  corresponds(Point, Function, CallerOwner, Owner), !absolute(Owner), slot(Term, Owner, Slot),
  slot(CallerTerm, CallerOwner, Slot), name(Term, Name), name(CallerTerm, CallerName).

Decl hands(Point, CallerOwner, CallerSlot, Function, Owner, Slot)
  descr [doc("The lock (CallerOwner, CallerSlot) that Point brings is what Function calls (Owner, Slot).")].
hands(Point, Owner, Slot, Function, Owner, Slot) :-
  brings(Point, Owner, Slot, _), absolute(Owner), target(Point, Function).
hands(Point, CallerOwner, Slot, Function, Owner, Slot) :-
  brings(Point, CallerOwner, Slot, _), Slot != 0, corresponds(Point, Function, CallerOwner, Owner).
hands(Point, CallerOwner, CallerSlot, Function, Owner, Slot) :-
  brings(Point, CallerOwner, CallerSlot, _), passes(Point, Function, Argument, Parameter),
  lock_name(Argument, CallerOwner, CallerSlot), lock_name(Parameter, Owner, Slot).
hands(Point, CallerLock, 0, Function, Lock, 0) :-
  brings(Point, CallerLock, 0, _), element(CallerLock, Array, CallerObject, CallerIndex),
  corresponds(Point, Function, CallerIndex, Index),
  corresponds(Point, Function, CallerObject, Object), element(Lock, Array, Object, Index).
hands(Point, CallerLock, 0, Function, Lock, 0) :-
  brings(Point, CallerLock, 0, _), element(CallerLock, Array, Object, CallerIndex), absolute(Object),
  corresponds(Point, Function, CallerIndex, Index), !absolute(Index), element(Lock, Array, Object, Index).
hands(Point, CallerLock, 0, Function, Lock, 0) :-
  brings(Point, CallerLock, 0, _), element(CallerLock, Array, CallerObject, Index), absolute(Index),
  corresponds(Point, Function, CallerObject, Object), !absolute(Object), element(Lock, Array, Object, Index).

Decl element(Name, Array, Object, Index)
  descr [doc("Name is what the steady field Array holds in the object and at the index of these names.")].
element(Name, Array, Object, Index) :-
  steady_name(Name, Name), steady(Name, Place), place(Place, Array, ObjectTerm, IndexTerm),
  ObjectTerm != 0, IndexTerm != 0, name(ObjectTerm, Object), name(IndexTerm, Index).

Decl arrival(Function, Run, Source)
  descr [doc("In Run, Function is entered from Source: a point, a /client that holds what it requires, or /nowhere.")].
arrival(Function, Run, Point) :- leads(Point, _, Function, Run).
arrival(Function, /live, /client) :- entry_point(Function).
arrival(Function, /spare, /client) :- spare_root(Function).
arrival(Function, /live, /nowhere) :- handed_out(Function), !entry_point(Function).
arrival(Function, /live, /nowhere) :- starts(Function, How), /entry != How.

Decl supplies(Function, Run, Source, Owner, Slot)
  descr [doc("That arrival from Source may bring (Owner, Slot).")].
supplies(Function, Run, Point, Owner, Slot) :-
  hands(Point, _, _, Function, Owner, Slot), leads(Point, _, Function, Run).
supplies(Function, Run, /client, Owner, Slot) :- required(Function, Owner, Slot), arrival(Function, Run, /client).

Decl arrival_count(Function, Run, Count)
  descr [doc("In Run, Function is entered from Count sources.")].
arrival_count(Function, Run, Count) :- arrival(Function, Run, Source), offered(Function, _, _, _)
  |> do fn:group_by(Function, Run), let Count = fn:count().

Decl supply_count(Function, Run, Owner, Slot, Count)
  descr [doc("In Run, Count of the sources of Function may bring (Owner, Slot).")].
supply_count(Function, Run, Owner, Slot, Count) :- supplies(Function, Run, Source, Owner, Slot)
  |> do fn:group_by(Function, Run, Owner, Slot), let Count = fn:count().

Decl always_offered(Function, Run, Owner, Slot)
  descr [doc("In Run, every source of Function may bring (Owner, Slot).")].
always_offered(Function, Run, Owner, Slot) :-
  supply_count(Function, Run, Owner, Slot, Count), arrival_count(Function, Run, Count).

Decl may_have_dropped(Point, Class)
  descr [doc("By Point, its function may have freed a lock of Class that its caller holds.")].
may_have_dropped(Next, Class) :- drops(Point, Class), edge(Point, Next).
may_have_dropped(Next, Class) :- frees_inherited(Point, _, Slot), lock_class(Slot, Class), edge(Point, Next).
may_have_dropped(Next, 0) :- settles(Point, Location, /alone), !reassigned(Location), edge(Point, Next).
may_have_dropped(Next, Class) :- may_have_dropped(Point, Class), edge(Point, Next).

Decl forfeited(Point, Owner, Slot)
  descr [doc("By Point, the caller's hold on (Owner, Slot) may be gone.")].
forfeited(Point, Owner, Slot) :-
  may_free(Function, Owner, Slot), point_in(Point, Function), !may_hold(Point, Owner, Slot, _).
forfeited(Point, Owner, Slot) :-
  may_lack(Point, Owner, Slot), point_in(Point, Function), may_free(Function, Owner, Slot).
forfeited(Point, Owner, Slot) :-
  may_have_dropped(Point, Class), point_in(Point, Function), offered(Function, Owner, Slot, _),
  !may_free(Function, Owner, Slot), lock_class(Slot, Other), drop_reaches(Class, Other).

Decl relays(Point, CallerRun, CallerOwner, CallerSlot, Function, Run, Owner, Slot)
  descr [doc("Function has (Owner, Slot) from Point in Run only if the caller there has (CallerOwner, CallerSlot)",
             "from its own callers.")].
relays(Point, CallerRun, CallerOwner, CallerSlot, Function, Run, Owner, Slot) :-
  always_offered(Function, Run, Owner, Slot), hands(Point, CallerOwner, CallerSlot, Function, Owner, Slot),
  !has_taken(Point, CallerOwner, CallerSlot), leads(Point, CallerRun, Function, Run).

Decl entered_without(Function, Run, Owner, Slot)
  descr [doc("In Run, Function may be entered without (Owner, Slot), though it is always offered.")].
entered_without(Function, Run, Owner, Slot) :-
  relays(Point, _, CallerOwner, CallerSlot, Function, Run, Owner, Slot), forfeited(Point, CallerOwner, CallerSlot).
entered_without(Function, Run, Owner, Slot) :-
  relays(Point, CallerRun, CallerOwner, CallerSlot, Function, Run, Owner, Slot), point_in(Point, Caller),
  !always_offered(Caller, CallerRun, CallerOwner, CallerSlot).
entered_without(Function, Run, Owner, Slot) :-
  entered_without(Caller, CallerRun, CallerOwner, CallerSlot), call_in(Caller, Point),
  relays(Point, CallerRun, CallerOwner, CallerSlot, Function, Run, Owner, Slot).

Decl entered_with(Function, Run, Owner, Slot)
  descr [doc("In Run, every caller of Function holds (Owner, Slot).")].
entered_with(Function, Run, Owner, Slot) :-
  always_offered(Function, Run, Owner, Slot), !entered_without(Function, Run, Owner, Slot).

Decl minds_locks(Point)
  descr [doc("Point is an access, a call or a lock step.")].
minds_locks(Point) :- access(Point, _, _).
minds_locks(Point) :- call(Point, _).
minds_locks(Point) :- lock_step(Point, _, _).

Decl lock_held_at(Point, Run, Owner, Slot)
  descr [doc("In Run, the access, call or lock step at Point is always made holding (Owner, Slot).")].
lock_held_at(Point, Run, Owner, Slot) :-
  has_taken(Point, Owner, Slot), minds_locks(Point), point_in(Point, Function), runs(Function, Run).
lock_held_at(Point, Run, Owner, Slot) :-
  entered_with(Function, Run, Owner, Slot), point_in(Point, Function), minds_locks(Point),
  !forfeited(Point, Owner, Slot).

Decl maybe_shared(Point, Owner, Slot)
  descr [doc("The hold on (Owner, Slot) at Point may be the shared one.")].
maybe_shared(Point, Owner, Slot) :- may_hold(Point, Owner, Slot, /shared).
maybe_shared(Point, Owner, Slot) :-
  offered_shared(Function, Owner, Slot), point_in(Point, Function), minds_locks(Point), !has_taken(Point, Owner, Slot).

Decl offered_shared(Function, Owner, Slot)
  descr [doc("Some caller of Function may have only the shared hold on (Owner, Slot).")].
offered_shared(Function, Owner, Slot) :-
  maybe_shared(Point, CallerOwner, CallerSlot), hands(Point, CallerOwner, CallerSlot, Function, Owner, Slot).
