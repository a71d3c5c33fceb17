# Locations that change only while a condition holds of them (Wang and Stoller's
# Theorem 5.5); from the tests that come before each of their writes.
#
# A Test is /equal, /less or /greater against a Number, with a Truth. If every
# write of a location is made on a value that passes, then a value that fails
# is final. A field that is only ever changed from null is the usual case.

Decl tested(Term)
  descr [doc("What branches show of Term matters.")].
tested(Term) :- synchronised(Location), taken_from(Term, Location).
tested(Term) :- counter(Term, _).

Decl opposite(Truth, Other)
  descr [doc("Truth is not Other.")].
opposite(/true, /false).
opposite(/false, /true).

Decl tells(Condition, Term, Test, Number, Truth)
  descr [doc("Condition is not zero exactly when Test of Term against Number has Truth.")].
tells(Term, Term, /equal, 0, /false) :- tested(Term).
tells(Condition, Term, /equal, Number, /true) :-
  tested(Term), operation(Condition, /equal, Term, Constant), literal(Constant, Number).
tells(Condition, Term, /less, Number, /true) :-
  tested(Term), operation(Condition, /less, Term, Constant), literal(Constant, Number).
tells(Condition, Term, /greater, Number, /true) :-
  tested(Term), operation(Condition, /less, Constant, Term), literal(Constant, Number).
tells(Condition, Term, Test, Number, Other) :-
  tells(Inner, Term, Test, Number, Truth), operation(Condition, /equal, Inner, Zero),
  literal(Zero, 0), opposite(Truth, Other).

Decl learns(Point, Next, Term, Test, Number, Truth)
  descr [doc("The edge from Point to Next is taken only when Test of Term against Number has Truth.")].
learns(Point, Next, Term, Test, Number, Truth) :-
  tells(Condition, Term, Test, Number, Truth), branch(Point, Condition, Next, _).
learns(Point, Next, Term, Test, Number, Other) :-
  tells(Condition, Term, Test, Number, Truth), branch(Point, Condition, _, Next), opposite(Truth, Other).

Decl changing(Point, Location)
  descr [doc("Point writes the synchronised Location when other threads may have it.")].
changing(Point, Location) :-
  technique(/local_conditions), synchronised(Location), touches(Point, Location, /write),
  shared_access(Point), !always_alone(Point).

Decl first_change(Location, Point)
  descr [doc("Point is the first write of Location.")].
first_change(Location, First) :- changing(Point, Location) |> do fn:group_by(Location), let First = fn:min(Point).

Decl likely_gate(Location, Test, Number, Truth)
  descr [doc("The first write of Location may be made only when its old value passes this test.")].
likely_gate(Location, Test, Number, Truth) :-
  first_change(Location, Store), old_value(Store, Term), learns(_, _, Term, Test, Number, Truth).
likely_gate(Location, /equal, Number, /true) :-
  first_change(Location, Store), old_value(Store, Term), literal(Term, Number).

Decl untested(Point, Term, Test, Number, Truth)
  descr [doc("From Point, a write that replaces Term may be reached with this test of Term not passed on the way.")].
untested(Store, Term, Test, Number, Truth) :-
  likely_gate(Location, Test, Number, Truth), changing(Store, Location), old_value(Store, Term), result(_, Term).
untested(Point, Term, Test, Number, Truth) :-
  untested(Next, Term, Test, Number, Truth), !result(Next, Term), edge(Point, Next),
  !learns(Point, Next, Term, Test, Number, Truth).

Decl vague(Location)
  descr [doc("Some write of Location does not know what it replaces.")].
vague(Location) :- changing(Store, Location), !old_value(Store, _).
vague(Location) :- changing(Store, Location), unknown_old_value(Store).

Decl passes_gate(Term, Test, Number, Truth)
  descr [doc("The literal Term passes this test.")].
passes_gate(Term, /equal, Number, /true) :- likely_gate(_, /equal, Number, /true), literal(Term, Number).

Decl ungated(Location, Test, Number, Truth)
  descr [doc("Some write of Location may replace a value that fails this test.")].
ungated(Location, Test, Number, Truth) :-
  likely_gate(Location, Test, Number, Truth), changing(Store, Location),
  old_value(Store, Term), result(Read, Term), untested(Read, Term, Test, Number, Truth).
ungated(Location, Test, Number, Truth) :-
  likely_gate(Location, Test, Number, Truth), changing(Store, Location),
  old_value(Store, Term), !result(_, Term), !passes_gate(Term, Test, Number, Truth).

Decl gate(Location, Test, Number, Truth)
  descr [doc("Location is written only when Test of its value against Number has Truth.")].
gate(Location, Test, Number, Truth) :-
  likely_gate(Location, Test, Number, Truth), !vague(Location), !ungated(Location, Test, Number, Truth).

Decl finds(Point, Next, Read, State)
  descr [doc("The edge from Point to Next shows that the value of Read is /final, or that its gate was /open.")].
finds(Point, Next, Read, /open) :-
  gate(Location, Test, Number, Truth), taken_from(Term, Location),
  learns(Point, Next, Term, Test, Number, Truth), result(Read, Term), one_gate(Location).
finds(Point, Next, Read, /final) :-
  gate(Location, Test, Number, Truth), opposite(Truth, Other), taken_from(Term, Location),
  learns(Point, Next, Term, Test, Number, Other), result(Read, Term).

Decl gate_count(Location, Count)
  descr [doc("Location has Count gates.")].
gate_count(Location, Count) :- gate(Location, Test, Number, Truth) |> do fn:group_by(Location), let Count = fn:count().

Decl one_gate(Location)
  descr [doc("Location has one gate, so a value that passes it is not final.")].
one_gate(Location) :- gate_count(Location, 1).

# The case split on aliasing. A pointer such as a queue's tail moves on from an
# object only once a field of that object is final. So a thread that succeeds in
# changing that field knows that the pointer has not moved since it was read.

Decl reads_field(Read, Object, Field)
  descr [doc("Read reads the gated scalar Field of Object, which was itself read from a synchronised location.")].
reads_field(Read, Object, Field) :-
  gate(Field, _, _, _), !array(Field, _), place(Place, Field, Object, _), tested(Object),
  access(Read, _, Place), result(Read, _).

Decl not_seen_final(Point, Store, Object, Field)
  descr [doc("From Point, Store may replace Object with its Field not found final on the way.")].
not_seen_final(Store, Store, Object, Field) :- reads_field(_, Object, Field), old_value(Store, Object).
not_seen_final(Point, Store, Object, Field) :-
  not_seen_final(Next, Store, Object, Field), !result(Next, Object), edge(Point, Next),
  !finds_final(Point, Next, Object, Field).

Decl finds_final(Point, Next, Object, Field)
  descr [doc("The edge from Point to Next shows that Field of Object is final.")].
finds_final(Point, Next, Object, Field) :- reads_field(Read, Object, Field), finds(Point, Next, Read, /final).

Decl passed_over(Store, Object, Field)
  descr [doc("Store replaces Object only once it has found its Field final.")].
passed_over(Store, Object, Field) :- not_seen_final(Store, Store, Object, Field), !never_looked(Store, Object, Field).

Decl never_looked(Store, Object, Field)
  descr [doc("Some path from the read of Object to Store does not find its Field final.")].
never_looked(Store, Object, Field) :- not_seen_final(Read, Store, Object, Field), result(Read, Object).

Decl hasty(Store, Field)
  descr [doc("Store, a write of a pointer that some write moves past a final Field, may not wait for that.")].
hasty(Store, Field) :-
  may_advance(Pointer, Field), changing(Store, Pointer), old_value(Store, Object), !passed_over(Store, Object, Field).
hasty(Store, Field) :- may_advance(Pointer, Field), changing(Store, Pointer), !old_value(Store, _).
hasty(Store, Field) :- may_advance(Pointer, Field), changing(Store, Pointer), unknown_old_value(Store).

Decl may_advance(Pointer, Field)
  descr [doc("Some write of Pointer waits for Field to be final.")].
may_advance(Pointer, Field) :- passed_over(Store, _, Field), changing(Store, Pointer).

Decl overtakes(Pointer, Field)
  descr [doc("Some write of Pointer does not wait for Field to be final.")].
overtakes(Pointer, Field) :- hasty(Store, Field), changing(Store, Pointer).

Decl pins(Store, Read)
  descr [doc("The successful Store to a field of the object that Read",
             "gave shows that the pointer it came from has not moved.")].
pins(Store, Read) :-
  may_advance(Pointer, Field), !overtakes(Pointer, Field), changing(Store, Field),
  through(Store, Object), taken_from(Object, Pointer), result(Read, Object).
