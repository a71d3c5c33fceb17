# The shape of the code: functions, blocks, loops and accesses, from the facts
# of control flow.

Decl entry(Function, Point)
  descr [doc("Function has a body, which starts at Point.")].
entry(Function, Point) :- begins(Point, Function), point_in(Point, Function).

Decl exit(Function, Point, Way)
  descr [doc("Function ends at Point, by Way.")].
exit(Function, Point, Way) :- ends(Point, Function, Way), point_in(Point, Function).

Decl closes(Point, Start)
  descr [doc("Point ends the function or block that begins at Start.")].
closes(Point, Start) :- ends(Point, Scope, _), begins(Start, Scope).

Decl agrees(CallWay, ExitWay)
  descr [doc("A call that comes back by CallWay may have left its callee by ExitWay.")].
agrees(/normal, /normal).
agrees(/normal, /true).
agrees(/normal, /false).
agrees(/true, /normal).
agrees(/true, /true).
agrees(/false, /normal).
agrees(/false, /false).
agrees(/abrupt, /abrupt).

Decl returning(Way)
  descr [doc("Way is a normal end.")].
returning(Way) :- agrees(/normal, Way).

Decl continues(CallWay, ExitWay)
  descr [doc("Like agrees, for summaries of paths,",
             "which are split by the truth of the result only along with retry loops.")].
continues(CallWay, ExitWay) :- agrees(CallWay, ExitWay).
continues(CallWay, ExitWay) :- returning(CallWay), returning(ExitWay), !technique(/retry_loops).

Decl in_loop(Point, Head)
  descr [doc("Point is on a path from Head back to Head.")].
in_loop(Point, Head) :- loops_back(Point, Head).
in_loop(Point, Head) :- in_loop(Next, Head), Next != Head, edge(Point, Next).

Decl access_mode(Kind, Mode)
  descr [doc("An access of Kind is a /read or a /write, as far as other threads can tell.")].
access_mode(/read, /read).
access_mode(/atomic_read, /read).
access_mode(/failed_swap, /read).
access_mode(/link, /read).
access_mode(/validate, /read).
access_mode(/broken_link, /read).
access_mode(/write, /write).
access_mode(/atomic_write, /write).
access_mode(/atomic_update, /write).
access_mode(/swap, /write).
access_mode(/store_linked, /write).

Decl touches(Point, Location, Mode)
  descr [doc("Point makes a /read or a /write of Location, other than to initialise it.")].
touches(Point, Location, Mode) :- access(Point, Kind, Place), access_mode(Kind, Mode), place(Place, Location, _, _).

Decl through(Point, Object)
  descr [doc("Point accesses a field of the term Object.")].
through(Point, Object) :- access(Point, _, Place), place(Place, _, Object, _), Object != 0.

Decl put_in(Term, Location, Point)
  descr [doc("Point writes Term to Location.")].
put_in(Term, Location, Point) :- stores(Point, Term), access(Point, _, Place), place(Place, Location, _, _).

Decl taken_from(Term, Location)
  descr [doc("Term was read from Location.")].
taken_from(Term, Location) :- loads(Term, Place), place(Place, Location, _, _).

Decl built_from(Term, Operand)
  descr [doc("Term is computed from Operand, and may be it in another form.")].
built_from(Term, Operand) :- operation(Term, Operator, Operand, _), keeps_operands(Operator), !literal(Operand, _).
built_from(Term, Operand) :-
  operation(Term, Operator, _, Operand), keeps_operands(Operator), Operand != 0, !literal(Operand, _).

Decl keeps_operands(Operator)
  descr [doc("The result of Operator is more than a truth value.")].
keeps_operands(/plus).
keeps_operands(/computes).
