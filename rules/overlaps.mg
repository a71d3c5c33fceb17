# Windows that read a location and can still be put before a commit on it; from
# what they find of the object that it points to.
#
# Windows that overlap saw the same object. If one found a field of it open and
# the other found it final, the first read came first; and if only left movers
# lie between that read and its VL, that whole window can be put before the
# other's commit. This is why a queue's empty dequeue does not get in the way of
# one that takes an item.

Decl looks_into(Link, Read, Field)
  descr [doc("The exposed LL at Link gives an object whose gated Field is read, once for each LL, at Read.")].
looks_into(Link, Read, Field) :-
  exposed(Link), access(Link, /link, _), result(Link, Object), reads_field(Read, Object, Field), !reread(Read, Link).

Decl reread(Read, Link)
  descr [doc("Read is in a loop that Link is not.")].
reread(Read, Link) :-
  exposed(Link), result(Link, Object), reads_field(Read, Object, _), in_loop(Read, Head), !in_loop(Link, Head).

Decl since_look(Point, Link, Read, Found, Progress)
  descr [doc("A path from Link that has not committed gets past Point. Found says whether it has found the field of",
             "Read /open or is /unsure; Progress, whether it is /before Read, has made only left movers /since, has",
             "/validated after that, has then /finished with other steps, or is /spoilt.")].
since_look(Link, Link, Read, /unsure, /before) :- looks_into(Link, Read, _).
since_look(Next, Link, Read, Found, After) :-
  look_edge(Next, Link, Read, Found, Before), !look_ends(Next, Link),
  look_step(Next, Link, Read, Step), look_progress(Before, Step, After).

Decl look_edge(Next, Link, Read, Found, Progress)
  descr [doc("Such a path gets to Next.")].
look_edge(Next, Link, Read, Found, Progress) :-
  since_look(Point, Link, Read, Found, Progress), edge(Point, Next), !dropped(Next),
  cell(Link, Cell), !commits(Next, Cell), !finds(Point, Next, Read, /open).
look_edge(Next, Link, Read, /open, Progress) :-
  since_look(Point, Link, Read, _, Progress), finds(Point, Next, Read, /open),
  !dropped(Next), cell(Link, Cell), !commits(Next, Cell).

Decl look_ends(Point, Link)
  descr [doc("At Point, the window of Link is over, or the run may be.")].
look_ends(Point, Link) :- looks_into(Link, _, _), point_in(Link, Function), exit(Function, Point, _).
look_ends(Point, Link) :-
  looks_into(Link, _, _), point_in(Link, Function), point_in(Point, Function),
  touches(Link, Location, _), interrupts(Point, Location).
look_ends(Point, Link) :- looks_into(Link, _, _), point_in(Link, Function), point_in(Point, Function), may_halt(Point).
look_ends(Point, Link) :-
  looks_into(Link, _, _), point_in(Link, Function), point_in(Point, Function), may_not_return(Point).
look_ends(Point, Link) :- looks_into(Link, _, _), in_loop(Link, Head), loops_back(Point, Head).

Decl look_step(Point, Link, Read, Step)
  descr [doc("For that path, Point is the /read, a /validation of Link,",
             "a step that is no left mover (/heavy), or a /light one.")].
look_step(Read, Link, Read, /read) :- looks_into(Link, Read, _).
look_step(Point, Link, Read, /validation) :-
  look_edge(Point, Link, Read, _, _), cell(Link, Cell), proves_link(Point, Cell).
look_step(Point, Link, Read, /heavy) :-
  look_edge(Point, Link, Read, _, _), Point != Read, heavy(Point), cell(Link, Cell), !proves_link(Point, Cell).
look_step(Point, Link, Read, /light) :-
  look_edge(Point, Link, Read, _, _), Point != Read, !heavy(Point), cell(Link, Cell), !proves_link(Point, Cell).

Decl heavy(Point)
  descr [doc("Point, in a function with such a window, is not plainly a left mover.")].
heavy(Point) :- looks_into(Link, _, _), point_in(Link, Function), point_in(Point, Function), racy(Point, /live).
heavy(Point) :-
  looks_into(Link, _, _), point_in(Link, Function), point_in(Point, Function),
  lock_mover(Operation, /right_mover), lock_step(Point, Operation, _).
heavy(Point) :- looks_into(Link, _, _), point_in(Link, Function), call_in(Function, Point).
heavy(Point) :- fork(Point).
heavy(Point) :- communicates(Point).

Decl look_progress(Before, Step, After)
  descr [doc("A Step takes such a path from Before to After.")].
look_progress(/before, /read, /since).
look_progress(/before, /light, /before).
look_progress(/before, /heavy, /before).
look_progress(/before, /validation, /before).
look_progress(/since, /light, /since).
look_progress(/since, /heavy, /spoilt).
look_progress(/since, /validation, /validated).
look_progress(/validated, /light, /validated).
look_progress(/validated, /heavy, /finished).
look_progress(/validated, /validation, /validated).
look_progress(/finished, /light, /finished).
look_progress(/finished, /heavy, /finished).
look_progress(/finished, /validation, /spoilt).
look_progress(/spoilt, /light, /spoilt).
look_progress(/spoilt, /heavy, /spoilt).
look_progress(/spoilt, /validation, /spoilt).

Decl look_fails(Link, Read)
  descr [doc("Some path from Link neither commits, nor finds the field of Read open and validates in good time.")].
look_fails(Link, Read) :- look_edge(Point, Link, Read, /unsure, _), look_ends(Point, Link).
look_fails(Link, Read) :-
  look_edge(Point, Link, Read, _, Progress), look_ends(Point, Link), Progress != /validated, /finished != Progress.
look_fails(Link, Read) :-
  look_edge(Point, Link, Read, _, _), call(Point, _), look_ends(Point, Link), cell(Link, Cell), link_live(Point, Cell).

Decl goes_first(Read, Field)
  descr [doc("The exposed Read, an LL or one of its VLs,",
             "is in a window that can be put before any that finds Field final.")].
goes_first(Link, Field) :-
  looks_into(Link, Read, Field), !look_fails(Link, Read), touches(Link, Location, _), !loose_link(Location).
goes_first(Validation, Field) :-
  goes_first(Link, Field), look_step(Validation, Link, _, /validation), !late_validation(Validation, Field).

Decl validates_for(Point, Validation)
  descr [doc("From Point, the exposed VL at Validation may be reached with no LL of its cell on the way.")].
validates_for(Point, Validation) :- exposed(Validation), access(Validation, /validate, _), edge(Point, Validation).
validates_for(Point, Validation) :-
  validates_for(Next, Validation), cell(Validation, Cell), !sets_link(Next, Cell), edge(Point, Next).

Decl late_validation(Validation, Field)
  descr [doc("Validation may belong to another LL than one that goes first for Field,",
             "or come after its window was given up.")].
late_validation(Validation, Field) :-
  look_step(Validation, Link, _, /validation), looks_into(Link, _, Field),
  validates_for(Other, Validation), Other != Link, touches(Link, Location, _), interrupts(Other, Location).
late_validation(Validation, Field) :-
  look_step(Validation, Link, _, /validation), looks_into(Link, _, Field),
  validates_for(Point, Validation), Point != Link, look_ends(Point, Link).

Decl rude_watcher(Location, Field)
  descr [doc("Some exposed read of Location does not go first for Field.")].
rude_watcher(Location, Field) :-
  may_advance(Location, Field), onlooker(Read, Location, _), exposed(Read), !goes_first(Read, Field).
