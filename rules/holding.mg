# The locks that a function may hold at each point, from its own lock steps and
# from what its callees take and free.
#
# A hold is /exclusive, /shared, that of a monitor, or /inherited: the caller's,
# if the caller has it. Only a lock that the function may free is tracked as
# inherited; entry_locks.mg deals with the rest.

Decl operates(Point, Operation, Owner, Slot)
  descr [doc("Point does Operation to the lock (Owner, Slot).")].
operates(Point, Operation, Owner, Slot) :- lock_step(Point, Operation, Term), lock_name(Term, Owner, Slot).

Decl acquires(Point, Owner, Slot, Hold)
  descr [doc("The lock step at Point gives Hold on (Owner, Slot).")].
acquires(Point, Owner, Slot, /exclusive) :- operates(Point, /acquire, Owner, Slot).
acquires(Point, Owner, Slot, /exclusive) :- operates(Point, /try_acquire, Owner, Slot).
acquires(Point, Owner, Slot, /shared) :- operates(Point, /acquire_shared, Owner, Slot).
acquires(Point, Owner, Slot, Monitor) :- operates(Point, /enter, Owner, Slot), monitor(Point, Monitor).

Decl releases(Point, Owner, Slot)
  descr [doc("The lock step at Point frees (Owner, Slot), whoever took it.")].
releases(Point, Owner, Slot) :- operates(Point, /release, Owner, Slot).
releases(Point, Owner, Slot) :- operates(Point, /release_shared, Owner, Slot).

Decl leaves_monitor(Point, Monitor)
  descr [doc("Point is a way out of Monitor.")].
leaves_monitor(Point, Monitor) :- monitor(Point, Monitor), lock_step(Point, /exit, _).

Decl caller_can_name(Owner)
  descr [doc("The callers of a function can name a lock of this Owner.")].
caller_can_name(Owner) :- absolute(Owner).
caller_can_name(Owner) :- parameter(_, _, Owner).

Decl parameter_lock(Parameter, Slot)
  descr [doc("The function of Parameter, or a callee,",
             "takes or frees the lock (Parameter, Slot) other than as a monitor.")].
parameter_lock(Parameter, Slot) :- operates(Point, _, Parameter, Slot), !monitor(Point, _), parameter(_, _, Parameter).
parameter_lock(Parameter, Slot) :- renames(_, _, _, Parameter, Slot), parameter(_, _, Parameter).

Decl renames(Point, Parameter, Slot, CallerOwner, CallerSlot)
  descr [doc("At the call Point, the callee's lock (Parameter, Slot) is the caller's (CallerOwner, CallerSlot).")].
renames(Point, Parameter, Slot, Owner, Slot) :-
  parameter_lock(Parameter, Slot), Slot != 0, passes(Point, _, Argument, Parameter), name(Argument, Owner).
renames(Point, Parameter, 0, Owner, Slot) :-
  parameter_lock(Parameter, 0), passes(Point, _, Argument, Parameter), lock_name(Argument, Owner, Slot).

Decl releases_in(Function, Owner, Slot)
  descr [doc("Function has a step that releases (Owner, Slot).")].
releases_in(Function, Owner, Slot) :- releases(Point, Owner, Slot), point_in(Point, Function).

Decl locker(Function, Owner, Slot)
  descr [doc("Function acquires (Owner, Slot) and has no step that frees it.")].
locker(Function, Owner, Slot) :-
  acquires(Point, Owner, Slot, _), !monitor(Point, _), point_in(Point, Function), !releases_in(Function, Owner, Slot).

Decl seems_to_take(Point, Owner, Slot)
  descr [doc("Point acquires (Owner, Slot) or calls its locker.",
             "This only keeps a release from being followed further back.")].
seems_to_take(Point, Owner, Slot) :- acquires(Point, Owner, Slot, _).
seems_to_take(Point, Owner, Slot) :- locker(Function, Owner, Slot), absolute(Owner), calls(_, Point, Function).
seems_to_take(Point, Owner, Slot) :- locker(_, Parameter, Inner), renames(Point, Parameter, Inner, Owner, Slot).

Decl frees(Point, Owner, Slot)
  descr [doc("Point may free (Owner, Slot), itself or in a callee.")].
frees(Point, Owner, Slot) :- releases(Point, Owner, Slot).
frees(Point, Owner, Slot) :- may_free(Function, Owner, Slot), absolute(Owner), calls(_, Point, Function).
frees(Point, Owner, Slot) :-
  may_free(_, Parameter, Inner), renames(Point, Parameter, Inner, Owner, Slot), call(Point, _).

Decl owes(Point, Owner, Slot)
  descr [doc("From Point, (Owner, Slot) may be freed before it is taken.")].
owes(Point, Owner, Slot) :- frees(Point, Owner, Slot), caller_can_name(Owner).
owes(Point, Owner, Slot) :- owes(Next, Owner, Slot), edge(Point, Next), !seems_to_take(Point, Owner, Slot).

Decl may_free(Function, Owner, Slot)
  descr [doc("Function may free its caller's hold on (Owner, Slot).")].
may_free(Function, Owner, Slot) :- owes(Point, Owner, Slot), entry(Function, Point).

Decl may_hold(Point, Owner, Slot, Hold)
  descr [doc("Some path to Point has Hold on (Owner, Slot).")].
may_hold(Point, Owner, Slot, /inherited) :- may_free(Function, Owner, Slot), entry(Function, Point).
may_hold(Next, Owner, Slot, Hold) :- takes(Point, Owner, Slot, Hold), edge(Point, Next).
may_hold(Next, Owner, Slot, Hold) :-
  may_hold(Point, Owner, Slot, Hold), !frees(Point, Owner, Slot), !leaves_monitor(Point, Hold), edge(Point, Next).
may_hold(Next, Owner, Slot, Hold) :-
  may_spare(Point, Owner, Slot), may_hold(Point, Owner, Slot, Hold), edge(Point, Next).

Decl may_spare(Point, Owner, Slot)
  descr [doc("The call at Point may free (Owner, Slot), but may also leave it as it was.")].
may_spare(Point, Owner, Slot) :- hands_back(Point, Owner, Slot, /inherited).
may_spare(Point, Owner, Slot) :- ambiguous(Point), frees(Point, Owner, Slot).

Decl takes(Point, Owner, Slot, Hold)
  descr [doc("Point may give Hold on (Owner, Slot), itself or by a callee.")].
takes(Point, Owner, Slot, Hold) :- acquires(Point, Owner, Slot, Hold).
takes(Point, Owner, Slot, Hold) :- hands_back(Point, Owner, Slot, Hold), /inherited != Hold.

Decl ends_holding(Function, Way, Owner, Slot, Hold)
  descr [doc("Function may end by Way with Hold on (Owner, Slot).")].
ends_holding(Function, Way, Owner, Slot, Hold) :- may_hold(Point, Owner, Slot, Hold), exit(Function, Point, Way).

Decl hands_back(Point, Owner, Slot, Hold)
  descr [doc("The callee at Point may come back with Hold on what the caller names (Owner, Slot).")].
hands_back(Point, Owner, Slot, Hold) :-
  ends_holding(Function, ExitWay, Owner, Slot, Hold), absolute(Owner),
  calls(_, Point, Function), call(Point, Way), agrees(Way, ExitWay).
hands_back(Point, Owner, Slot, Hold) :-
  ends_holding(_, ExitWay, Parameter, Inner, Hold),
  renames(Point, Parameter, Inner, Owner, Slot), call(Point, Way), agrees(Way, ExitWay).

Decl holds_nameless(Function)
  descr [doc("Function may hold a lock that it has no name for:",
             "one that a callee took, or whose name has come to mean another.")].
holds_nameless(Function) :-
  takes(Point, Owner, Slot, _), may_hold(Point, Owner, Slot, /exclusive),
  !caller_can_name(Owner), in_loop(Point, _), point_in(Point, Function).
holds_nameless(Function) :- settles(Point, Slot, _), may_hold(Point, _, Slot, _), point_in(Point, Function).
holds_nameless(Function) :-
  settles(Point, _, /alone), may_hold(Point, Owner, _, _), Owner != 0, point_in(Point, Function).
holds_nameless(Caller) :- ends_holding(Function, _, Owner, _, _), !caller_can_name(Owner), calls(Caller, _, Function).
holds_nameless(Caller) :- holds_nameless(Function), calls(Caller, _, Function).
