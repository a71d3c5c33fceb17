# What explanations say beyond a derivation itself; from conflicts and locks.
#
# No verdict and no finding depends on this file.

Decl under_compound(Function)
  descr [doc("Function has a compound path, or may be called on one.")].
under_compound(Function) :- outcome(Scope, _, _, /compound), begins(Start, Scope), point_in(Start, Function).
under_compound(Function) :- under_compound(Caller), calls(Caller, _, Function).

Decl lock_key(Point, Key)
  descr [doc("The lock step at Point, under a compound path, is on a lock that accesses know by Key.")].
lock_key(Point, Key) :-
  under_compound(Function), point_in(Point, Function), operates(Point, _, Owner, Slot), absolute_lock(Owner, Slot, Key).
lock_key(Point, Slot) :-
  under_compound(Function), point_in(Point, Function), operates(Point, _, Owner, Slot), !absolute(Owner).

Decl sheltered(Point, Run, Key, Location, Mode, Thread)
  descr [doc("In Run, the lock of Key keeps other accesses of Mode to Location from Thread's at Point,",
             "under a compound path.")].
sheltered(Point, Run, Key, Location, Other, Thread) :-
  under_compound(Function), point_in(Point, Function), excused(Point, Run, Key), question(Run, Run),
  contender(Point, Run, Location, Mode, Thread), opposes(Mode, Other).

Decl kept_out(Point, Run, Key, Rival)
  descr [doc("In Run, the lock of Key keeps another thread's sample Rival from the access at Point.")].
kept_out(Point, Run, Key, Rival) :-
  sheltered(Point, Run, Key, Location, Mode, _), sample(Location, Run, Mode, Rival),
  rival(Location, Run, Mode, Rival, 0, _).
kept_out(Point, Run, Key, Rival) :-
  sheltered(Point, Run, Key, Location, Mode, Thread), sample(Location, Run, Mode, Rival),
  rival(Location, Run, Mode, Rival, Other, _), Other != Thread.

Decl kept_out_anyway(Point, Run, Key, Rival)
  descr [doc("Something besides the lock of Key may keep Rival from the access at Point.")].
kept_out_anyway(Point, Run, Key, Rival) :-
  kept_out(Point, Run, Key, Rival), guard(Point, Run, Other, _), Other != Key, guard(Rival, _, Other, _).
kept_out_anyway(Point, Run, Key, Rival) :-
  kept_out(Point, Run, Key, Rival), part(Point, Axis, Part), part(Rival, Axis, Other), Part != Other.

Decl let_in(Point, Run, Key, Rival)
  descr [doc("In Run, once the lock of Key is freed, another thread can make the access Rival,",
             "which does not commute with that at Point.")].
let_in(Point, Run, Key, Rival) :- kept_out(Point, Run, Key, Rival), !kept_out_anyway(Point, Run, Key, Rival).

Decl may_be_locked(Point)
  descr [doc("Point, which is in a conflict, may hold some lock, so taking another there may be wrong.")].
may_be_locked(Point) :- in_conflict(Point), may_hold(Point, _, _, _).
may_be_locked(Point) :- in_conflict(Point), point_in(Point, Function), offered(Function, _, _, _).

Decl in_conflict(Point)
  descr [doc("Point is one side of a conflict.")].
in_conflict(Point) :- conflict(Point, _, _).
in_conflict(Rival) :- conflict(_, _, Rival).

Decl one_sided(Point, Question, Rival, Holder, Key)
  descr [doc("Of Point and the Rival that it conflicts with,",
             "Holder has the lock of Key, and the other holds no lock at all.")].
one_sided(Point, Question, Rival, Point, Key) :-
  conflict(Point, Question, Rival), question(Question, Run), guard(Point, Run, Key, /exclusive), !may_be_locked(Rival).
one_sided(Point, Question, Rival, Rival, Key) :-
  conflict(Point, Question, Rival), guard(Rival, /live, Key, /exclusive), !may_be_locked(Point).

Decl lockless(Location)
  descr [doc("Some access to Location conflicts, and nothing in the program tries to keep them apart.")].
lockless(Location) :- conflict(Point, _, _), touches(Point, Location, _), !has_discipline(Location).

Decl has_discipline(Location)
  descr [doc("Some shared access to Location may be made under a lock,",
             "has a declared guard, or is more than an ordinary read or write.")].
has_discipline(Location) :- concurrent(Point, Location, _, _), may_hold(Point, _, _, _).
has_discipline(Location) :- concurrent(Point, Location, _, _), point_in(Point, Function), offered(Function, _, _, _).
has_discipline(Location) :- concurrent(Point, Location, _, _), guarded(Point, _).
has_discipline(Location) :- concurrent(Point, Location, _, _), !plain(Point).

Decl first_watcher(Location, Thread, Read)
  descr [doc("Read is the first exposed read of Location by Thread, or by several if that is 0.")].
first_watcher(Location, Thread, First) :- exposed(Read), onlooker(Read, Location, Thread)
  |> do fn:group_by(Location, Thread), let First = fn:min(Read).

Decl commit_seen_by(Point, Run, Read)
  descr [doc("In Run, another thread's Read may come just before the commit at Point.")].
commit_seen_by(Point, Run, Read) :-
  watched_commit(Point, Run), commits(Point, _), touches(Point, Location, _), first_watcher(Location, 0, Read).
commit_seen_by(Point, Run, Read) :-
  watched_commit(Point, Run), commits(Point, _), contender(Point, Run, Location, _, Thread),
  first_watcher(Location, Other, Read), Other != Thread.

Decl first_unmet(Function, Term, Point)
  descr [doc("Point is the first call that may not hold the lock Term that Function requires.")].
first_unmet(Function, Term, First) :-
  unmet(Point, Function, Term)
  |> do fn:group_by(Function, Term), let First = fn:min(Point).
