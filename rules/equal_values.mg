# Which reads a CAS confirms because they were tested to equal what it expects,
# as in `while (v != 0) skip; CAS(v, 0, 1)`; from the branches between the two.

Decl equates(Condition, Term, Other, Truth)
  descr [doc("Condition has Truth exactly when Term, read from a synchronised location, equals Other.")].
equates(Term, Term, Zero, /false) :- tested_by(Term, Term), branch(_, Term, _, _), literal(Zero, 0).
equates(Condition, Term, Other, /true) :- tested_by(Term, Term), operation(Condition, /equal, Term, Other).
equates(Condition, Term, Other, /true) :- tested_by(Term, Term), operation(Condition, /equal, Other, Term).
equates(Condition, Term, Other, Truth) :-
  equates(Inner, Term, Other, Opposite), operation(Condition, /equal, Inner, Zero),
  literal(Zero, 0), opposite(Opposite, Truth).

Decl finds_equal(Point, Next, Read, Other)
  descr [doc("The edge from Point to Next is taken only when Read gave the value Other.")].
finds_equal(Point, Next, Read, Other) :-
  equates(Condition, Term, Other, /true), branch(Point, Condition, Next, _), result(Read, Term).
finds_equal(Point, Next, Read, Other) :-
  equates(Condition, Term, Other, /false), branch(Point, Condition, _, Next), result(Read, Term).

Decl compared(Point, Read, Other, Known)
  descr [doc("A path from Read gets to Point with no other access to its cell,",
             "and has found its value to be Other if Known is /true.")].
compared(Next, Read, Other, /false) :-
  finds_equal(_, _, Read, Other), !access(Read, /link, _), cell(Read, Cell), expected_at(Cell, Other), edge(Read, Next).
compared(Next, Read, Other, /true) :- compared(Point, Read, Other, _), finds_equal(Point, Next, Read, Other).
compared(Next, Read, Other, Known) :-
  compared(Point, Read, Other, Known), cell(Read, Cell), !cell(Point, Cell),
  edge(Point, Next), Next > Read, !finds_equal(Point, Next, Read, Other).

Decl expected_at(Cell, Term)
  descr [doc("Some CAS on Cell expects Term.")].
expected_at(Cell, Term) :- expects(Swap, Term), cell(Swap, Cell).

Decl may_differ(Read, Other)
  descr [doc("A path from Read gets to another access to its cell without finding its value to be Other.")].
may_differ(Read, Other) :- compared(Point, Read, Other, /false), cell(Read, Cell), cell(Point, Cell).

Decl swaps_equal(Swap, Read)
  descr [doc("The successful CAS at Swap expects what every path from Read has found its value to be.")].
swaps_equal(Swap, Read) :-
  compared(Swap, Read, Other, /true), expects(Swap, Other), cell(Read, Cell),
  cell(Swap, Cell), !may_differ(Read, Other).
