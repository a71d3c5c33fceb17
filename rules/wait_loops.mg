# Which loops may free and retake a lock and still be dropped; from what the
# thread did since it took that lock.
#
# If it did nothing that another thread could see or affect, it might as well
# have taken the lock when the last wait ended.

Decl may_wait(Point)
  descr [doc("Point may free a lock that was held before it, itself or in a callee.")].
may_wait(Point) :- lock_step(Point, /suspend, _).
may_wait(Point) :-
  lock_step(Point, /release, _), in_loop(Point, Head), releases(Point, Owner, Slot), may_hold(Head, Owner, Slot, _).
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
  descr [doc("The lock that Point frees or retakes is (Owner, Slot),",
             "or (0, 0) if it has no name there or is held shared.")].
relocks(Point, Owner, Slot) :- relock_asked(Point), operates(Point, _, Owner, Slot).
relocks(Point, 0, 0) :- relock_asked(Point), lock_step(Point, /acquire_shared, _).
relocks(Point, 0, 0) :- relock_asked(Point), lock_step(Point, /release_shared, _).
relocks(Point, Owner, Slot) :-
  relock_asked(Point), calls(_, Point, Function), relocked_by(Function, Owner, Slot), absolute(Owner).
relocks(Point, Owner, Slot) :-
  relock_asked(Point), renames(Point, Parameter, Inner, Owner, Slot), relocked_by(_, Parameter, Inner).
relocks(Point, 0, 0) :-
  relock_asked(Point), calls(_, Point, Function), relocked_by(Function, Owner, _), !caller_can_name(Owner).

Decl relocked_by(Function, Owner, Slot)
  descr [doc("Function frees or retakes (Owner, Slot).")].
relocked_by(Function, Owner, Slot) :- relocks(Point, Owner, Slot), point_in(Point, Function).

Decl waits_on(Head, Owner, Slot)
  descr [doc("The retry loop at Head frees (Owner, Slot), so it must be a wait loop on that lock.")].
waits_on(Head, Owner, Slot) :- relocks_in(Point, Head), relocks(Point, Owner, Slot).

Decl starts_waiting(Wait, Owner, Slot)
  descr [doc("Wait is the head of a wait loop on (Owner, Slot),",
             "or a call that leads to one with no step that takes that lock.")].
starts_waiting(Head, Owner, Slot) :- waits_on(Head, Owner, Slot).
starts_waiting(Point, Owner, Slot) :- waits_first(Function, Owner, Slot), absolute(Owner), calls(_, Point, Function).
starts_waiting(Point, Owner, Slot) :- waits_first(_, Parameter, Inner), renames(Point, Parameter, Inner, Owner, Slot).

Decl before_wait(Point, Wait, Owner, Slot)
  descr [doc("Point may run between the step that takes (Owner, Slot),",
             "that step included, and Wait, in the same function.")].
before_wait(Head, Head, Owner, Slot) :- waits_on(Head, Owner, Slot).
before_wait(Point, Call, Owner, Slot) :- starts_waiting(Call, Owner, Slot), call(Call, _), edge(Point, Call).
before_wait(Point, Wait, Owner, Slot) :-
  before_wait(Next, Wait, Owner, Slot), !lock_step(Next, _, _),
  !ends_by_locking(Next, Owner, Slot), edge(Point, Next), !loops_back(Point, _).
before_wait(Point, Wait, Owner, Slot) :-
  before_wait(Next, Wait, Owner, Slot), loops_back(Point, Next), always_goes_round(Point, /concrete).

Decl locks_last(Function, Owner, Slot)
  descr [doc("The last step of Function is always to acquire (Owner, Slot).")].
locks_last(Function, Owner, Slot) :-
  locker(Function, Owner, Slot), operates(Point, /acquire, Owner, Slot),
  point_in(Point, Function), !ends_otherwise(Function, Point).

Decl ends_otherwise(Function, Point)
  descr [doc("The locker Function may end other than straight after its acquire at Point.")].
ends_otherwise(Function, Point) :-
  locker(Function, Owner, Slot), operates(Point, /acquire, Owner, Slot),
  point_in(Point, Function), exit(Function, Exit, _), edge(Last, Exit), Last != Point.

Decl ends_by_locking(Point, Owner, Slot)
  descr [doc("The last thing that the call at Point does is to acquire (Owner, Slot), so it is as good as that step.")].
ends_by_locking(Point, Owner, Slot) :-
  locks_last(Function, Owner, Slot), absolute(Owner), callee(Point, Function), call(Point, _).
ends_by_locking(Point, Owner, Slot) :-
  locks_last(_, Parameter, Inner), renames(Point, Parameter, Inner, Owner, Slot), callee(Point, _), call(Point, _).

Decl relies_on_caller(Wait, Function)
  descr [doc("The lock of Wait may have been taken before its Function was called.")].
relies_on_caller(Wait, Function) :- before_wait(Start, Wait, _, _), entry(Function, Start).

Decl waits_first(Function, Owner, Slot)
  descr [doc("Function may start to wait on (Owner, Slot) without taking it.")].
waits_first(Function, Owner, Slot) :- before_wait(Start, _, Owner, Slot), entry(Function, Start).

Decl noisy(Point)
  descr [doc("Point makes a shared access to what may change, a lock step,",
             "a fork or a call out of the program, itself or in a callee.")].
noisy(Point) :-
  shared_access(Point), point_in(Point, Function), listened_to(Function),
  touches(Point, Location, _), reassigned(Location).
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
  descr [doc("Function, which may wait, may be called with a lock of Class held.",
             "The classes /callback and /start stand for those of held_in_callback and held_from_start.")].
held_above(Function, Class) :-
  may_wait_in(Function), calls(_, Point, Function), may_hold(Point, _, Slot, _), lock_class(Slot, Class).
held_above(Function, Class) :- may_wait_in(Function), required(Function, _, Slot), lock_class(Slot, Class).
held_above(Function, 0) :- may_wait_in(Function), holds_nameless(Function).
held_above(Function, Class) :- held_above(Caller, Class), calls(Caller, _, Function), may_wait_in(Function).
held_above(Function, /callback) :- called_from_outside(Function), may_wait_in(Function).
held_above(Function, /start) :- may_wait_in(Function).

Decl held_from_start(Class)
  descr [doc("A thread's initialisers may leave it holding a lock of Class.")].
held_from_start(Class) :-
  starts(Function, /thread_setup), ends_holding(Function, _, _, Slot, _), lock_class(Slot, Class).
held_from_start(0) :- starts(Function, /thread_setup), holds_nameless(Function).

Decl may_call_back(Point)
  descr [doc("Point may run a function from outside, itself or in a callee.")].
may_call_back(Point) :- calls_back(Point).
may_call_back(Point) :- may_call_back(Inner), point_in(Inner, Function), calls(_, Point, Function).

Decl held_in_callback(Class)
  descr [doc("A function from outside may be called with a lock of Class held.")].
held_in_callback(Class) :- may_call_back(Point), may_hold(Point, _, Slot, _), lock_class(Slot, Class).
held_in_callback(Class) :-
  may_call_back(Point), point_in(Point, Function), required(Function, _, Slot), lock_class(Slot, Class).
held_in_callback(0) :- may_call_back(Point), point_in(Point, Function), holds_nameless(Function).

Decl held_before(Point, Class)
  descr [doc("A lock of Class may be held already at the monitor that Point enters before a wait loop.")].
held_before(Point, Class) :-
  before_wait(Point, _, _, _), lock_step(Point, /enter, _), may_hold(Point, _, Slot, _), lock_class(Slot, Class).
held_before(Point, Class) :-
  before_wait(Point, _, _, _), lock_step(Point, /enter, _), point_in(Point, Function), held_above(Function, Class).

Decl may_include(Class, Other)
  descr [doc("What is held as Class may be a lock of the class Other.")].
may_include(Class, Other) :- classes_meet(Class, Other).
may_include(/callback, Other) :- held_in_callback(Class), classes_meet(Class, Other).
may_include(/start, Other) :- held_from_start(Class), classes_meet(Class, Other).

Decl loud(Wait, Reason, Point)
  descr [doc("In its own function, Wait does not come straight after the step that takes its lock,",
             "for Reason, which Point shows.")].
loud(Wait, /earlier_step, Point) :-
  before_wait(Point, Wait, Owner, Slot), noisy(Point), !acquires(Point, Owner, Slot, _),
  !ends_by_locking(Point, Owner, Slot).
loud(Wait, /earlier_step, Point) :- before_wait(Point, Wait, _, _), lock_step(Point, /acquire_shared, _).
loud(Wait, /earlier_step, Point) :- before_wait(Point, Wait, _, _), may_wait(Point).
loud(Wait, /taken_elsewhere, Start) :- before_wait(Start, Wait, Owner, _), entry(_, Start), !caller_can_name(Owner).
loud(Wait, /held_already, Point) :-
  held_before(Point, Class), before_wait(Point, Wait, _, Slot), lock_class(Slot, Other), may_include(Class, Other).

Decl loud_caller(Function, Reason, Point)
  descr [doc("Function waits first, and some caller may not have just taken the lock, for Reason, which Point shows.")].
loud_caller(Function, /taken_elsewhere, Start) :-
  waits_first(Function, _, _), site(Function, /root), entry(Function, Start).
loud_caller(Function, /taken_elsewhere, Point) :- waits_first(Function, _, _), target(Point, Function), fork(Point).
loud_caller(Function, Reason, Point) :-
  loud(Call, Reason, Point), calls(_, Call, Function), waits_first(Function, _, _).
loud_caller(Function, Reason, Point) :-
  loud_caller(Caller, Reason, Point), relies_on_caller(Call, Caller),
  calls(_, Call, Function), waits_first(Function, _, _).

Decl never_a_wait_loop(Head, Reason, Point)
  descr [doc("The loop at Head frees a lock and is no wait loop,",
             "whoever calls its function, for Reason, which Point shows.")].
never_a_wait_loop(Head, /not_allowed, Head) :- waits_on(Head, _, _), !technique(/wait_loops).
never_a_wait_loop(Head, Reason, Point) :- waits_on(Head, _, _), loud(Head, Reason, Point).
never_a_wait_loop(Head, /not_retaken, Point) :-
  waits_on(Head, Owner, Slot), may_retry(Point, Head), may_lack(Point, Owner, Slot).
never_a_wait_loop(Head, /not_retaken, Point) :-
  waits_on(Head, Owner, Slot), may_hold(Head, Owner, Slot, _), may_retry(Point, Head), !may_hold(Point, Owner, Slot, _).
never_a_wait_loop(Head, /not_retaken, Point) :-
  relocks_in(Point, Head), frees(Point, Owner, Slot), !may_hold(Head, Owner, Slot, _).

Decl not_a_wait_loop(Head, Reason, Point)
  descr [doc("The loop at Head frees a lock and is no wait loop,",
             "for some caller at least, for Reason, which Point shows.")].
not_a_wait_loop(Head, Reason, Point) :- never_a_wait_loop(Head, Reason, Point).
not_a_wait_loop(Head, Reason, Point) :-
  waits_on(Head, _, _), relies_on_caller(Head, Function), loud_caller(Function, Reason, Point).
