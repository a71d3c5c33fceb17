# The guard that each global and field could declare, and those that it nearly
# could; from the locks held at its accesses.
#
# A guard has an Extent: all /accesses, or the /writes only. Its lock is a Key
# of guards.mg. What is counted is accesses in the source, not points.

Decl holds_contents(Location)
  descr [doc("Location is the contents of a map or a slice, which go by the variable that holds them.")].
holds_contents(Location) :- element_of(Point, _), touches(Point, Location, _).

Decl declared_as(Point, Location)
  descr [doc("What is declared of Location applies to the access at Point.")].
declared_as(Point, Location) :- touches(Point, Location, _), !holds_contents(Location).
declared_as(Point, Holder) :- element_of(Point, Holder).

Decl has_declared_guard(Location)
  descr [doc("The source declares a guard for Location.")].
has_declared_guard(Location) :- guarded(Point, _), declared_as(Point, Location).

Decl bindable(Point, Location, Mode)
  descr [doc("A guard on Location would be checked at the access of Mode at Point.")].
bindable(Point, Location, Mode) :-
  shared_access(Point), declared_as(Point, Location), touches(Point, _, Mode),
  point_in(Point, Function), !starts(Function, /setup).

Decl guardable(Location)
  descr [doc("Location is a global or a field that is written once shared, and that has no guard yet.")].
guardable(Location) :-
  bindable(_, Location, /write), location(Location, Storage), /local != Storage, !has_declared_guard(Location).

Decl source_access(Point, Access, Location)
  descr [doc("Access is the first point of the access in the source that Point is part of,",
             "which is to the guardable Location.")].
source_access(Point, First, Location) :- guardable(Location), bindable(Point, Location, _), same_access(Point, First).
source_access(Point, Point, Location) :- guardable(Location), bindable(Point, Location, _), !same_access(Point, _).

Decl within_extent(Access, Location, Extent)
  descr [doc("A guard of Extent on Location binds Access.")].
within_extent(Access, Location, /accesses) :- source_access(_, Access, Location).
within_extent(Access, Location, /writes) :- source_access(Point, Access, Location), touches(Point, _, /write).

Decl out_of_sight(Key)
  descr [doc("No declaration of a global or a field can name the lock of Key.")].
out_of_sight(Key) :- absolute_lock(_, Slot, Key), location(Slot, /local).
out_of_sight(Key) :- absolute_lock(Owner, 0, Key), literal(Owner, _).

Decl holds_enough(Point, Run, Key)
  descr [doc("In Run, the access at Point holds the lock of Key as a guard would ask: exclusively, if it writes.")].
holds_enough(Point, Run, Key) :- guard(Point, Run, Key, /exclusive).
holds_enough(Point, Run, Key) :- guard(Point, Run, Key, /shared), !touches(Point, _, /write).

Decl partly_holds(Access, Key)
  descr [doc("Some point of Access holds the lock of Key, in some run.")].
partly_holds(Access, Key) :- source_access(Point, Access, _), holds_enough(Point, _, Key), !out_of_sight(Key).

Decl partly_lacks(Access, Key)
  descr [doc("Another point of Access, or the same in another run, does not.")].
partly_lacks(Access, Key) :-
  partly_holds(Access, Key), source_access(Point, Access, _), point_in(Point, Function),
  runs(Function, Run), !holds_enough(Point, Run, Key).

Decl always_holds(Access, Key)
  descr [doc("Access is never made without the lock of Key.")].
always_holds(Access, Key) :- partly_holds(Access, Key), !partly_lacks(Access, Key).

Decl access_count(Location, Extent, Count)
  descr [doc("A guard of Extent on Location would bind Count accesses.")].
access_count(Location, Extent, Count) :- within_extent(Access, Location, Extent)
  |> do fn:group_by(Location, Extent), let Count = fn:count().

Decl holder_count(Location, Extent, Key, Count)
  descr [doc("Count of those accesses hold the lock of Key.")].
holder_count(Location, Extent, Key, Count) :- within_extent(Access, Location, Extent), always_holds(Access, Key)
  |> do fn:group_by(Location, Extent, Key), let Count = fn:count().

Decl most_holders(Location, Extent, Count)
  descr [doc("No lock is held at more than Count of those accesses.")].
most_holders(Location, Extent, Most) :- holder_count(Location, Extent, _, Count)
  |> do fn:group_by(Location, Extent), let Most = fn:max(Count).

Decl leading_key(Location, Extent, Key)
  descr [doc("The lock of Key is held at as many of those accesses as any.")].
leading_key(Location, Extent, Key) :- most_holders(Location, Extent, Count), holder_count(Location, Extent, Key, Count).

Decl has_own_key(Location, Extent)
  descr [doc("One of the leading locks belongs to the cell's own object or index.")].
has_own_key(Location, Extent) :- leading_key(Location, Extent, Key), !absolute_lock(_, _, Key).

Decl preferred_key(Location, Extent, Key)
  descr [doc("Key is a leading lock, and the cell's own if there is such a one.")].
preferred_key(Location, Extent, Key) :- leading_key(Location, Extent, Key), !absolute_lock(_, _, Key).
preferred_key(Location, Extent, Key) :- leading_key(Location, Extent, Key), !has_own_key(Location, Extent).

Decl best_key(Location, Extent, Key)
  descr [doc("Key is the first of the preferred locks.")].
best_key(Location, Extent, First) :- preferred_key(Location, Extent, Key)
  |> do fn:group_by(Location, Extent), let First = fn:min(Key).

Decl guard_holds(Location, Extent, Key)
  descr [doc("Every access in that Extent of Location holds the lock of Key.")].
guard_holds(Location, Extent, Key) :-
  best_key(Location, Extent, Key), most_holders(Location, Extent, Count), access_count(Location, Extent, Count).

Decl inferred_guard(Location, Extent, Key)
  descr [doc("The strongest guard that Location could declare is the lock of Key,",
             "over all its /accesses or its /writes.")].
inferred_guard(Location, /accesses, Key) :- guard_holds(Location, /accesses, Key).
inferred_guard(Location, /writes, Key) :- guard_holds(Location, /writes, Key), !guard_holds(Location, /accesses, _).

Decl mostly_held(Location, Extent, Key, Held, Total)
  descr [doc("The lock of Key is held at Held of the Total accesses in that Extent of Location:",
             "more than half, but not all.")].
mostly_held(Location, Extent, Key, Held, Total) :-
  best_key(Location, Extent, Key), most_holders(Location, Extent, Held), access_count(Location, Extent, Total),
  Held < Total, Twice = fn:mult(Held, 2), Twice > Total.

# An unlocked read of a write-guarded location is often meant, so it takes three
# quarters of the accesses to cast doubt on one.
Decl near_miss(Location, Extent, Key, Held, Total)
  descr [doc("The lock of Key looks like a guard of Location,",
             "but only Held of the Total /accesses or /writes hold it.")].
near_miss(Location, /accesses, Key, Held, Total) :-
  mostly_held(Location, /accesses, Key, Held, Total), !guard_holds(Location, /writes, _).
near_miss(Location, /accesses, Key, Held, Total) :-
  mostly_held(Location, /accesses, Key, Held, Total), Share = fn:mult(Held, 4),
  Quota = fn:mult(Total, 3), Share >= Quota.
near_miss(Location, /writes, Key, Held, Total) :-
  mostly_held(Location, /writes, Key, Held, Total), !mostly_held(Location, /accesses, _, _, _).

Decl stray(Access, Location, Key)
  descr [doc("Access is one of those that make the lock of Key a near miss for Location.")].
stray(Access, Location, Key) :-
  near_miss(Location, Extent, Key, _, _), within_extent(Access, Location, Extent), !always_holds(Access, Key).

Decl stray_access(Access, Location, Reason)
  descr [doc("The stray Access has the lock /not_held, /held_shared or /sometimes_held,",
             "or runs /alone or is /unused, and so does no harm.")].
stray_access(Access, Location, Reason) :- stray(Access, Location, _), harmless_stray(Access, Reason).
stray_access(Access, Location, /held_shared) :-
  stray(Access, Location, Key), !harmless_stray(Access, _), guard(Access, _, Key, /shared).
stray_access(Access, Location, /sometimes_held) :-
  stray(Access, Location, Key), !harmless_stray(Access, _), at_times_held(Access, Key), !guard(Access, _, Key, /shared).
stray_access(Access, Location, /not_held) :-
  stray(Access, Location, Key), !harmless_stray(Access, _), !at_times_held(Access, Key),
  !guard(Access, _, Key, /shared).

Decl harmless_stray(Access, Reason)
  descr [doc("No other thread can meet the stray Access, which runs /alone or is /unused.")].
harmless_stray(Access, /alone) :- stray(Access, _, _), alone(Access).
harmless_stray(Access, /unused) :- stray(Access, _, _), point_in(Access, Function), unused(Function).

Decl at_times_held(Access, Key)
  descr [doc("Some path to the stray Access, or some caller, may hold the lock of Key.")].
at_times_held(Access, Key) :- stray(Access, _, Key), partly_holds(Access, Key).
at_times_held(Access, Key) :- stray(Access, _, Key), absolute_lock(Owner, Slot, Key), may_hold(Access, Owner, Slot, _).
at_times_held(Access, Key) :-
  stray(Access, _, Key), absolute_lock(Owner, Slot, Key), point_in(Access, Function), offered(Function, Owner, Slot, _).
