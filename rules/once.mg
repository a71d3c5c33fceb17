# One-time initialisation, from sections of a lock whose body only the first
# thread runs.
#
# Once a thread has left such a section, nobody is ever in its body again. That
# keeps its later accesses from the body's as well as a shared hold would.

Decl leaves_once(Point, Owner, Slot)
  descr [doc("Point ends a section of (Owner, Slot) whose body only the first thread runs.")].
leaves_once(Point, Owner, Slot) :- ends_once(Point), releases(Point, Owner, Slot).

Decl maybe_past_once(Point, Owner, Slot)
  descr [doc("Some path to Point has left a one-time section of (Owner, Slot).")].
maybe_past_once(Next, Owner, Slot) :- leaves_once(Point, Owner, Slot), edge(Point, Next).
maybe_past_once(Next, Owner, Slot) :- maybe_past_once(Point, Owner, Slot), edge(Point, Next).

Decl maybe_before_once(Point, Owner, Slot)
  descr [doc("Some paths to Point have left a one-time section of (Owner, Slot), and some have not.")].
maybe_before_once(Next, Owner, Slot) :-
  maybe_past_once(Next, Owner, Slot), edge(Point, Next),
  !maybe_past_once(Point, Owner, Slot), !leaves_once(Point, Owner, Slot).
maybe_before_once(Next, Owner, Slot) :-
  maybe_before_once(Point, Owner, Slot), !leaves_once(Point, Owner, Slot), edge(Point, Next).

Decl past_once(Point, Key)
  descr [doc("Every path to the access at Point has left a one-time section of the lock that has Key for it.")].
past_once(Point, Key) :-
  maybe_past_once(Point, Owner, Slot), !maybe_before_once(Point, Owner, Slot),
  access(Point, _, _), absolute_lock(Owner, Slot, Key).
past_once(Point, Slot) :-
  maybe_past_once(Point, Owner, Slot), !maybe_before_once(Point, Owner, Slot), Slot != 0,
  through(Point, Object), name(Object, Owner).

guard(Point, Run, Key, /shared) :- past_once(Point, Key), point_in(Point, Function), runs(Function, Run).
