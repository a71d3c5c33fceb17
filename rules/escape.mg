# Which accesses no other thread can see; from where objects are made, passed
# and stored.
#
# An object is followed through the term that made it, the parameters that it
# is passed as and the results that it is returned as. Any other copy of it
# counts as its escape.

Decl copy_of(Term, Variable)
  descr [doc("Term may be the object that the thread-local Variable refers to.")].
copy_of(Term, Variable) :- location(Variable, /thread_local), taken_from(Term, Variable), result(_, Term).
copy_of(Parameter, Variable) :- copy_of(Argument, Variable), passes(_, _, Argument, Parameter).

Decl swaps(Point, Variable, Shared)
  descr [doc("Point is a successful SC that puts the object of the thread-local Variable in the location Shared.")].
swaps(Point, Variable, Shared) :-
  technique(/working_copies), location(Variable, /thread_local), taken_from(Term, Variable),
  put_in(Term, Shared, Point), access(Point, /store_linked, _).

Decl snapshot(Term, Shared)
  descr [doc("Term was read from Shared, a location that working copies are swapped into.")].
snapshot(Term, Shared) :- swaps(_, _, Shared), taken_from(Term, Shared).

Decl fresh(Term)
  descr [doc("Term is an allocation, or the result of a call that may return one.")].
fresh(Term) :- allocates(Point), result(Point, Term).
fresh(Term) :-
  fresh(Made), returns(Exit, Made), point_in(Exit, Function), calls(_, Point, Function), result(Point, Term).

Decl followed(Term)
  descr [doc("The copies of the object Term are followed.")].
followed(Term) :- fresh(Term).
followed(Term) :- copy_of(Term, _).
followed(Term) :- snapshot(Term, _).
followed(Parameter) :- followed(Argument), passes(_, Function, Argument, Parameter), !external(Function).

Decl born(Term, Point)
  descr [doc("The followed Term gets its value at Point.")].
born(Term, Point) :- followed(Term), result(Point, Term).
born(Term, Point) :- followed(Term), parameter(Function, _, Term), entry(Function, Point).

Decl needed(Term, Point)
  descr [doc("At or after Point, the followed Term may be accessed, passed or returned, or go back to a caller.")].
needed(Term, Point) :- followed(Term), through(Point, Term).
needed(Term, Point) :- followed(Term), argument(Point, _, Term).
needed(Term, Point) :- followed(Term), returns(Point, Term).
needed(Term, Point) :- followed(Term), parameter(Function, _, Term), exit(Function, Point, _).
needed(Term, Point) :- needed(Term, Next), edge(Point, Next), !born(Term, Point).

Decl puts_inside(Point, Term, Container)
  descr [doc("Point stores the fresh object Term, which no other function is given,",
             "in a field of the fresh object Container, which it then escapes with.")].
puts_inside(Point, Term, Container) :-
  fresh(Term), stores(Point, Term), through(Point, Container), allocates(Birth),
  result(Birth, Container), !argument(_, _, Term), !returns(_, Term).

Decl copies(Point, Term)
  descr [doc("Point itself makes a copy of Term that is not followed.")].
copies(Point, Term) :- followed(Term), stores(Point, Term), !puts_inside(Point, Term, _).
copies(Point, Term) :- followed(Term), exposes(Point, Term).
copies(Point, Term) :- followed(Term), merges(_, Term, Point).
copies(Point, Term) :- born(Term, Point), built_from(_, Term).
copies(Point, Term) :- followed(Term), argument(Point, _, Term), leaves_program(Point).
copies(Point, Term) :- followed(Term), argument(Point, _, Term), fork(Point).
copies(Point, Term) :- followed(Term), returns(Point, Term), !fresh(Term).

Decl publishes(Point, Term)
  descr [doc("After Point, other code may have the object Term.")].
publishes(Point, Term) :- copies(Point, Term).
publishes(Point, Term) :-
  leaks(Parameter, ExitWay), passes(Point, _, Term, Parameter), followed(Term), call(Point, Way), agrees(Way, ExitWay).
publishes(Point, Term) :- puts_inside(Point, Term, Container), escaped(Container, Point).
publishes(Point, Term) :- puts_inside(_, Term, Container), publishes(Point, Container).
publishes(Point, Term) :-
  puts_inside(Point, Term, Container), put_in(Term, Field, Point), place(Place, Field, Container, _), loads(_, Place).
publishes(Point, Term) :- puts_inside(_, Term, Container), returns(Point, Container).
publishes(Point, Term) :- puts_inside(_, Term, Container), argument(Point, _, Container).

Decl escaped(Term, Point)
  descr [doc("The function of Point may have published Term by then.")].
escaped(Term, Next) :- publishes(Point, Term), edge(Point, Next), needed(Term, Next).
escaped(Term, Next) :- escaped(Term, Point), edge(Point, Next), needed(Term, Next).

Decl leaks(Parameter, Way)
  descr [doc("The function of Parameter may have published it when it ends by Way.")].
leaks(Parameter, Way) :- escaped(Parameter, Point), parameter(Function, _, Parameter), exit(Function, Point, Way).
leaks(Parameter, Way) :- copies(Point, Parameter), parameter(Function, _, Parameter), exit(Function, Point, Way).

Decl born_shared(Term)
  descr [doc("Other code may have the followed object Term from the start.")].
born_shared(Term) :- snapshot(Term, _).
born_shared(Parameter) :- followed(Parameter), parameter(Function, _, Parameter), site(Function, /root).
born_shared(Parameter) :-
  followed(Parameter), passes(_, _, Argument, Parameter), !followed(Argument), !literal(Argument, _).
born_shared(Parameter) :- born_shared(Argument), passes(_, _, Argument, Parameter).
born_shared(Parameter) :- escaped(Argument, Point), passes(Point, _, Argument, Parameter).
born_shared(Parameter) :- fork(Point), passes(Point, _, _, Parameter), followed(Parameter).
born_shared(Parameter) :-
  followed(Argument), passes(Point, Function, Argument, Parameter),
  passes(Point, Function, Argument, Other), Other != Parameter.
born_shared(Term) :- fresh(Term), result(Point, Term), leaves_program(Point).
born_shared(Term) :- returns_shared(Function), calls(_, Point, Function), result(Point, Term), fresh(Term).

Decl returns_shared(Function)
  descr [doc("Function, whose result some caller takes for fresh, may return an object that other code has.")].
returns_shared(Function) :-
  fresh(Term), result(Point, Term), calls(_, Point, Function), exit(Function, Exit, _),
  returns(Exit, Returned), !fresh(Returned), !literal(Returned, _).
returns_shared(Function) :- born_shared(Returned), returns(Exit, Returned), point_in(Exit, Function).
returns_shared(Function) :- escaped(Returned, Exit), returns(Exit, Returned), point_in(Exit, Function).

Decl unescaped(Point)
  descr [doc("Point accesses an object that only its creator has, or one that a thread-local refers to.")].
unescaped(Point) :- followed(Object), !born_shared(Object), through(Point, Object), !escaped(Object, Point).

Decl travels(Function)
  descr [doc("Another thread than the one that made the closure Function may run it.")].
travels(Function) :- fork(Point), target(Point, Function).
travels(Function) :- fork(Point), argument(Point, _, Term), may_be(Term, Function).
travels(Function) :- handed_out(Function).
travels(Function) :- may_be(Location, Function), location(Location, Storage), /local != Storage.
travels(Function) :- shared_local(Location), may_be(Location, Function).

Decl shared_local(Location)
  descr [doc("The local Location is captured by code that another thread may run.")].
shared_local(Location) :- travels(Function), captures(Function, Location).

Decl confined(Location)
  descr [doc("Each copy of Location belongs to one thread.")].
confined(Location) :- location(Location, /thread_local).
confined(Location) :- location(Location, /local), !shared_local(Location).

Decl shared_access(Point)
  descr [doc("Other threads may reach what Point accesses.")].
shared_access(Point) :- touches(Point, Location, _), !confined(Location), !unescaped(Point).
shared_access(Point) :- not_private(Variable, _, _), copy_of(Object, Variable), through(Point, Object).
