# The atomicities of the paths through each function and claimed block; from the
# movers of their steps.
#
# Sequencing distributes over joins, so it is enough to collect the atomicity of
# every path. Calls use what is collected for the callee, which makes this the
# least fixpoint over recursion.

Decl skip(Start, End)
  descr [doc("In the abstract semantics, the pure block from Start to its normal End is a both-mover.")].
skip(Start, End) :-
  technique(/pure_blocks), pure_block(Claim, Start), ends(End, Claim, /normal), in_pure_block(End, Start).

Decl reaches(Point, Start, View, Atomicity)
  descr [doc("Under View, a path of Atomicity leads from Start, the beginning of a function or block, up to Point.")].
reaches(Start, Start, View, /both_mover) :- begins(Start, _), point_in(Start, Function), judged(Function, View).
reaches(Next, Start, View, Atomicity) :- reaches(Point, Start, View, Atomicity), !notable(Point), edge(Point, Next).
reaches(Next, Start, View, Atomicity) :-
  reaches(Point, Start, View, Before), mover(Point, View, Step), !closes(Point, Start),
  sequence(Before, Step, Atomicity), edge(Point, Next).
reaches(Next, Start, View, Atomicity) :-
  reaches(Block, Start, View, Atomicity), skip(Block, End), Block != Start,
  view(View, /abstract, _, _), edge(End, Next).
reaches(Next, Start, View, Atomicity) :- unconfirmed(Point, Start, View, Read, Atomicity), lapses(Read, Point, Next).
reaches(Next, Start, View, Atomicity) :-
  unconfirmed(Point, Start, View, Read, Atomicity), stays_undecided(Read, Point, Next), closes(Next, Start).
reaches(Next, Start, View, Atomicity) :-
  unconfirmed(Point, Start, View, Read, Atomicity), stays_undecided(Read, Point, Next),
  skip(Next, _), view(View, /abstract, _, _).

# Above, a provisional read is taken to be confirmed. The paths on which it is
# not are followed here, one read at a time: a path fails by a single step that
# is no right mover, so combinations of reads need no enumerating.

Decl unconfirmed(Point, Start, View, Read, Atomicity)
  descr [doc("Under View, a path from Start gets past Point with Read undecided,",
             "and has Atomicity if nothing confirms it.")].
unconfirmed(Read, Start, View, Read, Atomicity) :-
  provisional(Read), reaches(Read, Start, View, Before),
  unconfirmed_mover(Read, View, Step), sequence(Before, Step, Atomicity).
unconfirmed(Next, Start, View, Read, Atomicity) :-
  unconfirmed(Point, Start, View, Read, Atomicity), stays_undecided(Read, Point, Next), !notable(Next).
unconfirmed(Next, Start, View, Read, Atomicity) :-
  unconfirmed(Point, Start, View, Read, Before), stays_undecided(Read, Point, Next), mover(Next, View, Step),
  !closes(Next, Start), sequence(Before, Step, Atomicity).

Decl outcome(Scope, View, Way, Atomicity)
  descr [doc("Under View, the function or block Scope has a path of Atomicity that ends by Way, or at an /assertion.")].
outcome(Scope, View, Way, Atomicity) :-
  reaches(Point, Start, View, Atomicity), ends(Point, Scope, Way), begins(Start, Scope).
# A block that is still open when its function ends is left there.
outcome(Claim, View, /abrupt, Atomicity) :-
  claim(Claim, _, _), begins(Start, Claim), reaches(Point, Start, View, Atomicity), exit(_, Point, _).
outcome(Scope, View, /assertion, Atomicity) :-
  asserts(Point), reaches(Point, Start, View, Atomicity), begins(Start, Scope).
outcome(Scope, View, /assertion, Atomicity) :-
  unconfirmed(Point, Start, View, _, Atomicity), asserts(Point), begins(Start, Scope).
outcome(Scope, View, /assertion, Atomicity) :-
  outcome(Function, CalleeView, /assertion, Step), callee_view(Point, View, Function, CalleeView),
  reaches(Point, Start, View, Before), sequence(Before, Step, Atomicity), begins(Start, Scope).

Decl not_pure(Scope, View, Reason)
  descr [doc("Under View, the function or pure block Scope has an /effect,",
             "or is /compound, on a path to its normal end.")].
not_pure(Function, View, /effect) :- impure(Function, Semantics), own_view(Function, Semantics, View).
not_pure(Claim, View, /effect) :-
  pure_block(Claim, Start), impure(Claim, Semantics), point_in(Start, Function),
  judged(Function, View), view(View, Semantics, _, _).
not_pure(Scope, View, /compound) :- outcome(Scope, View, Way, /compound), returning(Way).
