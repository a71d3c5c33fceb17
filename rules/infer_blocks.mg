# Where a compound function falls into atomic blocks; from the movers of its
# steps.
#
# A block commits at its first step that is no right mover, and can then take in
# only left movers. So there is a gap before the next step that is none. Putting
# each gap off for that long gives every path the fewest blocks, and the longest.
# A call of a compound function has gaps of its own, and is in no block.

Decl split_view(Function, View)
  descr [doc("The compound Function is split under View, which is abstract if it has one.")].
split_view(Function, View) :- compound_function(Function), own_view(Function, /abstract, View).
split_view(Function, View) :-
  compound_function(Function), own_view(Function, /concrete, View), !own_view(Function, /abstract, _).

Decl split_point(Point, View)
  descr [doc("Point is in a function that is split under View.")].
split_point(Point, View) :- split_view(Function, View), point_in(Point, Function).

Decl split_mover(Point, Atomicity)
  descr [doc("The step at Point, in a compound function, may have Atomicity.")].
split_mover(Point, Atomicity) :- split_point(Point, View), mover(Point, View, Atomicity).
split_mover(Point, /both_mover) :- split_point(Point, _), !notable(Point).

Decl passable(Point, Next)
  descr [doc("A path that is judged may go from Point to Next: along an edge, or past a pure block.")].
passable(Point, Next) :- split_mover(Point, _), edge(Point, Next).
passable(Start, Next) :- skip(Start, End), split_point(Start, View), view(View, /abstract, _, _), edge(End, Next).

Decl on_the_way_out(Point)
  descr [doc("From Point, such a path goes on to a way out of the function.")].
on_the_way_out(Point) :- split_view(Function, _), exit(Function, Point, _).
on_the_way_out(Point) :- may_halt(Point), split_point(Point, _).
on_the_way_out(Point) :- on_the_way_out(Next), passable(Point, Next).

Decl split_edge(Point, Next)
  descr [doc("The step from Point to Next is on a path from the start of a compound function to a way out.")].
split_edge(Start, Next) :- split_view(Function, _), entry(Function, Start), passable(Start, Next), on_the_way_out(Next).
split_edge(Point, Next) :- split_edge(_, Point), passable(Point, Next), on_the_way_out(Next).

Decl split_weight(Point, Atomicity)
  descr [doc("Point is on such a path, where it may have Atomicity, by returning or up to a failed assertion.")].
split_weight(Point, Atomicity) :- split_edge(Point, _), split_mover(Point, Atomicity).
split_weight(Point, Atomicity) :-
  outcome(Function, CalleeView, /assertion, Atomicity),
  callee_view(Point, View, Function, CalleeView), split_point(Point, View), split_edge(_, Point).

Decl compound_call(Function, Point)
  descr [doc("Function makes a call at Point that is compound itself.")].
compound_call(Function, Point) :- split_weight(Point, /compound), point_in(Point, Function).

Decl no_left_mover(Point)
  descr [doc("The step at Point is atomic, but cannot come after its block has committed.")].
no_left_mover(Point) :- split_weight(Point, Atomicity), exceeds(Atomicity, /left_mover), !compound_call(_, Point).

Decl no_right_mover(Point)
  descr [doc("The step at Point is atomic, and commits its block.")].
no_right_mover(Point) :- split_weight(Point, Atomicity), exceeds(Atomicity, /right_mover), !compound_call(_, Point).

Decl joins_block(Point)
  descr [doc("The step at Point fits into any block.")].
joins_block(Point) :- split_edge(Point, _), !no_left_mover(Point), !compound_call(_, Point).

Decl past_commit(Point, When)
  descr [doc("A path may get to Point in a block that has committed: /straight on, or by going /round a loop.")].
past_commit(Next, /straight) :- no_right_mover(Point), split_edge(Point, Next).
past_commit(Next, /straight) :- awaits_proof(Point, Read), lapses(Read, Point, Next), split_edge(Point, Next).
past_commit(Next, When) :- past_commit(Point, When), joins_block(Point), !loops_back(Point, _), split_edge(Point, Next).
past_commit(Head, /round) :- past_commit(Point, _), loops_back(Point, Head), split_edge(Point, Head).

# A provisional read commits its block on the paths that do not confirm it.

Decl awaits_proof(Point, Read)
  descr [doc("Point is in the block of the provisional Read, which is undecided after it.")].
awaits_proof(Read, Read) :- provisional(Read), split_point(Read, View), contested(Read, View), split_edge(Read, _).
awaits_proof(Next, Read) :- awaits_proof(Point, Read), stays_undecided(Read, Point, Next), joins_block(Next).

Decl ends_unconfirmed(Point, Read)
  descr [doc("From Point, a path goes on to a way out without confirming Read.")].
ends_unconfirmed(Point, Read) :- awaits_proof(Read, Read), lapses(Read, Point, Next), split_edge(Point, Next).
ends_unconfirmed(Point, Read) :- awaits_proof(Read, Read), undecided(Point, Read), asserts(Point).
ends_unconfirmed(Point, Read) :-
  ends_unconfirmed(Next, Read), stays_undecided(Read, Point, Next), split_edge(Point, Next).

Decl gap(Function, Point, When)
  descr [doc("Other threads get into Function just before Point, which starts a new block:",
             "/straight after another, or in a later /round of a loop.")].
gap(Function, Point, When) :- past_commit(Point, When), no_left_mover(Point), point_in(Point, Function).
gap(Function, Next, /straight) :-
  awaits_proof(Point, Read), stays_undecided(Read, Point, Next), no_left_mover(Next),
  ends_unconfirmed(Next, Read), point_in(Next, Function).

Decl split_step(Function, Point)
  descr [doc("Point, on a path through the compound Function, is an access, a lock step, a call or the like.")].
split_step(Function, Point) :- split_edge(Point, _), minds_locks(Point), point_in(Point, Function).
split_step(Function, Point) :- no_left_mover(Point), point_in(Point, Function).
split_step(Function, Point) :- compound_call(Function, Point).
