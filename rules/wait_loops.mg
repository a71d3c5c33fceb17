# Which loops may free and retake a lock and still be dropped; from what the
# thread did since it took that lock.
#
# If it did nothing that another thread could see or affect, it might as well
# have taken the lock when the last wait ended.

Decl may_wait(Point)
  descr [doc("Point may free a lock that was held before it, itself or in a callee.")].
may_wait(Point) :- lock_step(Point, /suspend, _).
may_wait(Point) :- lock_step(Point, /release, _), in_loop(Point, Head), releases(Point, Owner, Slot), may_hold(Head, Owner, Slot, _).
may_wait(Point) :- frees_inherited(Point, _, _).
may_wait(Point) :- may_wait_in(Function), calls(_, Point, Function).

Decl may_wait_in(Function)
  descr [doc("Function may wait.")].
may_wait_in(Function) :- may_wait(Point), point_in(Point, Function).

Decl relocks_in(Point, Head)
  descr [doc("In the retry loop at Head, Point frees or retakes a lock that the iteration did not take.")].
relocks_in(Point, Head) :- in_retry_loop(Point, Head), effect(Point, /relock, _).
relocks_in(Point, Head) :- unpaired(Point, Head, _), may_retry(_, Head).

Decl relock_asked(Point)
  descr [doc("Point has a /relock effect on a retry loop, or on a function that one calls.")].
relock_asked(Point) :- relocks_in(Point, _).
relock_asked(Point) :- effect_in(Point, Start, /relock), entry(Function, Start), called_in_retry(Function).

Decl relocks(Point, Owner, Slot)
  descr [doc("The lock that Point frees or retakes is (Owner, Slot), or (0, 0) if it has no name there or is held shared.")].
relocks(Point, Owner, Slot) :- relock_asked(Point), operates(Point, _, Owner, Slot).
relocks(Point, 0, 0) :- relock_asked(Point), lock_step(Point, /acquire_shared, _).
relocks(Point, 0, 0) :- relock_asked(Point), lock_step(Point, /release_shared, _).
relocks(Point, Owner, Slot) :- relock_asked(Point), calls(_, Point, Function), relocked_by(Function, Owner, Slot), absolute(Owner).
relocks(Point, Owner, Slot) :- relock_asked(Point), renames(Point, Parameter, Inner, Owner, Slot), relocked_by(_, Parameter, Inner).
relocks(Point, 0, 0) :- relock_asked(Point), calls(_, Point, Function), relocked_by(Function, Owner, _), !caller_can_name(Owner).

Decl relocked_by(Function, Owner, Slot)
  descr [doc("Function frees or retakes (Owner, Slot).")].
relocked_by(Function, Owner, Slot) :- relocks(Point, Owner, Slot), point_in(Point, Function).

Decl waits_on(Head, Owner, Slot)
  descr [doc("The retry loop at Head frees (Owner, Slot), so it must be a wait loop on that lock.")].
waits_on(Head, Owner, Slot) :- relocks_in(Point, Head), relocks(Point, Owner, Slot).

Decl before_wait(Point, Head, Owner, Slot)
  descr [doc("Point may run between the step that takes (Owner, Slot), that step included, and the wait loop at Head.")].
before_wait(Head, Head, Owner, Slot) :- waits_on(Head, Owner, Slot).
before_wait(Point, Head, Owner, Slot) :-
  before_wait(Next, Head, Owner, Slot), !lock_step(Next, _, _), edge(Point, Next), !loops_back(Point, _).
before_wait(Point, Head, Owner, Slot) :- before_wait(Next, Head, Owner, Slot), loops_back(Point, Next), goes_round(Point, /concrete).
before_wait(Point, Head, Owner, Slot) :- calls_wait(Call, Head, Owner, Slot), edge(Point, Call).

Decl calls_wait(Point, Head, Owner, Slot)
  descr [doc("The call at Point leads to the wait loop at Head with no step that takes its lock, here called (Owner, Slot).")].
calls_wait(Point, Head, Owner, Slot) :- before_wait(Start, Head, Owner, Slot), entry(Function, Start), absolute(Owner), calls(_, Point, Function).
calls_wait(Point, Head, Owner, Slot) :- before_wait(Start, Head, Parameter, Inner), entry(_, Start), renames(Point, Parameter, Inner, Owner, Slot).

Decl noisy(Point)
  descr [doc("Point makes a shared access, a lock step, a fork or a call out of the program, itself or in a callee.")].
noisy(Point) :- shared_access(Point), point_in(Point, Function), listened_to(Function).
noisy(Point) :- lock_step(Point, _, _), point_in(Point, Function), listened_to(Function).
noisy(Point) :- fork(Point).
noisy(Point) :- communicates(Point).
noisy(Point) :- leaves_program(Point).
noisy(Point) :- calls_unknown(Point).
noisy(Point) :- noisy_function(Function), calls(Caller, Point, Function), listened_to(Caller).

Decl noisy_function(Function)
  descr [doc("Function has a noisy point.")].
noisy_function(Function) :- noisy(Point), point_in(Point, Function).

Decl listened_to(Function)
  descr [doc("Function may run between the taking of a lock and a wait loop.")].
listened_to(Function) :- before_wait(Point, _, _, _), point_in(Point, Function).
listened_to(Function) :- before_wait(Point, _, _, _), calls(_, Point, Function).
listened_to(Function) :- listened_to(Caller), !may_wait_in(Caller), calls(Caller, _, Function).

Decl held_above(Function, Class)
  descr [doc("Function, which may wait, may be called with a lock of Class held.")].
held_above(Function, Class) :- may_wait_in(Function), calls(_, Point, Function), may_hold(Point, _, Slot, _), lock_class(Slot, Class).
held_above(Function, Class) :- may_wait_in(Function), required(Function, _, Slot), lock_class(Slot, Class).
held_above(Function, 0) :- may_wait_in(Function), holds_nameless(Function).
held_above(Function, Class) :- held_above(Caller, Class), calls(Caller, _, Function), may_wait_in(Function).
held_above(Function, Class) :- held_in_callback(Class), called_from_outside(Function), may_wait_in(Function).

Decl may_call_back(Point)
  descr [doc("Point may run a function from outside, itself or in a callee.")].
may_call_back(Point) :- calls_back(Point).
may_call_back(Point) :- may_call_back(Inner), point_in(Inner, Function), calls(_, Point, Function).

Decl held_in_callback(Class)
  descr [doc("A function from outside may be called with a lock of Class held.")].
held_in_callback(Class) :- may_call_back(Point), may_hold(Point, _, Slot, _), lock_class(Slot, Class).
held_in_callback(Class) :- may_call_back(Point), point_in(Point, Function), required(Function, _, Slot), lock_class(Slot, Class).
held_in_callback(0) :- may_call_back(Point), point_in(Point, Function), holds_nameless(Function).

Decl held_before(Point, Class)
  descr [doc("A lock of Class may be held already at the monitor that Point enters before a wait loop.")].
held_before(Point, Class) :- before_wait(Point, _, _, _), lock_step(Point, /enter, _), may_hold(Point, _, Slot, _), lock_class(Slot, Class).
held_before(Point, Class) :- before_wait(Point, _, _, _), lock_step(Point, /enter, _), point_in(Point, Function), held_above(Function, Class).

Decl not_a_wait_loop(Head, Reason, Point)
  descr [doc("The loop at Head frees a lock and is no wait loop, for Reason, which Point shows.")].
not_a_wait_loop(Head, /not_allowed, Head) :- waits_on(Head, _, _), !technique(/wait_loops).
not_a_wait_loop(Head, /earlier_step, Point) :- before_wait(Point, Head, Owner, Slot), noisy(Point), !acquires(Point, Owner, Slot, _).
not_a_wait_loop(Head, /earlier_step, Point) :- before_wait(Point, Head, _, _), lock_step(Point, /acquire_shared, _).
not_a_wait_loop(Head, /earlier_step, Point) :- before_wait(Point, Head, _, _), may_wait(Point).
not_a_wait_loop(Head, /taken_elsewhere, Start) :- before_wait(Start, Head, _, _), entry(Function, Start), site(Function, /root).
not_a_wait_loop(Head, /taken_elsewhere, Start) :- before_wait(Start, Head, _, _), entry(Function, Start), target(Point, Function), fork(Point).
not_a_wait_loop(Head, /taken_elsewhere, Start) :- before_wait(Start, Head, Owner, _), entry(_, Start), !caller_can_name(Owner).
not_a_wait_loop(Head, /held_already, Point) :-
  held_before(Point, Class), before_wait(Point, Head, _, Slot), lock_class(Slot, Other), classes_meet(Class, Other).
not_a_wait_loop(Head, /not_retaken, Point) :- waits_on(Head, Owner, Slot), may_retry(Point, Head), may_lack(Point, Owner, Slot).
not_a_wait_loop(Head, /not_retaken, Point) :-
  waits_on(Head, Owner, Slot), may_hold(Head, Owner, Slot, _), may_retry(Point, Head), !may_hold(Point, Owner, Slot, _).
not_a_wait_loop(Head, /not_retaken, Point) :-
  relocks_in(Point, Head), frees(Point, Owner, Slot), !may_hold(Head, Owner, Slot, _).
