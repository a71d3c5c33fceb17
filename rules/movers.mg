# The atomicity of each step; from its conflicts, its lock operation or its
# callee.

Decl lock_mover(Operation, Atomicity)
  descr [doc("The lock Operation has Atomicity.")].
lock_mover(/acquire, /right_mover).
lock_mover(/try_acquire, /right_mover).
lock_mover(/acquire_shared, /right_mover).
lock_mover(/enter, /right_mover).
lock_mover(/resume, /right_mover).
lock_mover(/release, /left_mover).
lock_mover(/release_shared, /left_mover).
lock_mover(/exit, /left_mover).
lock_mover(/suspend, /left_mover).

Decl racy(Point, Run)
  descr [doc("In Run, the access at Point has a conflict, or is tagged as having one.")].
racy(Point, Run) :- conflict(Point, Run, _), question(Run, Run), !tagged(Point, /safe).
racy(Point, Run) :- tagged(Point, /race), question(Run, Run).

Decl notable(Point)
  descr [doc("Point may be other than a both-mover that is always passed. Any other point is that.")].
notable(Point) :- racy(Point, _).
notable(Point) :- lock_step(Point, _, _).
notable(Point) :- call(Point, _).
notable(Point) :- fork(Point).
notable(Point) :- communicates(Point).
notable(Point) :- loops_back(Point, _).
notable(Point) :- ends(Point, _, _).

Decl seen_as(Point, View)
  descr [doc("The notable Point is judged under View.")].
seen_as(Point, View) :- notable(Point), point_in(Point, Function), judged(Function, View).

Decl disregarded(Point, Semantics)
  descr [doc("In Semantics, the racy access at Point is to an unstable location and so commutes with anything.")].
disregarded(Point, /abstract) :- ignorable(Location), touches(Point, Location, _), racy(Point, _).

Decl contested(Point, View)
  descr [doc("Under View, the access at Point is racy and matters.")].
contested(Point, View) :-
  racy(Point, Run), seen_as(Point, View), view(View, Semantics, Run, _), !disregarded(Point, Semantics).

Decl moves_left(Point, Run)
  descr [doc("In Run, the racy access at Point is a left mover all the same:",
             "a successful VL, a read inside a window, or a commit that nobody sees coming.")].
moves_left(Point, Run) :- technique(/windows), access(Point, /validate, _), racy(Point, Run), !tagged(Point, /race).
moves_left(Point, Run) :- inside_window(Point), racy(Point, Run), !tagged(Point, /race).
moves_left(Point, Run) :- unseen_commit(Point, Run, _), racy(Point, Run), !tagged(Point, /race).

Decl provisional(Point)
  descr [doc("The read at Point is a right mover on the paths that confirm it.")].
provisional(Point) :- confirms(Point, _, _, _), !tagged(Point, /race).

Decl unconfirmed_mover(Point, View, Atomicity)
  descr [doc("Under View, the contested access at Point has Atomicity where nothing confirms it.")].
unconfirmed_mover(Point, View, /left_mover) :- contested(Point, View), view(View, _, Run, _), moves_left(Point, Run).
unconfirmed_mover(Point, View, /atomic) :- contested(Point, View), view(View, _, Run, _), !moves_left(Point, Run).

Decl once_confirmed(Atomicity, Confirmed)
  descr [doc("A step of Atomicity that turns out to move right has the atomicity Confirmed.")].
once_confirmed(/atomic, /right_mover).
once_confirmed(/left_mover, /both_mover).

Decl external_mover(Function, Atomicity)
  descr [doc("The external Function is taken to have Atomicity.")].
external_mover(Function, Atomicity) :- trusted(Function, Atomicity), /pure != Atomicity.
external_mover(Function, /compound) :- external(Function), !has_trusted_mover(Function).

Decl has_trusted_mover(Function)
  descr [doc("An atomicity is declared for the external Function.")].
has_trusted_mover(Function) :- trusted(Function, Atomicity), /pure != Atomicity.

Decl skipped_end(Point, Semantics)
  descr [doc("In Semantics, Point is the normal end of a pure block, which paths skip to rather than pass.")].
skipped_end(Point, /abstract) :- skip(_, Point).

Decl mover(Point, View, Atomicity)
  descr [doc("Under View, the notable step at Point may have Atomicity. A step with no such fact is never passed.")].
mover(Point, View, Atomicity) :- unconfirmed_mover(Point, View, Atomicity), !provisional(Point).
mover(Point, View, Confirmed) :-
  provisional(Point), unconfirmed_mover(Point, View, Atomicity), once_confirmed(Atomicity, Confirmed).
mover(Point, View, /both_mover) :- racy(Point, _), seen_as(Point, View), !contested(Point, View).
mover(Point, View, Atomicity) :-
  lock_step(Point, Operation, _), lock_mover(Operation, Atomicity), seen_as(Point, View),
  view(View, _, _, Entry), !reentrant(Point, Entry).
mover(Point, View, /both_mover) :- reentrant(Point, Entry), seen_as(Point, View), view(View, _, _, Entry).
mover(Point, View, /atomic) :- fork(Point), seen_as(Point, View).
mover(Point, View, /atomic) :- communicates(Point), seen_as(Point, View).
mover(Point, View, /compound) :- calls_unknown(Point), seen_as(Point, View).
mover(Point, View, Atomicity) :-
  external_mover(Function, Atomicity), target(Point, Function), call(Point, _), seen_as(Point, View).
mover(Point, View, Atomicity) :-
  outcome(Function, CalleeView, ExitWay, Atomicity),
  callee_view(Point, View, Function, CalleeView), call(Point, Way), continues(Way, ExitWay).
mover(Point, View, /both_mover) :- goes_round(Point, Semantics), seen_as(Point, View), view(View, Semantics, _, /plain).
mover(Point, View, /both_mover) :-
  always_goes_round(Point, Semantics), seen_as(Point, View), view(View, Semantics, _, /holding).
mover(Point, View, /both_mover) :-
  ends(Point, Claim, _), claim(Claim, _, _), !lock_step(Point, _, _),
  seen_as(Point, View), view(View, Semantics, _, _), !skipped_end(Point, Semantics).
mover(Point, View, /both_mover) :- not_pure(Claim, View, _), ends(Point, Claim, /normal), skip(_, Point).
