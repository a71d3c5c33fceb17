# The locks that each private function could require; from those that it relies
# on and that all its callers hold.
#
# A lock that merely happens to be held at every call is left out: to require
# it would be true, but would bind later callers for nothing.

Decl meant_guard(Location, Key)
  descr [doc("The lock of Key guards Location, or nearly does.")].
meant_guard(Location, Key) :- inferred_guard(Location, _, Key).
meant_guard(Location, Key) :- near_miss(Location, _, Key, _, _).
meant_guard(Location, Key) :-
  guarded(Point, Term), lock_name(Term, Owner, Slot), key(Point, Owner, Slot, Key), declared_as(Point, Location).

Decl counts_on(Point, Owner, Slot)
  descr [doc("Point counts on (Owner, Slot) being held:",
             "it guards the access, is freed or waited on there, or is what a callee relies on.")].
counts_on(Point, Owner, Slot) :- meant_guard(Location, Key), bindable(Point, Location, _), key(Point, Owner, Slot, Key).
counts_on(Point, Owner, Slot) :- needs_hold(Point, Owner, Slot).
counts_on(Point, CallerOwner, CallerSlot) :-
  relies_on(Function, Owner, Slot), hands(Point, CallerOwner, CallerSlot, Function, Owner, Slot).

Decl relies_on(Function, Owner, Slot)
  descr [doc("Function counts on its callers to hold (Owner, Slot).")].
relies_on(Function, Owner, Slot) :- required(Function, Owner, Slot).
relies_on(Function, Owner, Slot) :-
  counts_on(Point, Owner, Slot), !has_taken(Point, Owner, Slot), point_in(Point, Function).

Decl sometimes_without(Function, Owner, Slot)
  descr [doc("Some call of Function does not hold the lock (Owner, Slot) that it relies on.")].
sometimes_without(Function, Owner, Slot) :-
  relies_on(Function, Owner, Slot), runs(Function, Run), !entered_with(Function, Run, Owner, Slot).

Decl inferred_requires(Function, Owner, Slot)
  descr [doc("Only the program calls the named Function, always holding the lock (Owner, Slot),",
             "which it relies on and does not yet require.")].
inferred_requires(Function, Owner, Slot) :-
  relies_on(Function, Owner, Slot), named(Function), !site(Function, /root),
  !sometimes_without(Function, Owner, Slot), !required(Function, Owner, Slot).

Decl broken_declaration(Subject)
  descr [doc("The location or function Subject declares a guard or a requires that the code breaks.")].
broken_declaration(Location) :- unguarded(Point, _, _), touches(Point, Location, _).
broken_declaration(Holder) :- unguarded(Point, _, _), element_of(Point, Holder).
broken_declaration(Function) :- unmet(_, Function, _).
