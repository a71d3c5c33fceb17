# The steps that could trust a stale value, and which functions are setters;
# from accesses, their operands and calls.
#
# What an act does is a term that it stores, or one of:
#   /removal   stores zero, or deletes        /constant  stores another constant
#   /update    stores what it made of the state's own value, of which /increase adds to it
#   /computed  stores some other value        /object    stores an object with state of its own
#   /follow    uses the state as a pointer    /index     indexes it
#   /send      sends on it

Decl stored_kind(Term, What)
  descr [doc("To store Term is to do What, as far as callers can tell.")].
stored_kind(Term, /removal) :- literal(Term, 0).
stored_kind(Term, /constant) :- literal(Term, Number), Number != 0.
stored_kind(Term, /computed) :- reported(/stale_read), stores(_, Term), !literal(Term, _), !from_parameter(Term, _).
stored_kind(Term, /computed) :-
  reported(/stale_read), argument(_, _, Term), !literal(Term, _), !from_parameter(Term, _).

Decl from_parameter(Term, Position)
  descr [doc("Term is the parameter at Position of a function that writes state, or is made from it.")].
from_parameter(Term, Position) :- works_on(Function, _, _), parameter(Function, Position, Term).
from_parameter(Term, Position) :- from_parameter(Operand, Position), computed_from(Term, Operand).

Decl updates(Point, State)
  descr [doc("Point writes to State what it made of the value that it has now.")].
updates(Point, State) :-
  state_at(Point, State, _, _), access(Point, /atomic_update, _), stores(Point, Term), operation(Term, /plus, _, _).
updates(Point, State) :-
  state_at(Point, State, Root, Via), stores(Point, Term), depends(Term, Read, _),
  reads_state(Read, State, Root, Via, /open).

Decl followed_at_once(Term)
  descr [doc("Term is used as a pointer, a receiver or a function.")].
followed_at_once(Term) :- reported(/stale_read), through(Point, Term), !element_of(Point, _).
followed_at_once(Term) :- reported(/stale_read), calls_method(Point), argument(Point, 0, Term).
followed_at_once(Term) :- reported(/stale_read), callee_value(_, Term).
followed_at_once(Term) :-
  reported(/stale_read), callee_value(_, Callee), computed_from(Callee, Test), operation(Test, /compares, Term, _).
followed_at_once(Term) :-
  reported(/stale_read), argument(Point, 0, Term), target(Point, Function),
  parameter(Function, 0, Receiver), through(_, Receiver), !condition(Receiver).

Decl does(Point, State, Root, Via, What)
  descr [doc("The access or send at Point does What to State in the object (Root, Via).")].
does(Point, State, Root, Via, Term) :- blind_write(Point, State, Root, Via), stores(Point, Term).
does(Point, State, Root, Via, /update) :- blind_write(Point, State, Root, Via), updates(Point, State).
does(Point, State, Root, Via, /object) :- blind_write(Point, State, Root, Via), hands_over(Point).
does(Point, State, Root, Via, /increase) :-
  blind_write(Point, State, Root, Via), updates(Point, State), stores(Point, Term),
  operation(Term, /plus, _, Step), literal(Step, Number), Number > 0.
does(Point, State, Root, Via, /send) :- channel_at(Point, /send, State, Root, Via), shuts(_, State).

Decl blind_write(Point, State, Root, Via)
  descr [doc("Point writes State in the object (Root, Via) whatever it holds.")].
blind_write(Point, State, Root, Via) :-
  state_at(Point, State, Root, Via), touches(Point, _, /write),
  !checks(Point, State, Root, Via), !access(Point, /store_linked, _), !guarded_setup(Point).

Decl guarded_setup(Point)
  descr [doc("Point makes a container that was found missing.")].
guarded_setup(Point) :-
  guards_setup(Read), state_at(Read, State, _, _), point_in(Read, Function),
  alters(State, Point, Function), sets_up(Point).

Decl resized(State)
  descr [doc("The container in State may be replaced by a shorter one.")].
resized(State) :- alters(State, Point, _), !element_of(Point, _), element_of(_, State), !grows(Point).

Decl grows(Point)
  descr [doc("Point stores a container straight after writing to its elements, as appending does.")].
grows(Point) :- alters(State, Element, _), element_of(Element, State), edge(Element, Point), alters(State, Point, _).

Decl cleared(State)
  descr [doc("State, or an entry of it, may be set to zero.")].
cleared(State) :- alters(State, Point, _), stores(Point, Term), literal(Term, 0).

Decl shuts(Flag, State)
  descr [doc("One function raises Flag, and empties, closes or goes through State in the same object.")].
shuts(Flag, State) :-
  raises(Function, Flag, Root, Via), channel_at(Point, /close, State, Root, Via), point_in(Point, Function).
shuts(Flag, State) :-
  raises(Function, Flag, Root, Via), alters(State, Point, Function), State != Flag,
  element_of(_, State), state_at(Point, State, Root, Via), empties(Point).
shuts(Flag, State) :-
  raises(Function, Flag, Root, Via), alters(State, Point, Function),
  points_to_something(State), state_at(Point, State, Root, Via), empties(Point).
shuts(Flag, State) :-
  raises(Function, Flag, Root, Via), point_in(Point, Function), element_of(Point, State),
  in_loop(Point, _), state_at(Point, State, Root, Via), alters_first(Flag, Function, Raise), Raise < Point.

Decl points_to_something(State)
  descr [doc("What State holds is used as a pointer.")].
points_to_something(State) :-
  followed_at_once(Term), result(Point, Term), accesses_state(Point, State), !element_of(_, State).

Decl raises(Function, Flag, Root, Via)
  descr [doc("Function sets Flag in the object (Root, Via)",
             "to a constant other than zero, or to an outcome that others look for.")].
raises(Function, Flag, Root, Via) :-
  alters(Flag, Point, Function), !element_of(Point, _), stores(Point, Term),
  stored_kind(Term, /constant), state_at(Point, Flag, Root, Via).
raises(Function, Flag, Root, Via) :-
  alters(Flag, Point, Function), stores(Point, Term), outcome_like(Term), !element_of(Point, _),
  !holds_many(Flag), state_at(Point, Flag, Root, Via), found_unset(Flag).

Decl holds_many(State)
  descr [doc("State holds a map or a slice.")].
holds_many(State) :- reported(/stale_read), element_of(Point, State), touches(Point, Location, _), array(Location, _).

Decl outcome_like(Term)
  descr [doc("Term is a parameter or a new object.")].
outcome_like(Term) :- reported(/stale_read), parameter(_, _, Term).
outcome_like(Term) :- reported(/stale_read), fresh(Term).

Decl found_unset(Flag)
  descr [doc("Some branch asks whether Flag is zero, and it is never set back to that.")].
found_unset(Flag) :- accesses_state(Read, Flag), result(Read, Term), branch(_, Term, _, _), !cleared(Flag).

Decl empties(Point)
  descr [doc("Point drops all of a container, or its entries in a loop.")].
empties(Point) :- sets_up(Point), !guarded_setup(Point).
empties(Point) :- alters(_, Point, _), !element_of(Point, _), stores(Point, Term), literal(Term, 0).
empties(Point) :- alters(_, Point, _), in_loop(Point, _), stores(Point, Term), literal(Term, 0).

Decl evicts(State, Count)
  descr [doc("One function asks whether Count of an object has run out, and removes an entry of State in another.")].
evicts(State, Count) :-
  checks(Read, Count, Root, _), result(Read, Term), against_constant(Term),
  point_in(Read, Function), alters(State, Point, Function), Read < Point, element_of(Point, State),
  stores(Point, Stored), literal(Stored, 0), !state_at(Point, State, Root, _).

Decl against_constant(Term)
  descr [doc("Term, or a sum of it, is compared with a constant.")].
against_constant(Term) :- reported(/stale_read), branch(_, Term, _, _).
against_constant(Term) :-
  condition(Test), operation(Test, Operator, Term, Other), literal(Other, _), /computes != Operator.
against_constant(Term) :- condition(Test), operation(Test, /less, Other, Term), literal(Other, _).
against_constant(Term) :- against_constant(Sum), operation(Sum, /computes, Term, Zero), literal(Zero, 0).

Decl act(Point, State, Root, Via, What, Seal, Depth)
  descr [doc("Point, or a call Depth deep, does What to State in the object (Root, Via).",
             "It is /sealed if it needs no lock of the caller's.")].
act(Point, State, Root, Via, What, /open, 0) :- does(Point, State, Root, Via, What), plain(Point).
act(Point, State, Root, Via, What, /sealed, 0) :- does(Point, State, Root, Via, What), !plain(Point).
act(Point, State, Root, Via, /follow, Seal, 0) :-
  reads_state(Point, State, Root, Via, Seal), cleared(State), result(Point, Term),
  followed_at_once(Term), !checks(Point, State, Root, Via), !indexes(Point, _).
act(Point, State, Root, Via, /index, Seal, 0) :-
  indexes(_, Term), result(Point, Term), reads_state(Point, State, Root, Via, Seal),
  resized(State), !checks(Point, State, Root, Via).
act(Point, State, Root, Via, What, Seal, Depth) :-
  setter(Function, Position, Inner, State, What, Seal, Depth),
  same_object(Point, Function, Position, Inner, Root, Via), deed(What).
act(Point, State, Root, Via, Term, Seal, Depth) :-
  setter(Function, Position, Inner, State, Stored, Seal, Depth),
  same_object(Point, Function, Position, Inner, Root, Via), argument(Point, Stored, Term).
act(Point, State, Root, Via, /object, Seal, Depth) :-
  setter(Function, Position, Inner, State, Stored, Seal, Depth),
  same_object(Point, Function, Position, Inner, Root, Via), argument(Point, Stored, _), hands_over(Point).

Decl deed(What)
  descr [doc("What is a kind of act, and not a term or a position.")].
deed(/removal).
deed(/constant).
deed(/computed).
deed(/object).
deed(/update).
deed(/increase).
deed(/follow).
deed(/index).
deed(/send).

Decl first_test(Function, State, Root, Read)
  descr [doc("Read is the first read in Function by which it tests State in Root.")].
first_test(Function, State, Root, First) :- checks(Read, State, Root, _), point_in(Read, Function)
  |> do fn:group_by(Function, State, Root), let First = fn:min(Read).

Decl spares_state(Read, Point)
  descr [doc("Some path from the first test Read to Point stores",
             "nothing that was passed in to the state that was tested.")].
spares_state(Read, Read) :- overwrites(Read, _).
spares_state(Read, Next) :- spares_state(Read, Point), !overwrites(Read, Point), edge(Point, Next).

Decl overwrites(Read, Point)
  descr [doc("Point stores a parameter, as it is, in the state that the first test Read was of.")].
overwrites(Read, Point) :-
  first_test(Function, State, _, Read), alters(State, Point, Function),
  stores(Point, Term), parameter(Function, _, Term).

Decl looks_first(Function, State, Root)
  descr [doc("Function is not blind to State in Root:",
             "it tests that, a flag that shuts it, or a version of the object.")].
looks_first(Function, State, Root) :- first_test(Function, State, Root, Read), !overwrites(Read, _).
looks_first(Function, State, Root) :-
  spares_state(Read, Exit), exit(Function, Exit, _), first_test(Function, State, Root, Read).
looks_first(Function, State, Root) :- first_test(Function, Flag, Root, _), shuts(Flag, State).
looks_first(Function, 0, Root) :- compares_version(Read, Root), point_in(Read, Function).

Decl passed_on(Point, Function, Position, Via, State, What, Seal, Depth)
  descr [doc("The act at Point is made for the callers of Function, with no look at the state.")].
passed_on(Point, Function, Position, Via, State, What, Seal, Deeper) :-
  act(Point, State, Root, Via, What, Seal, Depth), Depth < 2, point_in(Point, Function), known_as(Root, Position),
  !looks_first(Function, State, Root), !looks_first(Function, 0, Root), !has_turn(Point), Deeper = fn:plus(Depth, 1).

Decl told_as(What, Told)
  descr [doc("An act that does What is described to callers as Told:",
             "a kind of act, or the position of the parameter that it stores.")].
told_as(What, What) :- deed(What).
told_as(Term, What) :- stored_kind(Term, What).
told_as(Term, Position) :- from_parameter(Term, Position).

Decl tidies(Function, What)
  descr [doc("Function tests some state of its own accord, so where it does What it is more than a setter.")].
tidies(Function, /removal) :- first_test(Function, _, _, _).
tidies(Function, /constant) :- first_test(Function, _, _, _).
tidies(Function, /computed) :- first_test(Function, _, _, _).

Decl setter(Function, Position, Via, State, What, Seal, Depth)
  descr [doc("Function does What to State in the object (Position, Via), with no look at it.")].
setter(Function, Position, Via, State, Told, /sealed, Depth) :-
  passed_on(Point, Function, Position, Via, State, What, _, Depth), own_section(Point),
  told_as(What, Told), !tidies(Function, Told).
setter(Function, Position, Via, State, Told, Seal, Depth) :-
  passed_on(Point, Function, Position, Via, State, What, Seal, Depth),
  !own_section(Point), told_as(What, Told), !tidies(Function, Told).
