# Two writes that belong together and are made in separate critical sections;
# from setters, and from the functions that read both states in one section.
#
# That they belong together is a guess, made only if both values come from one
# parameter and some result depends on both states.

Decl sets_from(Point, State, Root, Via, Position)
  descr [doc("The call at Point locks for itself, and gives State in the object (Root, Via)",
             "a value that is made from the parameter at Position.")].
sets_from(Point, State, Root, Via, Position) :-
  act(Point, State, Root, Via, Term, /sealed, Depth), Depth > 0, from_parameter(Term, Position),
  !under_lock(Point), !has_turn(Point), point_in(Point, Function), entered_unlocked(Function), !fresh(Root).

Decl after_setter(First, Point)
  descr [doc("Point may follow the call First of a setter, with no other such call in between.")].
after_setter(First, Next) :- sets_from(First, _, _, _, _), edge(First, Next).
after_setter(First, Next) :-
  after_setter(First, Point), !sets_from(Point, _, _, _, _), !loops_back(Point, _), edge(Point, Next).

Decl set_in_turn(First, Earlier, Point, State)
  descr [doc("The calls First and Point give Earlier and State of one object values from one parameter.")].
set_in_turn(First, Earlier, Point, State) :-
  after_setter(First, Point), sets_from(Point, State, Root, Via, Position),
  sets_from(First, Earlier, Root, Via, Position), Earlier != State,
  !sets_from(First, State, Root, Via, Position), !sets_from(Point, Earlier, Root, Via, Position).

Decl read_together(Earlier, State, Read)
  descr [doc("Read is of State, in a function whose result depends on that and on Earlier, read under its lock.")].
read_together(Earlier, State, Read) :-
  set_in_turn(_, Earlier, _, State), only_looks(Read, State, Root, Via, /open), own_section(Read),
  point_in(Read, Function), informs(Other, Function), only_looks(Other, Earlier, Root, Via, /open).

Decl torn(Point, Earlier, Read)
  descr [doc("Until Point, Read may find a new value of Earlier beside the old one of what Point writes.")].
torn(Point, Earlier, Read) :- set_in_turn(_, Earlier, Point, State), read_together(Earlier, State, Read).

stale_read(Point, First, First, State, /torn) :- set_in_turn(First, Earlier, Point, State), torn(Point, Earlier, _).
