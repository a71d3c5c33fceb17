# What each step leaves behind, and which functions and blocks leave nothing
# (Flanagan, Freund and Qadeer); from writes, forks, calls and lock steps.
#
# An effect has a Grade, which says what it spoils:
#   /shared    everything;
#   /relock    everything but a wait loop on that lock;
#   /unstable  concrete proofs;
#   /local     only the dropping of a loop's iteration.

Decl ignorable(Location)
  descr [doc("Location is unstable, and the profile allows for that.")].
ignorable(Location) :- technique(/unstable_variables), unstable(Location).

Decl effect(Point, Grade, Reason)
  descr [doc("The step at Point has an effect of Grade, for Reason, in whatever scope it is.")].
effect(Point, /shared, /write) :- shared_access(Point), touches(Point, Location, /write), !ignorable(Location).
effect(Point, /unstable, /write) :- ignorable(Location), touches(Point, Location, /write), shared_access(Point).
effect(Point, /local, /write) :- confined(Location), touches(Point, Location, /write), !unescaped(Point).
effect(Point, /local, /link) :- loose_link(Location), links(Point, Location).
effect(Point, /shared, /fork) :- fork(Point).
effect(Point, /shared, /communication) :- communicates(Point).
effect(Point, /shared, /unknown_call) :- calls_unknown(Point).
effect(Point, /shared, /external_call) :- external(Function), !trusted(Function, /pure), target(Point, Function).
effect(Point, /relock, /wait) :- lock_step(Point, /suspend, _).
effect(Point, /shared, /frees_lock) :- disturbed(Monitor), leaves_monitor(Point, Monitor).
effect(Point, Grade, /call) :-
  has_effect(Function, ExitWay, Grade), calls(_, Point, Function), call(Point, Way), continues(Way, ExitWay).

Decl pure_block(Claim, Start)
  descr [doc("The block that begins at Start has the pure claim Claim.")].
pure_block(Claim, Start) :- claim(Claim, /pure, _), begins(Start, Claim).

Decl in_pure_block(Point, Start)
  descr [doc("Point is in the pure block that begins at Start.")].
in_pure_block(Start, Start) :- pure_block(_, Start).
in_pure_block(Next, Start) :- in_pure_block(Point, Start), !closes(Point, Start), edge(Point, Next).

Decl lock_step_in(Point, Start)
  descr [doc("The acquire or release at Point is in the function, pure block or retry loop that begins at Start.")].
lock_step_in(Point, Start) :-
  lock_step(Point, _, _), !monitor(Point, _), point_in(Point, Function), entry(Function, Start).
lock_step_in(Point, Start) :- in_pure_block(Point, Start), lock_step(Point, _, _), !monitor(Point, _).
lock_step_in(Point, Head) :- in_retry_loop(Point, Head), lock_step(Point, _, _), !monitor(Point, _).

Decl unpaired(Point, Start, Reason)
  descr [doc("Since Start, Point frees a lock that was not taken (/frees_lock),",
             "or takes one that was held (/retakes_lock).")].
unpaired(Point, Start, /frees_lock) :-
  lock_step_in(Point, Start), releases(Point, Owner, Slot), !has_taken(Point, Owner, Slot).
unpaired(Point, Start, /frees_lock) :-
  lock_step_in(Point, Start), releases(Point, Owner, Slot), may_hold(Start, Owner, Slot, _).
unpaired(Point, Start, /frees_lock) :- unsure_release(Point, _), lock_step_in(Point, Start).
unpaired(Point, Start, /retakes_lock) :-
  lock_step_in(Point, Start), acquires(Point, Owner, Slot, _), may_hold(Start, Owner, Slot, _).
unpaired(Point, Start, /retakes_lock) :-
  lock_step_in(Point, Start), acquires(Point, Owner, Slot, _), may_hold(Point, Owner, Slot, _).

Decl scope_end(Point, Start)
  descr [doc("Point ends the function, the pure block or the iteration that begins at Start.")].
scope_end(Point, Start) :- exit(Function, Point, _), entry(Function, Start).
scope_end(Point, Start) :- in_pure_block(Point, Start), closes(Point, Start).
scope_end(Point, Head) :- may_retry(Point, Head).

Decl keeps_lock(Point, Start, Owner, Slot)
  descr [doc("At its end Point, the scope that begins at Start may hold (Owner, Slot), which it began without.")].
keeps_lock(Point, Start, Owner, Slot) :-
  may_hold(Point, Owner, Slot, _), scope_end(Point, Start), !may_hold(Start, Owner, Slot, _).

Decl effect_in(Point, Start, Grade)
  descr [doc("Point has an effect of Grade on the function or pure block that begins at Start.")].
effect_in(Point, Start, Grade) :- effect(Point, Grade, _), point_in(Point, Function), entry(Function, Start).
effect_in(Point, Start, Grade) :- effect(Point, Grade, _), in_pure_block(Point, Start).
effect_in(Point, Start, /relock) :- unpaired(Point, Start, _), begins(Start, _).
effect_in(Point, Start, /shared) :- keeps_lock(Point, Start, _, _), begins(Start, _).

Decl after_effect(Point, Start, Grade)
  descr [doc("Some path from Start to Point, less its dropped iterations, has an effect of Grade.")].
after_effect(Point, Start, Grade) :- effect_in(Point, Start, Grade).
after_effect(Next, Start, Grade) :-
  after_effect(Point, Start, Grade), !loops_back(Point, _), !closes(Point, Start), edge(Point, Next).
after_effect(Head, Start, Grade) :-
  after_effect(Point, Start, Grade), goes_round(Point, /concrete), loops_back(Point, Head).

Decl has_effect(Scope, Way, Grade)
  descr [doc("The function or pure block Scope may have had an effect of Grade when it ends by Way.")].
has_effect(Scope, Way, Grade) :- after_effect(Point, Start, Grade), ends(Point, Scope, Way), begins(Start, Scope).

Decl spoils(Grade, Semantics)
  descr [doc("An effect of Grade keeps a function or block from being pure,",
             "in the /concrete or the /abstract semantics.")].
spoils(/shared, /concrete).
spoils(/shared, /abstract).
spoils(/relock, /concrete).
spoils(/relock, /abstract).
spoils(/unstable, /concrete).

Decl impure(Scope, Semantics)
  descr [doc("The function or pure block Scope has an effect on a path to its normal end.")].
impure(Scope, Semantics) :- has_effect(Scope, Way, Grade), returning(Way), spoils(Grade, Semantics).
