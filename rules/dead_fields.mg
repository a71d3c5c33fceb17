# Whether what an iteration writes to a private object can be seen afterwards;
# from the reads, overwrites and publication of that object.
#
# A Handle is the term for an unescaped object, or the thread-local variable
# that refers to a working copy.

Decl handle(Term, Handle)
  descr [doc("The followed object Term goes by Handle.")].
handle(Term, Variable) :- copy_of(Term, Variable), !mixed(Term, Variable).
handle(Term, Term) :- followed(Term), !loads(Term, _), !copy_of(Term, _).
handle(Term, Term) :- mixed(Term, _).

Decl mixed(Parameter, Variable)
  descr [doc("Parameter may be the object of the thread-local Variable, and may be another.")].
mixed(Parameter, Variable) :-
  copy_of(Parameter, Variable), passes(_, _, Argument, Parameter), !copy_of(Argument, Variable).
mixed(Parameter, Variable) :- copy_of(Parameter, Variable), parameter(Function, _, Parameter), site(Function, /root).
mixed(Parameter, Variable) :- mixed(Argument, Variable), passes(_, _, Argument, Parameter).

Decl mentions(Function, Variable)
  descr [doc("Function, or a callee, uses the object of the thread-local Variable.")].
mentions(Function, Variable) :-
  copy_of(Term, Variable), result(Point, Term), needed(Term, _), point_in(Point, Function).
mentions(Function, Variable) :- copy_of(Term, Variable), parameter(Function, _, Term).
mentions(Function, Variable) :- swaps(Point, Variable, _), point_in(Point, Function).
mentions(Caller, Variable) :- mentions(Function, Variable), calls(Caller, _, Function).

Decl lends(Point, Handle, Function, Inner)
  descr [doc("The call at Point lets Function use the object Handle, as Inner.")].
lends(Point, Handle, Function, Parameter) :-
  handle(Argument, Handle), passes(Point, Function, Argument, Parameter),
  handle(Parameter, Parameter), calls(_, Point, Function).
lends(Point, Variable, Function, Variable) :- mentions(Function, Variable), calls(_, Point, Function).

Decl scribbles(Point, Handle, Field)
  descr [doc("Point, in a retry zone, writes Field of the private object Handle, itself or in a callee.")].
scribbles(Point, Handle, Field) :-
  unescaped(Point), touches(Point, Field, /write), point_in(Point, Function),
  retry_zone(Function), through(Point, Object), handle(Object, Handle).
scribbles(Point, Handle, Field) :-
  scribbles(Write, Inner, Field), point_in(Write, Function),
  lends(Point, Handle, Function, Inner), point_in(Point, Caller), retry_zone(Caller).

Decl made_in_loop(Handle, Head)
  descr [doc("Each iteration of the loop at Head has an object Handle of its own.")].
made_in_loop(Handle, Head) :- fresh(Handle), result(Point, Handle), in_retry_loop(Point, Head).

Decl outlasts(Point, Head, Handle, Field)
  descr [doc("In the retry loop at Head, Point writes Field of a private object Handle that outlives the iteration.")].
outlasts(Point, Head, Handle, Field) :-
  scribbles(Point, Handle, Field), in_retry_loop(Point, Head), !made_in_loop(Handle, Head).

Decl watched(Handle, Field)
  descr [doc("It matters where Field of Handle is live.")].
watched(Handle, Field) :- outlasts(_, _, Handle, Field).
watched(Inner, Field) :- watched(Handle, Field), lends(_, Handle, _, Inner).
watched(Handle, Field) :- watched(Inner, Field), lends(_, Handle, _, Inner).

Decl writes_field(Point, Handle, Field, Index)
  descr [doc("Point is a plain write of the watched Field of Handle, at Index or at 0 for none.")].
writes_field(Point, Handle, Field, Index) :-
  watched(Handle, Field), handle(Object, Handle), place(Place, Field, Object, Index), access(Point, /write, Place).

Decl hides(Point, Handle, Field)
  descr [doc("What Field of Handle holds before Point is not simply what it holds after.")].
hides(Point, Handle, Field) :- writes_field(Point, Handle, Field, 0), !array(Field, _).
hides(Point, Handle, Field) :- watched(Handle, Field), result(Point, Handle).
hides(Point, Handle, Field) :- watched(Handle, Field), lends(Point, Handle, _, _), !ambiguous(Point).

Decl field_live(Point, Handle, Field)
  descr [doc("What Field of Handle holds before Point may be read, or published with the object.")].
field_live(Point, Handle, Field) :-
  watched(Handle, Field), handle(Object, Handle), place(Place, Field, Object, _),
  access(Point, Kind, Place), Kind != /write, /initialise != Kind.
field_live(Point, Handle, Field) :- watched(Handle, Field), handle(Object, Handle), copies(Point, Object).
field_live(Point, Handle, Field) :- watched(Handle, Field), puts_inside(Point, Handle, _).
field_live(Point, Handle, Field) :- watched(Handle, Field), puts_inside(_, Handle, _), publishes(Point, Handle).
# The container keeps an object whose Handle goes on to mean a new one.
field_live(Point, Handle, Field) :- watched(Handle, Field), puts_inside(_, Handle, _), result(Point, Handle).
field_live(Point, Handle, Field) :- watched(Handle, Field), returns(Point, Handle).
field_live(Point, Handle, Field) :-
  field_live(Next, Handle, Field), edge(Point, Next), !hides(Point, Handle, Field), !fills(Point, Next, Handle, Field).
field_live(Point, Handle, Field) :-
  field_live(Start, Inner, Field), entry(Function, Start), lends(Point, Handle, Function, Inner).
field_live(Exit, Inner, Field) :-
  field_live(Next, Handle, Field), edge(Point, Next), lends(Point, Handle, Function, Inner),
  call(Point, Way), agrees(Way, ExitWay), exit(Function, Exit, ExitWay).
field_live(Exit, Variable, Field) :-
  client_sees(Variable, Field), mentions(Function, Variable), called_from_outside(Function), exit(Function, Exit, _).
field_live(Point, Variable, Field) :-
  client_sees(Variable, Field), mentions(Function, Variable), point_in(Point, Function), may_call_back(Point).
field_live(Exit, Variable, Field) :-
  watched(Variable, Field), mentions(Function, Variable), starts(Function, /thread_setup), exit(Function, Exit, _).

Decl client_sees(Variable, Field)
  descr [doc("A client's next call may see what Field of the working copy Variable holds.")].
client_sees(Variable, Field) :-
  field_live(Start, Variable, Field), location(Variable, _), entry(Function, Start), called_from_outside(Function).

# A counting loop that writes element i in every round overwrites the array
# where it runs to its end.

Decl counter(Index, Head)
  descr [doc("Index, which a watched array is written at, changes from round to round of the loop at Head.")].
counter(Index, Head) :- writes_field(_, _, _, Index), merges(Index, _, Point), loops_back(Point, Head).

Decl miscounts(Index, Head)
  descr [doc("That Index does not start at 0 and go up by 1.")].
miscounts(Index, Head) :-
  counter(Index, Head), merges(Index, Start, Point), !loops_back(Point, Head), !literal(Start, 0).
miscounts(Index, Head) :-
  counter(Index, Head), merges(Index, Next, Point), loops_back(Point, Head), !successor(Index, Next).

Decl successor(Index, Next)
  descr [doc("Next is the counter Index plus 1.")].
successor(Index, Next) :- counter(Index, _), operation(Next, /plus, Index, One), literal(One, 1).

Decl unwritten(Point, Index, Handle, Field)
  descr [doc("A round may get to Point with element Index of Field of Handle not yet written.")].
unwritten(Head, Index, Handle, Field) :- writes_field(_, Handle, Field, Index), counter(Index, Head).
unwritten(Next, Index, Handle, Field) :-
  unwritten(Point, Index, Handle, Field), !writes_field(Point, Handle, Field, Index),
  edge(Point, Next), counter(Index, Head), in_loop(Next, Head).

Decl skips(Index, Handle, Field)
  descr [doc("A round may end with element Index not written.")].
skips(Index, Handle, Field) :- unwritten(Point, Index, Handle, Field), counter(Index, Head), loops_back(Point, Head).

Decl has_reached(Point, Next, Index, Bound)
  descr [doc("The edge from Point to Next is taken only when the counter Index is at least Bound.")].
has_reached(Point, Next, Index, Bound) :- counter(Index, _), learns(Point, Next, Index, /less, Bound, /false).
has_reached(Point, Next, Index, Bound) :- counter(Index, _), learns(Point, Next, Index, /equal, Bound, /true).
has_reached(Point, Next, Index, Bound) :-
  counter(Index, _), learns(Point, Next, Index, /greater, Last, /true), Last < 1000000000, Bound = fn:plus(Last, 1).

Decl retries_inside(Head, Handle)
  descr [doc("A retry loop may write to Handle in the middle of the counting loop at Head, which then hides nothing.")].
retries_inside(Head, Handle) :- counter(_, Head), in_loop(Inner, Head), outlasts(_, Inner, Handle, _).
retries_inside(Head, Handle) :- counter(_, Head), in_loop(Point, Head), lends(Point, Handle, _, _).

Decl fills(Point, Next, Handle, Field)
  descr [doc("On the edge from Point to Next, a counting loop has just written every element of Field of Handle.")].
fills(Point, Next, Handle, Field) :-
  writes_field(_, Handle, Field, Index), counter(Index, Head), !miscounts(Index, Head),
  !skips(Index, Handle, Field), !retries_inside(Head, Handle), has_reached(Point, Next, Index, Bound),
  in_loop(Point, Head), array(Field, Length), Length > 0, Length <= Bound.
