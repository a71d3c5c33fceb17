# The shared state that the search for stale reads looks at, and who changes it;
# from accesses, locks and threads.
#
# The search proves nothing, and prefers silence to a guess. A piece of state is
# a State, the field or variable that holds it, in an object. An object is a
# Root term and the last field, Via, on the way from it: s.in.len is
# (len, s, in). A function's callers know Root by its Position among the
# parameters, which is /global for 0.

Decl accesses_state(Point, State)
  descr [doc("Point accesses the shared State or what it holds, and stale reads are asked for.")].
accesses_state(Point, State) :- reported(/stale_read), element_of(Point, State), shared_access(Point), !lent(Point).
accesses_state(Point, State) :-
  reported(/stale_read), shared_access(Point), touches(Point, State, _), !element_of(Point, _), !lent(Point).

Decl under_lock(Point)
  descr [doc("Point may run under a lock that its function takes or frees.")].
under_lock(Point) :- reported(/stale_read), may_hold(Point, _, _, _).

Decl entered_unlocked(Function)
  descr [doc("Function may be entered with no lock held.")].
entered_unlocked(Function) :- reported(/stale_read), site(Function, /root), !requires(Function, _).
entered_unlocked(Function) :- reported(/stale_read), fork(Point), target(Point, Function).
entered_unlocked(Function) :- entered_unlocked(Caller), calls(Caller, Point, Function), !under_lock(Point).

Decl in_sync(Point)
  descr [doc("The access at Point is atomic or made under a lock.")].
in_sync(Point) :- accesses_state(Point, _), !plain(Point).
in_sync(Point) :- accesses_state(Point, _), under_lock(Point).
in_sync(Point) :- accesses_state(Point, _), point_in(Point, Function), !entered_unlocked(Function).

Decl alters(State, Point, Function)
  descr [doc("Point, in Function, makes a synchronised write to State.",
             "State with no such write is taken to be confined to one thread.")].
alters(State, Point, Function) :-
  in_sync(Point), touches(Point, _, /write), accesses_state(Point, State),
  !unstable(State), !alone(Point), point_in(Point, Function).

Decl receives_in_loop(Function)
  descr [doc("Function, or a callee, takes messages in a loop.")].
receives_in_loop(Function) :-
  reported(/stale_read), channel_step(Point, /receive, _), in_loop(Point, _), point_in(Point, Function).
receives_in_loop(Caller) :- receives_in_loop(Function), calls(Caller, _, Function).

Decl event_loop(Function)
  descr [doc("The function literal Function, which other code runs,",
             "is taken to be the one loop that serves its object.")].
event_loop(Function) :- receives_in_loop(Function), called_from_outside(Function), !named(Function).

Decl on_new_object(Point)
  descr [doc("The call at Point is first given an object that its caller has just made.")].
on_new_object(Point) :-
  reported(/stale_read), allocates(Birth), result(Birth, Object),
  argument(Point, 0, Object), point_in(Point, Function), returns_made(Function, Object).

Decl returns_made(Function, Object)
  descr [doc("Function is the constructor of Object: it returns that, alone or with other results.")].
returns_made(Function, Object) :- reported(/stale_read), fresh(Object), returns(Exit, Object), point_in(Exit, Function).
returns_made(Function, Object) :-
  reported(/stale_read), fresh(Object), exposes(Point, Object), edge(Point, Exit),
  returns(Exit, _), point_in(Exit, Function).

Decl started_often(Function)
  descr [doc("Several threads may run Function on one object.")].
started_often(Function) :- reported(/stale_read), called_from_outside(Function), !event_loop(Function).
started_often(Function) :- reported(/stale_read), fork(Point), in_loop(Point, _), target(Point, Function).
started_often(Function) :- started_often(Caller), calls(Caller, Point, Function), !on_new_object(Point).

Decl starter(Function, Starter)
  descr [doc("Function is run by /many threads, or by the one that the fork or thread Starter starts,",
             "which is taken to be one for each object.")].
starter(Function, /many) :- started_often(Function).
starter(Function, Function) :- reported(/stale_read), starts(Function, /thread), !started_often(Function).
starter(Function, Function) :- event_loop(Function), !started_often(Function).
starter(Function, Point) :- reported(/stale_read), fork(Point), target(Point, Function), !started_often(Function).
starter(Function, Starter) :- starter(Caller, Starter), calls(Caller, _, Function), !started_often(Function).

Decl altered_by(State, Starter)
  descr [doc("A thread of Starter may change State.")].
altered_by(State, Starter) :- alters(State, _, Function), starter(Function, Starter).

Decl alters_first(State, Function, Point)
  descr [doc("Point is the first change of State in Function.")].
alters_first(State, Function, First) :-
  alters(State, Point, Function)
  |> do fn:group_by(State, Function), let First = fn:min(Point).

Decl change_range(State, First, Last)
  descr [doc("First and Last are the lowest and the highest function that changes State.")].
change_range(State, First, Last) :-
  alters_first(State, Function, _)
  |> do fn:group_by(State), let First = fn:min(Function), let Last = fn:max(Function).

Decl shown_change(State, Point, Function)
  descr [doc("Point, in Function, is one of a few changes of State that a report may show.")].
shown_change(State, Point, Function) :- change_range(State, Function, _), alters_first(State, Function, Point).
shown_change(State, Point, Function) :- change_range(State, _, Function), alters_first(State, Function, Point).

Decl field_of(Term, Object, Field)
  descr [doc("Term was read from Field of Object, and not from one of its elements.")].
field_of(Term, Object, Field) :- reported(/stale_read), loads(Term, Place), place(Place, Field, Object, 0).

Decl object_path(Term, Root, Via)
  descr [doc("Term is reached from Root by fields, of which Via is the last, or is Root if Via is 0.")].
object_path(Term, Term, 0) :- reported(/stale_read), naming(Term), !field_of(Term, _, _).
object_path(Term, Root, Field) :- object_path(Object, Root, _), field_of(Term, Object, Field).

Decl state_at(Point, State, Root, Via)
  descr [doc("Point accesses the changing State of the object (Root, Via).")].
state_at(Point, State, Root, Via) :-
  accesses_state(Point, State), altered_by(State, _), access(Point, _, Place),
  place(Place, _, Object, _), object_path(Object, Root, Via), Via != State.
state_at(Point, State, Root, 0) :-
  accesses_state(Point, State), altered_by(State, _), access(Point, _, Place),
  place(Place, _, Object, _), object_path(Object, Root, State).

Decl channel_at(Point, Operation, State, Root, Via)
  descr [doc("Point does Operation to the channel in State of the object (Root, Via).")].
channel_at(Point, Operation, State, Root, Via) :-
  channel_step(Point, Operation, Channel), field_of(Channel, Object, State), object_path(Object, Root, Via).

Decl known_as(Root, Position)
  descr [doc("Root is the parameter at Position, or was picked out of it, as a shard is by an index or a call.")].
known_as(0, /global).
known_as(Root, Position) :- reported(/stale_read), parameter(_, Position, Root).
known_as(Root, Position) :-
  known_as(Whole, Position), object_path(Object, Whole, _),
  place(Place, _, Object, Index), Index != 0, loads(Root, Place).
known_as(Root, Position) :-
  known_as(Whole, Position), object_path(Object, Whole, _), operation(Root, /computes, Object, _), through(_, Root).
known_as(Root, Position) :-
  known_as(Whole, Position), object_path(Object, Whole, _), argument(Point, 0, Object),
  result(Point, Root), calls(_, Point, _), !fresh(Root).

Decl works_on(Function, Position, Via)
  descr [doc("Function may touch changing state of the object that its callers know as (Position, Via).")].
works_on(Function, Position, Via) :- state_at(Point, _, Root, Via), known_as(Root, Position), point_in(Point, Function).
works_on(Function, Position, Via) :-
  channel_at(Point, /send, _, Root, Via), known_as(Root, Position), point_in(Point, Function).
works_on(Caller, Position, Via) :-
  same_object(Point, _, _, _, Root, Via), known_as(Root, Position), point_in(Point, Caller).

Decl may_run(Point, Function)
  descr [doc("The call at Point names Function, or is likely to run it.")].
may_run(Point, Function) :- reported(/stale_read), callee(Point, Function), call(Point, _).
may_run(Point, Function) :- reported(/stale_read), likely_callee(Point, Function).

Decl same_object(Point, Function, Position, Inner, Root, Via)
  descr [doc("At the call Point, the object (Position, Inner) of Function is the caller's (Root, Via).")].
same_object(Point, Function, /global, Via, 0, Via) :- works_on(Function, /global, Via), may_run(Point, Function).
same_object(Point, Function, Position, 0, Root, Via) :-
  works_on(Function, Position, 0), may_run(Point, Function),
  argument(Point, Position, Object), object_path(Object, Root, Via).
same_object(Point, Function, Position, Via, Root, Via) :-
  works_on(Function, Position, Via), Via != 0, may_run(Point, Function),
  argument(Point, Position, Object), object_path(Object, Root, _).

Decl writes_state(Function, Position, Via)
  descr [doc("Function may change the object (Position, Via) in a way that some test looks at.")].
writes_state(Function, Position, Via) :-
  writes_object(Point, Root, Via), known_as(Root, Position), point_in(Point, Function).

Decl writes_object(Point, Root, Via)
  descr [doc("Point, or what it calls, changes the object (Root, Via) in a way that some test looks at.")].
writes_object(Point, Root, Via) :-
  state_at(Point, State, Root, Via), touches(Point, _, /write), steers(State), !sets_up(Point).
writes_object(Point, Root, Via) :-
  writes_state(Function, Position, Inner), same_object(Point, Function, Position, Inner, Root, Via).

Decl condition(Term)
  descr [doc("A branch or a result may turn on Term.")].
condition(Term) :- reported(/stale_read), branch(_, Term, _, _).
condition(Term) :- reported(/stale_read), returns(_, Term), operation(Term, Operator, _, _), !keeps_operands(Operator).
condition(Operand) :- condition(Term), computed_from(Term, Operand).

Decl computed_from(Term, Operand)
  descr [doc("Term is made from Operand by an operation or a merge.")].
computed_from(Term, Operand) :- reported(/stale_read), operation(Term, _, Operand, _), !literal(Operand, _).
computed_from(Term, Operand) :-
  reported(/stale_read), operation(Term, _, _, Operand), Operand != 0, !literal(Operand, _).
computed_from(Term, Operand) :- reported(/stale_read), merges(Term, Operand, _), !literal(Operand, _).

Decl steers(State)
  descr [doc("State is more than a statistic: some test reads it, or it is given a constant.")].
steers(State) :- condition(Term), result(Point, Term), accesses_state(Point, State).
steers(State) :- alters(State, Point, _), stores(Point, Term), literal(Term, Number), Number != 0.
steers(State) :- element_of(_, State).

Decl sets_up(Point)
  descr [doc("Point gives a holder a new container.")].
sets_up(Point) :-
  accesses_state(Point, State), !element_of(Point, _), element_of(_, State),
  stores(Point, Term), result(Birth, Term), allocates(Birth).
