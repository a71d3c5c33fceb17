# Which weakenings are worth a trial; from the gaps in compound functions and
# from what becomes of the values that they read.
#
# Whether one makes a function atomic is settled by judging the program again
# with it. A function with a compound call is left out: the callee comes first.

Decl mendable(Function)
  descr [doc("Function is compound by its own steps, and not by a callee's.")].
mendable(Function) :- compound_function(Function), !compound_call(Function, _).

Decl decisive(Holder)
  descr [doc("What the term, location or function result Holder holds may decide a test,",
             "or pick a cell, a lock or a callee.")].
decisive(Term) :- branch(_, Term, _, _).
decisive(Term) :- operation(_, Operator, Term, _), !keeps_operands(Operator).
decisive(Term) :- operation(_, Operator, _, Term), !keeps_operands(Operator).
decisive(Term) :- place(_, _, Term, _).
decisive(Term) :- place(_, _, _, Term).
decisive(Term) :- lock_step(_, _, Term).
decisive(Term) :- callee_value(_, Term).
decisive(From) :- decisive(To), flows(From, To).

Decl raced_in(Function, Location, Depth)
  descr [doc("Function has a racy access to Location, which decides nothing, itself or Depth atomic calls down.")].
raced_in(Function, Location, 0) :-
  technique(/unstable_variables), racy(Point, _), touches(Point, Location, _),
  !decisive(Location), point_in(Point, Function).
raced_in(Caller, Location, Deeper) :-
  raced_in(Function, Location, Depth), Depth < 2, inferred_claim(Function, _, _),
  calls(Caller, _, Function), Deeper = fn:plus(Depth, 1).

Decl drawn_from(Term, Location)
  descr [doc("Term was read from such a Location, or is one operation away from that.")].
drawn_from(Term, Location) :- raced_in(_, Location, 0), taken_from(Term, Location).
drawn_from(Term, Location) :- raced_in(_, Location, 0), taken_from(Read, Location), built_from(Term, Read).

Decl relied_upon(Location)
  descr [doc("The value of Location is kept in another, is compared by a CAS,",
             "is thought worth a lock, or is handed out by a function that changes it, as a ticket is.")].
relied_upon(Location) :- drawn_from(Term, Location), put_in(Term, Other, _), Other != Location.
relied_upon(Location) :- raced_in(_, Location, 0), synchronised(Location).
relied_upon(Location) :- raced_in(_, Location, 0), meant_guard(Location, _).
relied_upon(Location) :-
  drawn_from(Term, Location), returns(Exit, Term), point_in(Exit, Function), changed_in(Function, Location).

Decl container(Location)
  descr [doc("Location is a map or a slice, or their contents.")].
container(Location) :- holds_contents(Location).
container(Location) :- element_of(_, Location).

Decl changed_in(Function, Location)
  descr [doc("Function writes such a Location.")].
changed_in(Function, Location) :- raced_in(_, Location, 0), touches(Point, Location, /write), point_in(Point, Function).

Decl unstable_candidate(Function, Location)
  descr [doc("Location looks like a statistic, and may be all that keeps Function from being atomic.")].
unstable_candidate(Function, Location) :-
  mendable(Function), raced_in(Function, Location, _), !relied_upon(Location), !container(Location),
  !unstable(Location), location(Location, Storage), /local != Storage.

Decl acts_on_stale_read(Function)
  descr [doc("Function is reported for a stale read, which a pure block would only hide.")].
acts_on_stale_read(Function) :- stale_read(Point, _, _, _, _), point_in(Point, Function).

Decl pure_candidate(Function, Point)
  descr [doc("A pure block that starts with the step at Point may be all that Function needs to be atomic.")].
pure_candidate(Function, Point) :-
  technique(/pure_blocks), mendable(Function), !acts_on_stale_read(Function),
  point_in(Point, Function), no_left_mover(Point), !effect(Point, /shared, /write).
