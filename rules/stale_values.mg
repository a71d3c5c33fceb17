# Which reads of shared state a value or a branch depends on, and which
# functions are getters; from terms and calls.
#
# A read is /sealed if another thread can change the state as soon as it is
# over: it is atomic, or a call that takes and frees the lock. Otherwise it is
# /open, and good for as long as its function's lock is held.

Decl reads_state(Read, State, Root, Via, Seal)
  descr [doc("The access or call at Read gives a value of State in the object (Root, Via).")].
reads_state(Read, State, Root, Via, /open) :- state_at(Read, State, Root, Via), access(Read, /read, _).
reads_state(Read, State, Root, Via, /sealed) :- state_at(Read, State, Root, Via), access(Read, /atomic_read, _).
reads_state(Read, State, Root, Via, /sealed) :-
  state_at(Read, State, Root, Via), access(Read, /failed_swap, _), result(Read, _).
reads_state(Read, State, Root, Via, Seal) :-
  getter(Function, Position, Inner, State, Seal), same_object(Read, Function, Position, Inner, Root, Via).

Decl depends(Term, Read, Closeness)
  descr [doc("Term is the /value that Read gave or part of it,",
             "a /test of that, or what some call made of it (/loose).")].
depends(Term, Read, /value) :- reads_state(Read, _, _, _, _), result(Read, Term).
depends(Term, Read, Closeness) :- depends(Operand, Read, Closeness), carries(Operand, Term).
depends(Term, Read, /test) :- depends(Operand, Read, Closeness), /loose != Closeness, judges(Operand, Term).
depends(Term, Read, /loose) :- depends(Operand, Read, /loose), judges(Operand, Term).
depends(Term, Read, /loose) :-
  depends(Operand, Read, _), argument(Point, _, Operand), result(Point, Term), !same_object(Point, _, _, _, _, _).

Decl carries(Operand, Term)
  descr [doc("Term is Operand in another form, a field of it, or a new object that holds it.")].
carries(Operand, Term) :- reported(/stale_read), built_from(Term, Operand).
carries(Operand, Term) :- reported(/stale_read), merges(Term, Operand, _), !literal(Operand, _).
carries(Object, Term) :- reported(/stale_read), through(Point, Object), result(Point, Term), !state_at(Point, _, _, _).
carries(Operand, Object) :-
  reported(/stale_read), unescaped(Point), stores(Point, Operand), !literal(Operand, _),
  through(Point, Object), fresh(Object).

Decl judges(Operand, Term)
  descr [doc("Term is a comparison of Operand, or what a function without effects says of it.")].
judges(Operand, Term) :- computed_from(Term, Operand), operation(Term, Operator, _, _), !keeps_operands(Operator).
judges(Operand, Term) :- asks(Point, Operand), result(Point, Term).

Decl asks(Point, Term)
  descr [doc("Point passes Term to a function that has no effect and touches no changing state.")].
asks(Point, Term) :-
  reported(/stale_read), calls(_, Point, Function), !impure(Function, /abstract),
  !works_on(Function, _, _), argument(Point, _, Term), !literal(Term, _).

Decl parts_at(Call, Point, Arm, Other)
  descr [doc("Paths part at Point by the truth of a call's result:",
             "to Arm, which is the copy Call of that call, and to Other.")].
parts_at(Arm, Point, Arm, Other) :-
  reported(/stale_read), call(Arm, /true), edge(Point, Arm), edge(Point, Other), call(Other, /false).
parts_at(Arm, Point, Arm, Other) :- parts_at(Other, Point, Other, Arm).

Decl decides(Read, Point, Arm, Other)
  descr [doc("What Read gives decides whether Point goes on to Arm or to Other.")].
decides(Read, Point, Arm, Other) :-
  depends(Term, Read, Closeness), /loose != Closeness, branch(Point, Term, Arm, Other).
decides(Read, Point, Other, Arm) :-
  depends(Term, Read, Closeness), /loose != Closeness, branch(Point, Term, Arm, Other).
decides(Read, Point, Arm, Other) :- reads_state(Read, _, _, _, _), parts_at(Read, Point, Arm, Other).
decides(Read, Point, Arm, Other) :-
  depends(Term, Read, Closeness), /loose != Closeness, asks(Call, Term), parts_at(Call, Point, Arm, Other).

Decl answers_at_once(Point, Exit)
  descr [doc("From Point nothing but lock steps and reads lead to Exit, which returns a value.")].
answers_at_once(Exit, Exit) :- reported(/stale_read), returns(Exit, _).
answers_at_once(Point, Exit) :-
  answers_at_once(Next, Exit), edge(Point, Next), !branch(Point, _, _, _),
  !parts_at(_, Point, _, _), !loops_back(Point, _).

Decl awaited(Read, Function)
  descr [doc("Function has no result, and waits in a section of its own until what Read gives passes a test.")].
awaited(Read, Function) :-
  waits_in(Function), !result_range(Function, _, _), point_in(Read, Function),
  decides(Read, _, _, _), in_loop(Read, _), own_section(Read).

Decl awaiter(Function)
  descr [doc("That Function returns says that some state passed a test.")].
awaiter(Function) :- awaited(_, Function).

Decl informs(Read, Function)
  descr [doc("The result of Function, or that it returns at all, depends on what its Read gave.")].
informs(Read, Function) :- awaited(Read, Function).
informs(Read, Function) :-
  depends(Term, Read, Closeness), /loose != Closeness, returns(Exit, Term), point_in(Exit, Function).
informs(Read, Function) :-
  decides(Read, _, Arm, Other), answers_at_once(Arm, Exit), !answers_at_once(Other, Exit),
  point_in(Exit, Function), !uniform(Function).

Decl result_range(Function, First, Last)
  descr [doc("First and Last are the lowest and the highest term that Function returns.")].
result_range(Function, First, Last) :- reported(/stale_read), returns(Exit, Term), point_in(Exit, Function)
  |> do fn:group_by(Function), let First = fn:min(Term), let Last = fn:max(Term).

Decl uniform(Function)
  descr [doc("Function always returns the same term.")].
uniform(Function) :- result_range(Function, Term, Term).

Decl only_looks(Read, State, Root, Via, Seal)
  descr [doc("Read tells the caller of a function about an object that the function leaves as it was.")].
only_looks(Read, State, Root, Via, Seal) :-
  informs(Read, Function), reads_state(Read, State, Root, Via, Seal),
  known_as(Root, Position), !writes_state(Function, Position, Via).

Decl own_section(Point)
  descr [doc("Point runs under a lock that its function took, and does not return with.")].
own_section(Point) :-
  under_lock(Point), may_hold(Point, Owner, Slot, _), !may_inherit(Point, Owner, Slot), point_in(Point, Function),
  !ends_holding(Function, _, Owner, Slot, _).

Decl getter(Function, Position, Via, State, Seal)
  descr [doc("The result of Function tells of State in the object (Position, Via), which it does not change.")].
getter(Function, Position, Via, State, /sealed) :-
  only_looks(Read, State, Root, Via, _), own_section(Read), known_as(Root, Position), point_in(Read, Function).
getter(Function, Position, Via, State, Seal) :-
  only_looks(Read, State, Root, Via, Seal), !own_section(Read), known_as(Root, Position), point_in(Read, Function).

Decl guards_setup(Read)
  descr [doc("Read only asks whether a container has been made yet.")].
guards_setup(Read) :-
  reads_state(Read, State, _, _, /open), !element_of(Read, _), element_of(_, State), result(Read, Term),
  branch(_, Term, _, _), point_in(Read, Function), alters(State, Point, Function), sets_up(Point).

Decl checks(Read, State, Root, Via)
  descr [doc("A branch turns on what Read gives of State in the object (Root, Via).")].
checks(Read, State, Root, Via) :- decides(Read, _, _, _), reads_state(Read, State, Root, Via, _), !guards_setup(Read).
checks(Read, State, Root, Via) :- state_at(Read, State, Root, Via), access(Read, /atomic_update, _), result(Read, _).
checks(Read, State, Root, Via) :- state_at(Read, State, Root, Via), expects(Read, _).

Decl compares_version(Read, Root)
  descr [doc("A branch asks whether what Read gives of the object Root equals a value from before.")].
compares_version(Read, Root) :-
  checks(Read, _, Root, _), result(Read, Term), operation(_, /equal, Term, Other), !literal(Other, _).
compares_version(Read, Root) :- checks(Read, _, Root, _), result(Read, Term), operation(_, /equal, Other, Term).
