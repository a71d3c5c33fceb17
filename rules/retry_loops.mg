# Which iterations can be dropped (Wang and Stoller's pure loops); from their
# effects and from what is live at the loop's head.
#
# An iteration that leaves nothing behind can be cut out of any run without
# changing its outcome, so only the paths that do not go round need to be
# judged. Each edge back to a loop's head is decided on its own.

Decl may_retry(Point, Head)
  descr [doc("The iteration from Head that ends at Point changes no live local,",
             "so it may be one that can be dropped.")].
may_retry(Point, Head) :- technique(/retry_loops), loops_back(Point, Head), !merges(_, _, Point).
may_retry(Point, Head) :-
  technique(/wait_loops), may_wait(Step), in_loop(Step, Head), loops_back(Point, Head), !merges(_, _, Point).

Decl in_retry_loop(Point, Head)
  descr [doc("Point is in the loop at Head, which has such an iteration.")].
in_retry_loop(Point, Head) :- may_retry(_, Head), in_loop(Point, Head).

Decl spoiler(Point, Head, Grade, Reason)
  descr [doc("An iteration from Head that passes Point cannot be dropped, for Reason;",
             "if Grade is /unstable, only in a concrete proof, and if /caller, only for some callers.")].
spoiler(Point, Head, Grade, Reason) :- in_retry_loop(Point, Head), effect(Point, Grade, Reason), /relock != Grade.
spoiler(Point, Head, /shared, /keeps_lock) :- keeps_lock(Point, Head, _, _), may_retry(Point, Head).
spoiler(Point, Head, /shared, /frees_lock) :- relocks_in(Point, Head), never_a_wait_loop(Head, _, _).
spoiler(Point, Head, /caller, /frees_lock) :- relocks_in(Point, Head), not_a_wait_loop(Head, _, _).
spoiler(Point, Head, /shared, /frees_lock) :-
  in_retry_loop(Point, Head), leaves_monitor(Point, Monitor), may_hold(Head, _, _, Monitor).
spoiler(Point, Head, /local, /link) :-
  in_retry_loop(Point, Head), links(Point, Location), link_live(Head, Cell), place(Cell, Location, _, _).
spoiler(Point, Head, /local, /live_field) :- outlasts(Point, Head, Handle, Field), field_live(Head, Handle, Field).
spoiler(Point, Head, /local, /live_field) :- outlasts(Point, Head, Handle, _), mixed(Handle, _).
spoiler(Point, Head, /local, /live_field) :- outlasts(Point, Head, Handle, _), mixed(_, Handle).
spoiler(Point, Head, /shared, /second_entrance) :- in_retry_loop(Point, Head), entry(_, Point).

Decl spoiled(Point, Head, Grade)
  descr [doc("Some path from Head to Point, less its dropped inner iterations, passes a spoiler of Grade.")].
spoiled(Point, Head, Grade) :- spoiler(Point, Head, Grade, _).
spoiled(Next, Head, Grade) :-
  spoiled(Point, Head, Grade), !loops_back(Point, _), edge(Point, Next), in_loop(Next, Head).
spoiled(Inner, Head, Grade) :-
  spoiled(Point, Head, Grade), goes_round(Point, /concrete), loops_back(Point, Inner),
  Inner != Head, in_loop(Inner, Head).

Decl always_goes_round(Point, Semantics)
  descr [doc("Whoever calls its function,",
             "the iteration that ends at Point counts in the /concrete or the /abstract semantics.")].
always_goes_round(Point, /abstract) :- loops_back(Point, Head), !may_retry(Point, Head).
always_goes_round(Point, /abstract) :-
  spoiled(Point, Head, Grade), Grade != /unstable, Grade != /caller, loops_back(Point, Head).
always_goes_round(Point, /concrete) :- spoiled(Point, Head, /unstable), loops_back(Point, Head).
always_goes_round(Point, /concrete) :- always_goes_round(Point, /abstract).

Decl goes_round(Point, Semantics)
  descr [doc("For some caller at least, the iteration that ends at Point counts in Semantics.")].
goes_round(Point, Semantics) :- always_goes_round(Point, Semantics).
goes_round(Point, /abstract) :- spoiled(Point, Head, /caller), loops_back(Point, Head).
goes_round(Point, /concrete) :- spoiled(Point, Head, /caller), loops_back(Point, Head).

Decl retried(Point, Head)
  descr [doc("The iteration from Head that ends at Point is dropped, in every proof.")].
retried(Point, Head) :- may_retry(Point, Head), !goes_round(Point, /concrete).

# The reads of a dropped iteration conflict with nothing. They are found as the
# points from which nothing that counts can be reached.

Decl retry_zone(Function)
  descr [doc("Some points of Function may run only in dropped iterations.")].
retry_zone(Function) :- may_retry(Point, _), point_in(Point, Function).
retry_zone(Function) :- snapshot(Term, _), result(Point, Term), point_in(Point, Function).
retry_zone(Function) :- called_in_retry(Function).

Decl called_in_retry(Function)
  descr [doc("Function is called, directly or not, from a retry loop.")].
called_in_retry(Function) :- in_retry_loop(Point, _), calls(_, Point, Function).
called_in_retry(Function) :- called_in_retry(Caller), calls(Caller, _, Function).

Decl can_end(Point)
  descr [doc("From Point, in a retry zone, there is a path to the end of its function.")].
can_end(Point) :- retry_zone(Function), exit(Function, Point, _).
can_end(Point) :- can_end(Next), edge(Point, Next).

Decl may_not_return(Point)
  descr [doc("In a retry zone, a run may get to Point and never come back from there:",
             "it fails an assertion, or loops for ever.")].
may_not_return(Point) :- may_halt(Point), point_in(Point, Function), retry_zone(Function).
may_not_return(Point) :- retry_zone(Function), point_in(Point, Function), !can_end(Point).
may_not_return(Point) :- may_stall(Function), calls(Caller, Point, Function), retry_zone(Caller).

Decl may_stall(Function)
  descr [doc("A call of Function, in a retry zone, may never come back.")].
may_stall(Function) :- may_not_return(Point), point_in(Point, Function).

Decl counts(Point)
  descr [doc("Point, in a retry zone, may run outside the dropped iterations.")].
counts(Point) :- may_not_return(Point).
counts(Point) :- counts(Next), edge(Point, Next), !loops_back(Point, _).
counts(Point) :- counts(Head), loops_back(Point, Head), goes_round(Point, /concrete).
counts(Point) :- way_counts(Function, Way), exit(Function, Point, Way).

Decl way_counts(Function, Way)
  descr [doc("Function, in a retry zone, may end by Way outside the dropped iterations.")].
way_counts(Function, Way) :- retry_zone(Function), site(Function, /root), agrees(_, Way).
way_counts(Function, Way) :- retry_zone(Function), invokes(Caller, _, Function), !retry_zone(Caller), agrees(_, Way).
way_counts(Function, Way) :- fork(Point), target(Point, Function), retry_zone(Function), agrees(_, Way).
way_counts(Function, ExitWay) :-
  counts(Next), edge(Point, Next), call(Point, Way), calls(_, Point, Function),
  retry_zone(Function), continues(Way, ExitWay).

Decl dropped(Point)
  descr [doc("Point runs only in iterations that are dropped.")].
dropped(Point) :- retry_zone(Function), point_in(Point, Function), !counts(Point).
