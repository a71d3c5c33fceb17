# What a listing of proved code shows: a mover for each step, the commit points,
# and why each access is free of conflict; from movers, paths and conflicts.
#
# No verdict and no finding depends on this file.

Decl step_rank(Point, View, Rank)
  descr [doc("Under View, the step at Point is no better than the atomicity of Rank.")].
step_rank(Point, View, Rank) :-
  mover(Point, View, Atomicity), !loops_back(Point, _), !claim_end(Point), rank(Atomicity, Rank).
step_rank(Point, View, Rank) :- mover(Point, View, /left_mover), mover(Point, View, /right_mover), rank(/atomic, Rank).
step_rank(Point, View, Rank) :-
  access(Point, _, _), !notable(Point), point_in(Point, Function), judged(Function, View), rank(/both_mover, Rank).
step_rank(Point, View, Rank) :- call(Point, _), seen_as(Point, View), rank(/bottom, Rank).

Decl claim_end(Point)
  descr [doc("Point ends a block and does nothing else.")].
claim_end(Point) :- ends(Point, _, _), !lock_step(Point, _, _).

Decl worst_step_rank(Point, View, Rank)
  descr [doc("Rank is that of the join of the atomicities of Point under View.")].
worst_step_rank(Point, View, Worst) :-
  step_rank(Point, View, Rank)
  |> do fn:group_by(Point, View), let Worst = fn:max(Rank).

Decl step_mover(Point, View, Atomicity)
  descr [doc("Under View, the access, lock step, call or fork at Point has Atomicity.",
             "A provisional read has it where it is confirmed.")].
step_mover(Point, View, Atomicity) :- worst_step_rank(Point, View, Rank), rank(Atomicity, Rank).

Decl may_lapse(Read, View, Atomicity)
  descr [doc("Under View, the provisional Read has Atomicity on some path that counts and does not confirm it.")].
may_lapse(Read, View, Atomicity) :-
  provisional(Read), lapses(Read, _, Next), !dropped(Next), unconfirmed_mover(Read, View, Atomicity).

Decl leaves_block(Point, Block)
  descr [doc("From Point, the pure block that begins at Block may be left other than by its normal end.")].
leaves_block(Point, Block) :- pure_block(Claim, Block), ends(Point, Claim, /abrupt), in_pure_block(Point, Block).
leaves_block(Point, Block) :- in_pure_block(Point, Block), may_halt(Point).
leaves_block(Point, Block) :- leaves_block(Next, Block), Next != Block, edge(Point, Next).

Decl left_out(Point, Start, View, Reason)
  descr [doc("Under View, no path that counts from Start passes Point:",
             "it is /dropped with its iteration, or /skipped with its pure block.")].
left_out(Point, Start, View, /dropped) :- dropped(Point), reaches(Point, Start, View, _), !begun_in_dropped(Start).
left_out(Point, Start, View, /skipped) :-
  skip(Block, _), pure_block(Claim, Block), reaches(Block, Start, View, _), Block != Start, view(View, /abstract, _, _),
  !not_pure(Claim, View, _), in_pure_block(Point, Block), !leaves_block(Point, Block).

Decl begun_in_dropped(Start)
  descr [doc("The function or block that begins at Start runs only in dropped iterations,",
             "and is listed as if it did not.")].
begun_in_dropped(Start) :- begins(Start, _), dropped(Start).

Decl commit_point(Point, Start, View)
  descr [doc("Under View, Point is the first step that is no right mover on some path from Start.")].
commit_point(Point, Start, View) :-
  step_mover(Point, View, Step), exceeds(Step, /right_mover), reaches(Point, Start, View, Before),
  !exceeds(Before, /right_mover), !left_out(Point, Start, View, _).
commit_point(Read, Start, View) :-
  may_lapse(Read, View, _), reaches(Read, Start, View, Before),
  !exceeds(Before, /right_mover), !left_out(Read, Start, View, _).

Decl calm(Point, Run, Reason, Witness)
  descr [doc("In Run, the access at Point has no conflict, for Reason.",
             "Witness is the key of a /lock, the variable of a /working_copy, or 0.")].
calm(Point, Run, /initialises, 0) :- access(Point, /initialise, _), question(Run, Run).
calm(Point, Run, /confined, 0) :-
  confined(Location), touches(Point, Location, _), !shared_access(Point), question(Run, Run).
calm(Point, Run, /working_copy, Variable) :-
  copy_of(Object, Variable), through(Point, Object), !shared_access(Point), question(Run, Run).
calm(Point, Run, /unescaped, 0) :-
  unescaped(Point), !shared_access(Point), touches(Point, Location, _),
  !confined(Location), through(Point, Object), !copy_of(Object, _), question(Run, Run).
calm(Point, /live, /alone, 0) :- alone(Point), shared_access(Point).
calm(Point, Run, /never_written, 0) :-
  contender(Point, Run, Location, /read, _), question(Run, Run), !rival(Location, Run, /write, _, _, _).
calm(Point, Run, /one_thread, 0) :- contender(Point, Run, _, /write, _), question(Run, Run), !opposed(Point, Run).
calm(Point, Run, /one_thread, 0) :-
  contender(Point, Run, Location, /read, _), question(Run, Run), !opposed(Point, Run),
  rival_range(Location, Run, /write, _, _, _, _).
calm(Point, Run, /lock, Key) :- opposed(Point, Run), question(Run, Run), excused(Point, Run, Key).
calm(Point, Run, /apart, 0) :-
  opposed(Point, Run), question(Run, Run), !excused(Point, Run, _), !conflict(Point, Run, _).

Decl rests_on(Point, View, Kind, Assumption)
  descr [doc("Under View, what is derived for Point takes Assumption on trust:",
             "an /external function, a /safe tag, an /unstable location or a /pure_block.")].
rests_on(Point, View, /external, Function) :- external(Function), target(Point, Function), seen_as(Point, View).
rests_on(Point, View, /safe, Point) :- tagged(Point, /safe), point_in(Point, Function), judged(Function, View).
rests_on(Point, View, /unstable, Location) :-
  ignorable(Location), touches(Point, Location, _), point_in(Point, Function),
  judged(Function, View), view(View, /abstract, _, _).
rests_on(Block, View, /pure_block, Claim) :-
  skip(Block, _), pure_block(Claim, Block), point_in(Block, Function),
  judged(Function, View), view(View, /abstract, _, _), !not_pure(Claim, View, _).

Decl return_rank(Function, View, Way, Rank)
  descr [doc("Under View, Function is no better than the atomicity of Rank for a call that comes back by Way.")].
return_rank(Function, View, Way, Rank) :-
  outcome(Function, View, ExitWay, Atomicity), entry(Function, _), continues(Way, ExitWay), rank(Atomicity, Rank).
return_rank(Function, View, Way, Rank) :-
  rank(/left_mover, Left), return_rank(Function, View, Way, Left),
  rank(/right_mover, Right), return_rank(Function, View, Way, Right), rank(/atomic, Rank).

Decl worst_return_rank(Function, View, Way, Rank)
  descr [doc("Rank is that of the join of the paths of Function that such a call may take.")].
worst_return_rank(Function, View, Way, Worst) :-
  return_rank(Function, View, Way, Rank)
  |> do fn:group_by(Function, View, Way), let Worst = fn:max(Rank).

Decl returns_as(Function, View, Way, Atomicity)
  descr [doc("Under View, Function has Atomicity for a call that comes back by Way, if one can.")].
returns_as(Function, View, Way, Atomicity) :- worst_return_rank(Function, View, Way, Rank), rank(Atomicity, Rank).
