# What protects each access, from the locks held there.
#
# Two accesses to one cell exclude each other if they hold the same lock. A Key
# says which lock in terms that both can use: an absolute lock by its first
# term; the lock that a slot has for the cell's own object or index by that
# slot; and the object's own lock by 0.

Decl absolute_lock(Owner, Slot, Key)
  descr [doc("(Owner, Slot) is one lock for all threads, and Key is its first term.")].
absolute_lock(Owner, Slot, Key) :- lock_name(Term, Owner, Slot), absolute(Owner)
  |> do fn:group_by(Owner, Slot), let Key = fn:min(Term).

Decl cell_of(Point, Object, Index)
  descr [doc("The access at Point, made under a lock, is to the cell of the names Object and Index.")].
cell_of(Point, Object, Index) :-
  lock_held_at(Point, _, _, _), access(Point, _, Place),
  place(Place, _, ObjectTerm, IndexTerm), name(ObjectTerm, Object), name(IndexTerm, Index).

Decl key(Point, Owner, Slot, Key)
  descr [doc("For the access at Point, the held lock (Owner, Slot) has Key.")].
key(Point, Owner, Slot, Key) :-
  lock_held_at(Point, _, Owner, Slot), access(Point, _, _), absolute_lock(Owner, Slot, Key).
key(Point, Object, Slot, Slot) :-
  cell_of(Point, Object, _), Object != 0, lock_held_at(Point, _, Object, Slot), Slot != 0.
key(Point, Index, Slot, Slot) :- cell_of(Point, _, Index), Index != 0, lock_held_at(Point, _, Index, Slot), Slot != 0.
key(Point, Owner, Slot, 0) :-
  through(Point, Object), lock_name(Object, Owner, Slot), lock_held_at(Point, _, Owner, Slot).
key(Point, Lock, 0, Slot) :-
  lock_held_at(Point, _, Lock, 0), steady(Lock, Place), place(Place, Slot, ObjectTerm, IndexTerm),
  name(ObjectTerm, Object), name(IndexTerm, Index), cell_of(Point, Object, Index).

Decl guard(Point, Run, Key, Hold)
  descr [doc("In Run, the access at Point always has an /exclusive, or at least a /shared, hold on the lock of Key.")].
guard(Point, Run, Key, /exclusive) :-
  key(Point, Owner, Slot, Key), !maybe_shared(Point, Owner, Slot), lock_held_at(Point, Run, Owner, Slot).
guard(Point, Run, Key, /shared) :-
  key(Point, Owner, Slot, Key), maybe_shared(Point, Owner, Slot), lock_held_at(Point, Run, Owner, Slot).

Decl excludes(Hold, Other)
  descr [doc("Two threads cannot have Hold and Other on one lock at once.")].
excludes(/exclusive, /exclusive).
excludes(/exclusive, /shared).
excludes(/shared, /exclusive).

Decl shares_object(Location)
  descr [doc("The global Location may refer to an object that was not made for it alone.")].
shares_object(Location) :- naming_location(Location), put_in(Term, Location, _), result(Birth, Term), !allocates(Birth).
shares_object(Location) :- naming_location(Location), put_in(Term, Location, _), !result(_, Term).
shares_object(Location) :-
  naming_location(Location), put_in(Term, Location, _), fresh(Term), put_in(Term, Other, _), Other != Location.

Decl part(Point, Axis, Part)
  descr [doc("Accesses with different Parts on one Axis touch different cells:",
             "by a constant /index, or by the /object of a global.")].
part(Point, /index, Index) :- literal(Index, _), place(Place, _, _, Index), access(Point, _, Place).
part(Point, /object, Global) :-
  slot(Object, 0, Global), location(Global, /global), !array(Global, _),
  put_in(_, Global, _), !shares_object(Global), through(Point, Object).
