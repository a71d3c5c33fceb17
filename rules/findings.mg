# What is reported, and where; from verdicts, declared guards and lock steps.

Decl claim_rule(Property, Rule)
  descr [doc("An unproved claim of Property is reported under Rule.")].
claim_rule(/atomic, /not_atomic).
claim_rule(/both_mover, /wrong_mover).
claim_rule(/left_mover, /wrong_mover).
claim_rule(/right_mover, /wrong_mover).
claim_rule(/pure, /not_pure).

Decl vacuous(Claim)
  descr [doc("Claim holds only because it has no way out.")].
vacuous(Claim) :-
  reduces(Claim, /concrete), scope_of(Claim, Scope), begins(_, Scope),
  claim_view(Claim, /concrete, View), !outcome(Scope, View, _, _).

# A broken `requires` is reported at the call, and not again inside the callee.
Decl presumed(Point, Run, Owner, Slot)
  descr [doc("In Run, (Owner, Slot) is held at Point,",
             "or would be if the callers of its function kept to what it requires.")].
presumed(Point, Run, Owner, Slot) :- wants_lock(Point), lock_held_at(Point, Run, Owner, Slot).
presumed(Point, Run, Owner, Slot) :-
  required(Function, Owner, Slot), point_in(Point, Function), wants_lock(Point),
  !forfeited(Point, Owner, Slot), runs(Function, Run).

Decl wants_lock(Point)
  descr [doc("A declaration, or the step itself, says that Point must hold some lock.")].
wants_lock(Point) :- guarded(Point, _).
wants_lock(Point) :- requires(Function, _), target(Point, Function).
wants_lock(Point) :- needs_hold(Point, _, _).

Decl unguarded(Point, Term, Reason)
  descr [doc("The access at Point is made with its declared guard Term /not_held,",
             "or is a write with it /held_shared.")].
unguarded(Point, Term, /not_held) :-
  guarded(Point, Term), shared_access(Point), lock_name(Term, Owner, Slot), point_in(Point, Function),
  !starts(Function, /setup), runs(Function, Run), !presumed(Point, Run, Owner, Slot).
unguarded(Point, Term, /held_shared) :-
  guarded(Point, Term), shared_access(Point), touches(Point, _, /write),
  lock_name(Term, Owner, Slot), maybe_shared(Point, Owner, Slot).

Decl meets(Point, Run, Function, Owner, Slot)
  descr [doc("In Run, the call at Point holds the lock that Function requires as (Owner, Slot).")].
meets(Point, Run, Function, Owner, Slot) :-
  presumed(Point, Run, CallerOwner, CallerSlot), hands(Point, CallerOwner, CallerSlot, Function, Owner, Slot).

Decl unmet(Point, Function, Term)
  descr [doc("The call at Point may not hold the lock Term that Function requires.")].
unmet(Point, Function, Term) :-
  requires(Function, Term), lock_name(Term, Owner, Slot), target(Point, Function),
  point_in(Point, Caller), runs(Caller, Run), !meets(Point, Run, Function, Owner, Slot).

Decl needs_hold(Point, Owner, Slot)
  descr [doc("Point frees or waits on (Owner, Slot).")].
needs_hold(Point, Owner, Slot) :- releases(Point, Owner, Slot).
needs_hold(Point, Owner, Slot) :- operates(Point, /suspend, Owner, Slot).

Decl maybe_held_as(Point, Owner, Slot)
  descr [doc("At Point, which needs a hold, the thread may have the lock (Owner, Slot)",
             "by its own doing or its callers'.")].
maybe_held_as(Point, Owner, Slot) :- needs_hold(Point, _, _), may_hold(Point, Owner, Slot, Hold), /inherited != Hold.
maybe_held_as(Point, Owner, Slot) :-
  needs_hold(Point, _, _), point_in(Point, Function), offered(Function, Owner, Slot, _).

Decl maybe_aliased(Point)
  descr [doc("The lock that Point needs may be held under no name,",
             "or under another that lasts no longer than a local.")].
maybe_aliased(Point) :- may_stand_for(Point, Owner, Slot), !needs_hold(Point, Owner, Slot), !caller_can_name(Owner).
maybe_aliased(Point) :-
  may_stand_for(Point, Owner, Slot), !needs_hold(Point, Owner, Slot),
  needs_hold(Point, Needed, _), !caller_can_name(Needed).
maybe_aliased(Point) :- holds_nameless(Function), point_in(Point, Function), needs_hold(Point, _, _).
maybe_aliased(Point) :-
  needs_hold(Point, Owner, _), !caller_can_name(Owner), point_in(Point, Function),
  calls(Caller, _, Function), holds_nameless(Caller).
maybe_aliased(Point) :-
  needs_hold(Point, Owner, _), !caller_can_name(Owner), point_in(Point, Function),
  calls(_, Call, Function), may_hold(Call, _, _, _).

Decl may_stand_for(Point, Owner, Slot)
  descr [doc("The lock (Owner, Slot), which may be held, may be the one that Point needs.")].
may_stand_for(Point, Owner, Slot) :-
  maybe_held_as(Point, Owner, Slot), needs_hold(Point, _, Needed),
  lock_class(Slot, Class), lock_class(Needed, Other), classes_meet(Class, Other).

Decl misuse(Point, Reason)
  descr [doc("Point frees or waits on a lock that is /not_held or is held in the /other_mode,",
             "or acquires one that is /held.")].
misuse(Point, /not_held) :-
  needs_hold(Point, Owner, Slot), point_in(Point, Function), runs(Function, Run),
  !presumed(Point, Run, Owner, Slot), !maybe_aliased(Point).
misuse(Point, /other_mode) :-
  needs_hold(Point, Owner, Slot), !lock_step(Point, /release_shared, _), may_hold(Point, Owner, Slot, /shared).
misuse(Point, /other_mode) :-
  operates(Point, /release_shared, Owner, Slot), has_taken(Point, Owner, Slot), !may_hold(Point, Owner, Slot, /shared).
misuse(Point, /held) :- operates(Point, /acquire, Owner, Slot), lock_held_at(Point, _, Owner, Slot).
misuse(Point, /held) :-
  operates(Point, /acquire, Owner, Slot), may_hold(Point, Owner, Slot, Hold),
  Hold != /inherited, caller_can_name(Owner).
misuse(Point, /held) :-
  operates(Point, /acquire, Owner, Slot), edge(Start, Point), entry(Function, Start),
  hands(Call, CallerOwner, CallerSlot, Function, Owner, Slot), callee(Call, Function),
  lock_held_at(Call, _, CallerOwner, CallerSlot).
misuse(Point, /held) :-
  operates(Point, /acquire_shared, Owner, Slot), lock_held_at(Point, _, Owner, Slot), !maybe_shared(Point, Owner, Slot).

Decl changes_hands(Slot)
  descr [doc("A lock of Slot may be held when a function ends or starts a thread, or is not known by its slot.")].
changes_hands(0).
changes_hands(Slot) :- convention(/locks_change_hands), ends_holding(_, _, _, Slot, Hold), /inherited != Hold.
changes_hands(Slot) :- convention(/locks_change_hands), fork(Point), may_hold(Point, _, Slot, _).

Decl certain_misuse(Point)
  descr [doc("The misuse at Point is not explained by a lock that changes hands,",
             "or by a path that may never be taken.")].
certain_misuse(Point) :-
  misuse(Point, /not_held), needs_hold(Point, Owner, Slot), own_lock(Slot),
  !maybe_held_as(Point, Owner, Slot), !changes_hands(Slot), point_in(Point, Function), named(Function).
certain_misuse(Point) :-
  misuse(Point, /other_mode), needs_hold(Point, Owner, Slot),
  has_taken(Point, Owner, Slot), !mixed_hold(Point, Owner, Slot).
certain_misuse(Point) :- misuse(Point, /held), operates(Point, _, Owner, Slot), has_taken(Point, Owner, Slot).
certain_misuse(Point) :- misuse(Point, /held), operates(Point, _, Owner, Slot), !may_hold(Point, Owner, Slot, _).

Decl mixed_hold(Point, Owner, Slot)
  descr [doc("The lock that Point needs is held for reading on some paths and for writing on others.")].
mixed_hold(Point, Owner, Slot) :-
  needs_hold(Point, Owner, Slot), may_hold(Point, Owner, Slot, /shared), may_hold(Point, Owner, Slot, /exclusive).

Decl reported_in(Point, Function)
  descr [doc("Point is written in the named function or thread Function.")].
reported_in(Point, Outer) :- flagged(Point, _), point_in(Point, Function), written_in(Function, Outer).
reported_in(Point, Function) :- flagged(Point, _), point_in(Point, Function), !written_in(Function, _).

Decl claimed_atomic(Function)
  descr [doc("All of Function is claimed to be atomic, so its verdict says what there is to say of its stale reads.")].
claimed_atomic(Function) :- claim(Claim, /atomic, Function), scope_of(Claim, Function).

Decl flagged(Point, Rule)
  descr [doc("The step at Point breaks Rule.")].
flagged(Point, /unguarded_access) :- unguarded(Point, _, _).
flagged(Point, /missing_lock) :- unmet(Point, _, _).
flagged(Point, /lock_misuse) :- misuse(Point, _), !convention(/locks_change_hands).
flagged(Point, /lock_misuse) :- certain_misuse(Point).
flagged(Point, /stale_read) :- stale_read(Point, _, _, _, _), point_in(Point, Function), !claimed_atomic(Function).
flagged(Point, /data_race) :- conflict(Point, /plain, _), !tagged(Point, /safe).

Decl finding(Rule, Subject, Function)
  descr [doc("Rule is reported at the claim or point Subject, which is in Function.")].
finding(Rule, Claim, Function) :-
  verdict(Claim, /unproved), claim(Claim, Property, Function), claim_rule(Property, Rule).
finding(/never_terminates, Claim, Function) :- vacuous(Claim), claim(Claim, _, Function).
finding(Rule, Point, Function) :- flagged(Point, Rule), reported_in(Point, Function).
