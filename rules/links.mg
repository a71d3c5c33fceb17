# Where a thread's link to a cell matters; from the steps that set and check it.
#
# An LL sets a link, and a VL or an SC checks it. A read of a versioned location
# sets one too, and a CAS checks that.

Decl synchronised(Location)
  descr [doc("Location is the object of a CAS, an LL, a VL or an SC.")].
synchronised(Location) :- linked(Location).
synchronised(Location) :- access(_, /swap, Place), place(Place, Location, _, _).

Decl linked(Location)
  descr [doc("Location is the object of an LL, a VL or an SC.")].
linked(Location) :- access(_, /link, Place), place(Place, Location, _, _).
linked(Location) :- access(_, /broken_link, Place), place(Place, Location, _, _).

Decl named_place(Place, Location, Object, Index)
  descr [doc("Place is the cell of the synchronised Location for the names Object and Index.")].
named_place(Place, Location, Object, Index) :-
  synchronised(Location), place(Place, Location, ObjectTerm, IndexTerm),
  name(ObjectTerm, Object), name(IndexTerm, Index).

Decl first_place(Location, Object, Index, Cell)
  descr [doc("Cell is the first place with that Location, Object and Index.")].
first_place(Location, Object, Index, Cell) :- named_place(Place, Location, Object, Index)
  |> do fn:group_by(Location, Object, Index), let Cell = fn:min(Place).

Decl cell(Point, Cell)
  descr [doc("The accesses of a function that have one Cell are to the same cell of a synchronised location.")].
cell(Point, Cell) :-
  named_place(Place, Location, Object, Index), first_place(Location, Object, Index, Cell), access(Point, _, Place).

Decl links(Point, Location)
  descr [doc("Point sets this thread's link to a cell of Location.")].
links(Point, Location) :- linked(Location), touches(Point, Location, _), access(Point, /link, _).
links(Point, Location) :-
  versioned(Location), synchronised(Location), touches(Point, Location, _), access(Point, /read, _).

Decl checks_link(Point, Cell)
  descr [doc("What Point does depends on this thread's link to Cell.")].
checks_link(Point, Cell) :- cell(Point, Cell), access(Point, /validate, _).
checks_link(Point, Cell) :- cell(Point, Cell), access(Point, /store_linked, _).
checks_link(Point, Cell) :- cell(Point, Cell), access(Point, /broken_link, _).
checks_link(Point, Cell) :-
  versioned(Location), touches(Point, Location, _), access(Point, /swap, _), cell(Point, Cell).
checks_link(Point, Cell) :-
  versioned(Location), touches(Point, Location, _), access(Point, /failed_swap, _), cell(Point, Cell).

Decl sets_link(Point, Cell)
  descr [doc("Point sets this thread's link to Cell.")].
sets_link(Point, Cell) :- links(Point, _), cell(Point, Cell).

Decl link_live(Point, Cell)
  descr [doc("From Point, the link to Cell may be checked before it is set.")].
link_live(Point, Cell) :- checks_link(Point, Cell).
link_live(Point, Cell) :- link_live(Next, Cell), edge(Point, Next), !sets_link(Point, Cell).

Decl called_in_window(Function)
  descr [doc("Function may be called between a read and the step that confirms it.")].
called_in_window(Function) :- link_live(Point, _), calls(_, Point, Function).
called_in_window(Function) :- before_proof(Point, _), calls(_, Point, Function).
called_in_window(Function) :- snapshot(Term, _), needed(Term, Point), calls(_, Point, Function).
called_in_window(Function) :- called_in_window(Caller), calls(Caller, _, Function).

Decl disturbs(Point, Location, How)
  descr [doc("Point may /link or /write the synchronised Location, itself or in a call that is made in a window.")].
disturbs(Point, Location, /link) :- links(Point, Location).
disturbs(Point, Location, /write) :- synchronised(Location), touches(Point, Location, /write).
disturbs(Point, Location, /write) :- versioned(Location), touches(Point, Location, _), access(Point, /failed_swap, _).
disturbs(Point, Location, How) :- disturbed_by(Function, Location, How), calls(_, Point, Function).

Decl disturbed_by(Function, Location, How)
  descr [doc("Function, which is called in a window, may /link or /write Location.")].
disturbed_by(Function, Location, How) :-
  disturbs(Point, Location, How), point_in(Point, Function), called_in_window(Function).

Decl interrupts(Point, Location)
  descr [doc("A step after Point says nothing of a read of Location before it.")].
interrupts(Point, Location) :- disturbs(Point, Location, _).
interrupts(Point, Location) :- may_call_back(Point), point_in(Point, Function), synchronises(Function, Location).

Decl synchronises(Function, Location)
  descr [doc("Function itself accesses the synchronised Location.")].
synchronises(Function, Location) :- synchronised(Location), touches(Point, Location, _), point_in(Point, Function).

Decl loose_link(Location)
  descr [doc("A link to Location may be set in one function and checked in another, or is of both kinds.")].
loose_link(Location) :- link_live(Point, Cell), entry(_, Point), place(Cell, Location, _, _).
loose_link(Location) :-
  link_live(Point, Cell), call(Point, _), place(Cell, Location, _, _), disturbs(Point, Location, /link).
loose_link(Location) :- link_live(Point, Cell), may_call_back(Point), place(Cell, Location, _, _).
loose_link(Location) :- versioned(Location), linked(Location).

Decl commits(Point, Cell)
  descr [doc("Point writes Cell, which shows that nobody else has since this thread's link to it was set.")].
commits(Point, Cell) :- checks_link(Point, Cell), access(Point, /store_linked, _).
commits(Point, Cell) :-
  checks_link(Point, Cell), access(Point, /swap, _), touches(Point, Location, _), !loose_link(Location).

Decl proves_link(Point, Cell)
  descr [doc("Point shows that nobody has written Cell since this thread's link to it was set.")].
proves_link(Point, Cell) :- commits(Point, Cell).
proves_link(Point, Cell) :- checks_link(Point, Cell), access(Point, /validate, _).

Decl before_store(Point, Store)
  descr [doc("Point may run before the successful SC at Store, and not before its latest LL.")].
before_store(Point, Store) :- access(Store, /store_linked, _), edge(Point, Store).
before_store(Point, Store) :- before_store(Next, Store), cell(Store, Cell), !sets_link(Next, Cell), edge(Point, Next).

Decl old_value(Store, Term)
  descr [doc("The successful SC or CAS at Store may be replacing Term.")].
old_value(Store, Term) :- expects(Store, Term).
old_value(Store, Term) :- before_store(Link, Store), cell(Store, Cell), sets_link(Link, Cell), result(Link, Term).

Decl unknown_old_value(Store)
  descr [doc("The successful SC at Store may be replacing a value that has no term.")].
unknown_old_value(Store) :- before_store(Link, Store), cell(Store, Cell), sets_link(Link, Cell), !result(Link, _).
unknown_old_value(Store) :-
  before_store(Link, Store), touches(Store, Location, _), links(Link, Location),
  cell(Store, Cell), !sets_link(Link, Cell).
unknown_old_value(Store) :- access(Store, /store_linked, _), touches(Store, Location, _), loose_link(Location).
