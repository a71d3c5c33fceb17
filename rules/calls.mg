# Call targets, from the flow of function values.
#
# Values flow between terms, locations and results without regard to order,
# object or caller. A function stands for its own result.

Decl target(Point, Function)
  descr [doc("The call or fork at Point may run Function.")].
target(Point, Function) :- callee(Point, Function).
target(Point, Function) :- callee_value(Point, Term), may_be(Term, Function).

Decl passes(Point, Function, Argument, Parameter)
  descr [doc("The call or fork at Point gives Argument to Function as Parameter.")].
passes(Point, Function, Argument, Parameter) :-
  target(Point, Function), argument(Point, Position, Argument), parameter(Function, Position, Parameter).

Decl flows(From, To)
  descr [doc("A value may go straight from the term, location or function result From to To.")].
flows(Operand, Term) :- merges(Term, Operand, _), !literal(Operand, _).
flows(Operand, Term) :- built_from(Term, Operand).
flows(Term, Location) :- put_in(Term, Location, _), !literal(Term, _).
flows(Location, Term) :- taken_from(Term, Location).
flows(Argument, Parameter) :- passes(_, _, Argument, Parameter), !literal(Argument, _).
flows(Term, Function) :- returns(Point, Term), !literal(Term, _), point_in(Point, Function).
flows(Function, Term) :- target(Point, Function), result(Point, Term).

Decl may_be(Holder, Function)
  descr [doc("The term, location or function result Holder may be the function value Function.")].
may_be(Term, Function) :- function_value(Term, Function).
may_be(To, Function) :- may_be(From, Function), flows(From, To).

Decl entry_point(Function)
  descr [doc("Clients call Function from any number of threads, holding only what it requires.")].
entry_point(Function) :- chosen_entry(Function).
entry_point(Function) :- starts(Function, /entry), !chosen_entry(_).

Decl handed_out(Function)
  descr [doc("Code outside the program may get Function as a value.")].
handed_out(Function) :- called_from_outside(Giver), may_be(Giver, Function).
handed_out(Function) :- leaves_program(Point), argument(Point, _, Term), may_be(Term, Function).
handed_out(Function) :- exposes(_, Term), may_be(Term, Function).

Decl called_from_outside(Function)
  descr [doc("Any number of threads may call Function at any time.")].
called_from_outside(Function) :- entry_point(Function).
called_from_outside(Function) :- handed_out(Function), !external(Function).

Decl feeds_call(Holder)
  descr [doc("What Holder holds may be called, or is an object that a callee is read from.")].
feeds_call(Term) :- callee_value(_, Term).
feeds_call(From) :- feeds_call(To), flows(From, To).
feeds_call(Object) :- feeds_call(Term), loads(Term, Place), place(Place, _, Object, _), Object != 0.

Decl from_outside(Holder)
  descr [doc("Holder feeds a call, and may hold what outside code made.")].
from_outside(Term) :- foreign(Term), feeds_call(Term).
from_outside(Term) :- feeds_call(Term), parameter(Function, _, Term), called_from_outside(Function).
from_outside(Term) :- feeds_call(Term), result(Point, Term), leaves_program(Point).
from_outside(To) :- from_outside(From), flows(From, To), feeds_call(To).
from_outside(Term) :- from_outside(Object), place(Place, _, Object, _), loads(Term, Place), feeds_call(Term).

Decl calls_back(Point)
  descr [doc("Point may run a function from outside, which may in turn call any that outside code can.")].
calls_back(Point) :- callee_value(Point, Term), from_outside(Term).

Decl leaves_program(Point)
  descr [doc("Point may run code that is not part of the program.")].
leaves_program(Point) :- calls_back(Point).
leaves_program(Point) :- external(Function), target(Point, Function).

Decl calls_unknown(Point)
  descr [doc("Nothing is known of what the call at Point may run.")].
calls_unknown(Point) :- calls_back(Point), call(Point, _).
calls_unknown(Point) :- callee_value(Point, _), call(Point, _), !target(Point, _).

Decl invokes(Caller, Point, Function)
  descr [doc("Caller may call or fork Function, which has a body, at Point.")].
invokes(Caller, Point, Function) :- target(Point, Function), !external(Function), point_in(Point, Caller).

Decl calls(Caller, Point, Function)
  descr [doc("Caller may call Function, which has a body, at Point.")].
calls(Caller, Point, Function) :- invokes(Caller, Point, Function), !fork(Point).

Decl target_range(Point, First, Last)
  descr [doc("First and Last are the lowest and the highest target of the function value at Point.")].
target_range(Point, First, Last) :- callee_value(Point, _), target(Point, Function)
  |> do fn:group_by(Point), let First = fn:min(Function), let Last = fn:max(Function).

Decl ambiguous(Point)
  descr [doc("The call at Point has more than one callee.")].
ambiguous(Point) :- target_range(Point, First, Last), First != Last.
ambiguous(Point) :- calls_back(Point).

Decl may_halt(Point)
  descr [doc("An assertion may fail at Point, or in what it calls.")].
may_halt(Point) :- asserts(Point).
may_halt(Point) :- may_halt_in(Function), calls(_, Point, Function).

Decl may_halt_in(Function)
  descr [doc("An assertion may fail while Function runs.")].
may_halt_in(Function) :- may_halt(Point), point_in(Point, Function).
