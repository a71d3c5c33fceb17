# Which thread-local variables refer to an object that no other thread uses
# (Wang and Stoller's working copies); from every use of their values.
#
# A working copy may be swapped with a shared object by an SC. Another thread
# may then still hold the old shared object and read it, but only in a window
# that fails, and so in an iteration that is dropped.

Decl swapped_for(Point, Variable, Term)
  descr [doc("The swap at Point replaces the object Term, which its LL gave, by that of Variable.")].
swapped_for(Point, Variable, Term) :- swaps(Point, Variable, _), old_value(Point, Term).

Decl restores(Point, Variable)
  descr [doc("Point sets Variable to a shared object, which must be the one that a swap has just replaced.")].
restores(Point, Variable) :-
  swaps(_, Variable, Shared), snapshot(Term, Shared), put_in(Term, Variable, Point), access(Point, /write, _).

Decl given_away(Point, Variable, Swap)
  descr [doc("At Point, Variable may still refer to the object that Swap has shared.")].
given_away(Next, Variable, Swap) :- swaps(Swap, Variable, _), edge(Swap, Next).
given_away(Next, Variable, Swap) :- given_away(Point, Variable, Swap), !touches(Point, Variable, _), edge(Point, Next).

Decl before_restore(Point, Variable)
  descr [doc("From Point, a restore of Variable may be reached with no swap on the way.")].
before_restore(Point, Variable) :- restores(Restore, Variable), edge(Point, Restore).
before_restore(Point, Variable) :- before_restore(Next, Variable), !swaps(Next, Variable, _), edge(Point, Next).

Decl changes(Point, Variable)
  descr [doc("Point may swap or set the thread-local Variable, itself or in a callee.")].
changes(Point, Variable) :- swaps(Point, Variable, _).
changes(Point, Variable) :- copy_of(_, Variable), touches(Point, Variable, /write).
changes(Point, Variable) :- changed_by(Function, Variable), calls(_, Point, Function).
# By way of a callback, this is asked only in the functions that use Variable.
changes(Point, Variable) :-
  client_changes(Variable), accessed_in(Variable, Function), point_in(Point, Function), may_call_back(Point).

Decl client_changes(Variable)
  descr [doc("Outside code may swap or set Variable by calling the program.")].
client_changes(Variable) :- changed_by(Function, Variable), called_from_outside(Function).

Decl accessed_in(Variable, Function)
  descr [doc("Function itself reads or writes the thread-local Variable.")].
accessed_in(Variable, Function) :-
  location(Variable, /thread_local), touches(Point, Variable, _), point_in(Point, Function).

Decl changed_by(Function, Variable)
  descr [doc("Function may swap or set Variable.")].
changed_by(Function, Variable) :- changes(Point, Variable), point_in(Point, Function).

Decl sole_owner(Location)
  descr [doc("Location is a thread-local with an object of its own, or is swapped with one.")].
sole_owner(Variable) :- copy_of(_, Variable).
sole_owner(Shared) :- swaps(_, _, Shared).

Decl shares_value(Location, Point)
  descr [doc("Point gives Location a value that is not a fresh object made for it alone, nor part of a swap.")].
shares_value(Location, Point) :- given(Term, Location, Point), !fresh(Term).
shares_value(Location, Point) :- given(Term, Location, Point), born_shared(Term).
shares_value(Location, Point) :- given(Term, Location, Point), publishes(Other, Term), Other != Point.
shares_value(Location, Point) :- given(Term, Location, Point), puts_inside(_, Term, _).
shares_value(Location, Point) :- given(Term, Location, Point), edge(Point, Next), needed(Term, Next).
shares_value(Location, Point) :-
  given(Term, Location, Point), in_loop(Point, Head), result(Birth, Term), !in_loop(Birth, Head).
shares_value(Location, Point) :- given(_, Location, Point), array(Location, _).

Decl given(Term, Location, Point)
  descr [doc("Point puts Term, which is not null, in a sole owner, other than by a swap or a restore.")].
given(Term, Location, Point) :-
  sole_owner(Location), put_in(Term, Location, Point), !literal(Term, _),
  !swaps(Point, _, Location), !restores(Point, Location).

Decl written_through(Term, Point)
  descr [doc("Point writes a field of the snapshot Term, or of a parameter that it is passed as.")].
written_through(Term, Point) :- snapshot_alias(Object, Term), through(Point, Object), touches(Point, _, /write).

Decl snapshot_alias(Object, Term)
  descr [doc("Object is the snapshot Term, or a parameter that it is passed as.")].
snapshot_alias(Term, Term) :- snapshot(Term, _).
snapshot_alias(Parameter, Term) :- snapshot_alias(Argument, Term), passes(_, _, Argument, Parameter).

Decl unvalidated(Point, Term)
  descr [doc("Point counts, and may come after a read through the snapshot Term with no validation since.")].
unvalidated(Point, Term) :- snapshot(Term, _), through(Point, Term), counts(Point).
unvalidated(Point, Term) :- snapshot(Term, _), argument(Point, _, Term), counts(Point).
unvalidated(Next, Term) :-
  unvalidated(Point, Term), edge(Point, Next), counts(Next), result(Link, Term),
  cell(Link, Cell), !proves_link(Next, Cell).

Decl seen_outside_window(Shared, Point)
  descr [doc("Point shows that an object of Shared may be used when it is no longer the shared one.")].
seen_outside_window(Shared, Point) :- snapshot(Term, Shared), written_through(Term, Point).
seen_outside_window(Shared, Point) :- snapshot(Term, Shared), publishes(Point, Term), !restores(Point, _).
seen_outside_window(Shared, Point) :- snapshot(Term, Shared), needed(Term, Point), interrupts(Point, Shared).
seen_outside_window(Shared, Point) :-
  unvalidated(Point, Term), snapshot(Term, Shared), result(Link, Term), !access(Link, /link, _).
seen_outside_window(Shared, Point) :-
  unvalidated(Point, Term), snapshot(Term, Shared), result(Link, Term), cell(Link, Cell), !link_live(Point, Cell).
seen_outside_window(Shared, Point) :- unvalidated(Point, Term), snapshot(Term, Shared), interrupts(Point, Shared).
seen_outside_window(Shared, Point) :- unvalidated(Point, Term), snapshot(Term, Shared), may_not_return(Point).

Decl client_may_touch(Variable, Point)
  descr [doc("In a library, Point accesses a field that the swapped Variable uses,",
             "in an object that a client may have passed: perhaps the shared one.")].
client_may_touch(Variable, Point) :-
  entry_point(_), swaps(_, Variable, _), copy_of(Copy, Variable), place(_, Field, Copy, _),
  touches(Point, Field, _), through(Point, Object), !unescaped(Point), !swapped_object(Object).

Decl swapped_object(Term)
  descr [doc("Term is a snapshot, or a parameter that is only ever passed one.")].
swapped_object(Term) :- snapshot_alias(Term, _), !other_object(Term).

Decl other_object(Parameter)
  descr [doc("Parameter is passed a snapshot, and something else too.")].
other_object(Parameter) :-
  snapshot_alias(Parameter, _), passes(_, _, Argument, Parameter), !snapshot_alias(Argument, _).
other_object(Parameter) :- snapshot_alias(Parameter, _), parameter(Function, _, Parameter), site(Function, /root).
other_object(Parameter) :- other_object(Argument), passes(_, _, Argument, Parameter).

Decl not_private(Variable, Reason, Point)
  descr [doc("Other threads may use the object of the thread-local Variable, for Reason, which Point shows.")].
not_private(Variable, /not_fresh, Point) :- shares_value(Variable, Point), location(Variable, /thread_local).
not_private(Variable, /copied, Point) :-
  copy_of(Term, Variable), taken_from(Term, Variable), publishes(Point, Term), !swaps(Point, Variable, _).
not_private(Variable, /old_name, Point) :-
  changes(Point, Variable), copy_of(Term, Variable), needed(Term, Point), taken_from(Term, Variable).
not_private(Variable, /old_name, Swap) :-
  swaps(Swap, Variable, _), stores(Swap, Term), loaded_before(Point, Term), Point != Swap, changes(Point, Variable).
not_private(Variable, /old_name, Swap) :- swaps(Swap, Variable, _), stores(Swap, Term), loaded_before(Swap, Term).
not_private(Variable, /not_restored, Point) :-
  given_away(Point, Variable, _), touches(Point, Variable, _), !restores(Point, Variable).
not_private(Variable, /not_restored, Point) :- given_away(Point, Variable, _), exit(_, Point, _).
not_private(Variable, /not_restored, Point) :- given_away(Point, Variable, _), lends(Point, Variable, _, _).
not_private(Variable, /not_restored, Point) :- given_away(Point, Variable, _), calls_back(Point).
not_private(Variable, /not_restored, Point) :- given_away(Point, Variable, Swap), loops_back(Point, Head), Head < Swap.
not_private(Variable, /wrong_object, Point) :-
  given_away(Point, Variable, Swap), restores(Point, Variable), stores(Point, Term), !swapped_for(Swap, Variable, Term).
not_private(Variable, /wrong_object, Swap) :-
  swaps(Swap, Variable, _), old_value(Swap, Term), old_value(Swap, Other), Term != Other.
not_private(Variable, /wrong_object, Swap) :- swaps(Swap, Variable, _), unknown_old_value(Swap).
not_private(Variable, /wrong_object, Point) :- before_restore(Point, Variable), entry(_, Point).
not_private(Variable, /wrong_object, Point) :-
  before_restore(Point, Variable), changes(Point, Variable), !swaps(Point, Variable, _).
not_private(Variable, /shared_otherwise, Point) :- swaps(_, Variable, Shared), shares_value(Shared, Point).
not_private(Variable, /shared_otherwise, Point) :- swaps(Point, Variable, Shared), !location(Shared, /global).
not_private(Variable, /shared_otherwise, Point) :- client_may_touch(Variable, Point).
not_private(Variable, /read_outside_window, Point) :- swaps(_, Variable, Shared), seen_outside_window(Shared, Point).
not_private(Variable, /shared_otherwise, Point) :-
  not_private(Other, _, Point), swaps(_, Other, Shared), swaps(_, Variable, Shared).

Decl loaded_before(Point, Term)
  descr [doc("Point may run between the read of the working copy Term and a swap that stores it.")].
loaded_before(Point, Term) :- swaps(Swap, _, _), stores(Swap, Term), edge(Point, Swap), !result(Point, Term).
loaded_before(Point, Term) :- loaded_before(Next, Term), edge(Point, Next), !result(Point, Term).
