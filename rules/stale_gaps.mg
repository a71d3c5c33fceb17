# Where a value that was read may be out of date, and has not been checked or
# claimed; from the paths between a read and the acts that may follow it.

Decl lock_act(Point, State, Root, Via)
  descr [doc("The act at Point on State in the object (Root, Via) is atomic or made under a lock.")].
lock_act(Point, State, Root, Via) :- act(Point, State, Root, Via, _, /sealed, _).
lock_act(Point, State, Root, Via) :- act(Point, State, Root, Via, _, /open, _), under_lock(Point).

Decl lock_read(Read, State, Root, Via, Function)
  descr [doc("Read, in Function, is atomic or made under a lock, and another thread may change State.")].
lock_read(Read, State, Root, Via, Function) :-
  reads_state(Read, State, Root, Via, /sealed), point_in(Read, Function), exposed_to(Function, State).
lock_read(Read, State, Root, Via, Function) :-
  reads_state(Read, State, Root, Via, /open), under_lock(Read), point_in(Read, Function), exposed_to(Function, State).

Decl has_gaps(Function)
  descr [doc("No lock of its callers covers all of Function.")].
has_gaps(Function) :- entered_unlocked(Function).
has_gaps(Function) :- reported(/stale_read), may_free(Function, _, _).
has_gaps(Function) :- waits_in(Function).

Decl waits_in(Function)
  descr [doc("Function has a wait.")].
waits_in(Function) :- reported(/stale_read), lock_step(Point, /suspend, _), point_in(Point, Function).

Decl exposed_to(Function, State)
  descr [doc("Function reads State, which another thread may change between its steps.")].
exposed_to(Function, State) :-
  reads_state(Read, State, _, _, _), point_in(Read, Function), has_gaps(Function), altered_by(State, /many).
exposed_to(Function, State) :-
  reads_state(Read, State, _, _, _), point_in(Read, Function), has_gaps(Function),
  starter(Function, Starter), altered_by(State, Other), Starter != Other.

Decl bears_on(Read, Point, State)
  descr [doc("The act at Point is on State, which is what Read read, or is tied to that.")].
bears_on(Read, Point, State) :-
  lock_read(Read, State, Root, Via, Function), lock_act(Point, State, Root, Via),
  point_in(Point, Function), Point != Read.
bears_on(Read, Point, State) :-
  lock_read(Read, Flag, Root, Via, Function), shuts(Flag, State),
  lock_act(Point, State, Root, Via), point_in(Point, Function).
bears_on(Read, Point, Count) :-
  lock_read(Read, State, _, _, _), evicts(State, Count), depends(Root, Read, /value),
  act(Point, Count, Root, _, /increase, _, _).
bears_on(Read, Point, State) :-
  blind_wait(Point), point_in(Point, Function), lock_read(Read, State, _, _, Function), Read < Point.
bears_on(Read, Point, State) :- derives(Point, State, Read).

Decl blind_wait(Point)
  descr [doc("Point waits as soon as it has taken the lock, and tests nothing first.")].
blind_wait(Point) :-
  reported(/stale_read), lock_step(Point, /suspend, _), edge(Before, Point), lock_step(Before, /acquire, _).

Decl derives(Point, State, Read)
  descr [doc("Point atomically stores in State what it made of the atomic Read and of a third state of that object.")].
derives(Point, State, Read) :-
  lock_read(Read, Input, Root, Via, Function), access(Read, /atomic_read, _), depends(Term, Read, _),
  stores(Point, Term), access(Point, /atomic_write, _), state_at(Point, State, Root, Via), State != Input,
  lock_read(Second, Other, Root, Via, Function), access(Second, /atomic_read, _), Other != Input, Other != State,
  feeds(Second, Term), alters(Input, Change, Caller), calls(Caller, Call, Function), Change < Call .

Decl feeds(Read, Term)
  descr [doc("The stored Term depends on Read, or is merged from paths that Read chooses between.")].
feeds(Read, Term) :- access(Read, /atomic_read, _), depends(Term, Read, _), stores(_, Term).
feeds(Read, Term) :- access(Read, /atomic_read, _), decides(Read, Point, _, _), merges(Term, _, Point), stores(_, Term).

Decl claims_turn(Point)
  descr [doc("Point may win a flag or a slot that keeps other threads from what follows.")].
claims_turn(Point) :- checks(Point, _, _, _), touches(Point, _, /write), !takes_number(Point).
claims_turn(Point) :- reported(/stale_read), channel_step(Point, /send, _).
claims_turn(Point) :- reported(/stale_read), seems_to_lock(Point).
claims_turn(Point) :-
  reported(/stale_read), ends_holding(Function, _, Owner, _, Hold), /inherited != Hold,
  !caller_can_name(Owner), calls(_, Point, Function).
claims_turn(Point) :- test_and_set(Point).
claims_turn(Point) :- claimer(Function), may_run(Point, Function), parts_at(Point, _, _, _).
claims_turn(Point) :- claimer(Function), may_run(Point, Function), result(Point, Term), condition(Term).

Decl takes_number(Point)
  descr [doc("Point draws from a counter a number that no test looks at, as a round robin does.")].
takes_number(Point) :- updates(Point, _), result(Point, Term), !condition(Term).

Decl test_and_set(Point)
  descr [doc("Point, under a lock, sets or adds to what its function tested under that lock,",
             "and did not free it between.")].
test_and_set(Point) :-
  in_section(Read, Point), checks(Read, State, Root, Via),
  blind_write(Point, State, Root, Via), stores(Point, Term), !literal(Term, 0).

Decl claimer(Function)
  descr [doc("Function may win a flag or a slot for its caller.")].
claimer(Function) :- claims_turn(Point), point_in(Point, Function).

Decl has_turn(Point)
  descr [doc("Some path to Point has won a flag or a slot.")].
has_turn(Next) :- claims_turn(Point), edge(Point, Next).
has_turn(Next) :- has_turn(Point), !loops_back(Point, _), edge(Point, Next).

Decl lets_go(Point, Owner, Slot)
  descr [doc("Other threads may take the lock (Owner, Slot) during or after Point.")].
lets_go(Point, Owner, Slot) :- reported(/stale_read), frees(Point, Owner, Slot).
lets_go(Point, Owner, Slot) :- reported(/stale_read), operates(Point, /suspend, Owner, Slot).
lets_go(Point, Owner, Slot) :-
  reported(/stale_read), operates(Point, /exit, Owner, Slot), edge(Point, Next), !may_hold(Next, Owner, Slot, _).
lets_go(Point, Owner, Slot) :- waits_at(Point), may_hold(Point, Owner, Slot, _), call(Point, _).

Decl waits_at(Point)
  descr [doc("Point waits, or calls a function that waits on its caller's lock and tests nothing.")].
waits_at(Point) :- reported(/stale_read), lock_step(Point, /suspend, _).
waits_at(Point) :-
  reported(/stale_read), lock_step(Wait, /suspend, _), !under_lock(Wait),
  point_in(Wait, Function), !first_test(Function, _, _, _), calls(_, Point, Function).

Decl in_section(Read, Point)
  descr [doc("Point may follow the open Read,",
             "of state that its function also changes, with no lock freed in between.")].
in_section(Read, Next) :-
  checks(Read, State, _, _), reads_state(Read, State, _, _, /open), under_lock(Read),
  point_in(Read, Function), alters_first(State, Function, _), edge(Read, Next).
in_section(Read, Next) :- in_section(Read, Point), !lets_go(Point, _, _), !loops_back(Point, _), edge(Point, Next).

Decl risky_read(Read, Root, Via)
  descr [doc("Read, of the shared object (Root, Via), bears on some act, and its thread has won no turn.")].
risky_read(Read, Root, Via) :- bears_on(Read, _, _), lock_read(Read, _, Root, Via, _), !has_turn(Read), !fresh(Root).
risky_read(Read, Root, Via) :-
  bears_on(Read, _, _), lock_read(Read, _, Root, Via, _), !has_turn(Read), escaped(Root, Read).

Decl stakes(Read, Point)
  descr [doc("Point changes the object of Read, which, in the same section, claims what was read.")].
stakes(Read, Point) :-
  risky_read(Read, Root, Via), point_in(Read, Function), writes_object(Point, Root, Via), point_in(Point, Function).

Decl current(Read, Point)
  descr [doc("Point may follow the open Read under its lock, with nothing claimed.")].
current(Read, Next) :- risky_read(Read, _, _), reads_state(Read, _, _, _, /open), edge(Read, Next).
current(Read, Next) :- current(Read, Point), !ends_section(Read, Point), !stakes(Read, Point), edge(Point, Next).

Decl ends_section(Read, Point)
  descr [doc("Point frees a lock that was held at Read.")].
ends_section(Read, Point) :-
  risky_read(Read, _, _), may_hold(Read, Owner, Slot, _), point_in(Read, Function),
  lets_go(Point, Owner, Slot), point_in(Point, Function).

Decl supersedes(Read, Point)
  descr [doc("After Point, what Read gave has been read again,",
             "checked by a version, or overwritten, or a turn has been won, or a panic has begun.")].
supersedes(Read, Read) :- risky_read(Read, _, _).
supersedes(Read, Point) :- unwinds(Point), point_in(Point, Function), risky_read(Read, _, _), point_in(Read, Function).
supersedes(Read, Point) :-
  risky_read(Read, Root, Via), lock_read(Read, State, Root, Via, Function),
  checks(Point, State, Root, Via), point_in(Point, Function).
supersedes(Read, Point) :-
  bears_on(Read, Act, State), lock_act(Act, State, Root, Via), point_in(Act, Function),
  checks(Point, State, Root, Via), point_in(Point, Function).
supersedes(Read, Point) :-
  risky_read(Read, Root, _), point_in(Read, Function), compares_version(Point, Root), point_in(Point, Function).
supersedes(Read, Point) :-
  risky_read(Read, _, _), point_in(Read, Function), claims_turn(Point),
  point_in(Point, Function), !channel_step(Point, _, _).
supersedes(Read, Point) :-
  bears_on(Read, Point, State), act(Point, State, _, _, What, _, _), /index != What,
  /follow != What, !element_of(Point, _).
supersedes(Read, Point) :-
  bears_on(Read, Point, _), element_of(Point, _), touches(Point, _, /write), !edge_to_write(Point).

Decl edge_to_write(Point)
  descr [doc("Point writes to a container's elements, and the next step writes to the same state.")].
edge_to_write(Point) :- alters(State, Point, _), edge(Point, Next), alters(State, Next, _).

Decl outdated(Read, Gap, Point)
  descr [doc("At Point, what Read gave may have changed since Gap, and some path has done nothing about that.")].
outdated(Read, Read, Next) :- risky_read(Read, _, _), reads_state(Read, _, _, _, /sealed), edge(Read, Next).
outdated(Read, Gap, Next) :- current(Read, Gap), ends_section(Read, Gap), !stakes(Read, Gap), edge(Gap, Next).
outdated(Read, Gap, Next) :- outdated(Read, Gap, Point), !supersedes(Read, Point), edge(Point, Next).

Decl interrupted(Read, Owner, Slot, Point)
  descr [doc("The lock (Owner, Slot), which may be held at Read, is freed on some path from there to Point.")].
interrupted(Read, Owner, Slot, Next) :-
  current(Read, Point), lets_go(Point, Owner, Slot), may_hold(Read, Owner, Slot, _), edge(Point, Next).
interrupted(Read, Owner, Slot, Next) :-
  outdated(Read, _, Point), lets_go(Point, Owner, Slot), may_hold(Read, Owner, Slot, _), edge(Point, Next).
interrupted(Read, Owner, Slot, Next) :- interrupted(Read, Owner, Slot, Point), Point != Read, edge(Point, Next).

Decl locked_across(Read, Point)
  descr [doc("Some lock is held all the way from Read to the act at Point,",
             "or that act is in a section that runs only once.")].
locked_across(Read, Point) :- bears_on(Read, Point, _), takes(Read, Owner, Slot, _), may_hold(Point, Owner, Slot, _).
locked_across(Read, Point) :- bears_on(Read, Point, _), may_hold(Point, Owner, Slot, _), leaves_once(_, Owner, Slot).
locked_across(Read, Point) :-
  bears_on(Read, Point, _), may_hold(Read, Owner, Slot, Hold), /shared != Hold, !interrupted(Read, Owner, Slot, Point).
locked_across(Read, Point) :-
  bears_on(Read, Point, _), reads_state(Read, _, _, _, /sealed), may_hold(Read, Owner, Slot, /shared),
  !interrupted(Read, Owner, Slot, Point), act(Point, _, _, _, What, _, _), only_uses(What).

Decl only_uses(What)
  descr [doc("An act that does What changes no state.")].
only_uses(/follow).
only_uses(/index).
only_uses(/send).

Decl exposed_act(Read, Gap, Point, State)
  descr [doc("The act at Point on State may come after another thread, from Gap on, changed what Read gave.")].
exposed_act(Read, Gap, Point, State) :-
  bears_on(Read, Point, State), outdated(Read, Gap, Point), !locked_across(Read, Point).
