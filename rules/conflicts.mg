# Which accesses conflict; from who may make them, when, and under which locks.
#
# Two accesses conflict if different threads may make them on one cell at the
# same time, one writes, and no lock keeps them apart. That is asked of /live
# code; of unused code, as run by a /spare thread; and of /plain accesses only,
# for data races.
#
# Pairing every two accesses would be quadratic. So an access is first excused
# by a lock that all its opponents hold, then tried against a few samples, and
# only then against one of each sort (rivals.mg).

Decl question(Question, Run)
  descr [doc("Question is asked of the accesses made in Run.")].
question(/live, /live).
question(/spare, /spare).
question(/plain, /live) :- reported(/data_race).

Decl concurrent(Point, Location, Mode, Thread)
  descr [doc("Point is a shared access of Mode to Location,",
             "made by Thread, or by several if that is 0, while others run.")].
concurrent(Point, Location, Mode, Thread) :-
  shared_access(Point), !alone(Point), touches(Point, Location, Mode),
  point_in(Point, Function), thread_of(Function, Thread).

Decl plain(Point)
  descr [doc("Point is an ordinary read or write.")].
plain(Point) :- access(Point, /read, _).
plain(Point) :- access(Point, /write, _).

Decl contender(Point, Question, Location, Mode, Thread)
  descr [doc("Question is asked of the access at Point.")].
contender(Point, /live, Location, Mode, Thread) :- concurrent(Point, Location, Mode, Thread).
contender(Point, /plain, Location, Mode, Thread) :-
  question(/plain, _), concurrent(Point, Location, Mode, Thread), plain(Point).
contender(Point, /spare, Location, Mode, 0) :-
  runs(Function, /spare), point_in(Point, Function), shared_access(Point), touches(Point, Location, Mode).

Decl rival(Location, Question, Mode, Point, Thread, Run)
  descr [doc("For Question, the access of Mode at Point,",
             "made by Thread in Run, counts against the others to Location.")].
rival(Location, /live, Mode, Point, Thread, /live) :- concurrent(Point, Location, Mode, Thread), !dropped(Point).
rival(Location, /plain, Mode, Point, Thread, /live) :- contender(Point, /plain, Location, Mode, Thread).
rival(Location, /spare, Mode, Point, Thread, /live) :-
  contender(_, /spare, Location, _, _), rival(Location, /live, Mode, Point, Thread, _).
rival(Location, /spare, Mode, Point, 0, /spare) :-
  spare_threads(Function), point_in(Point, Function), contender(Point, /spare, Location, Mode, _), !dropped(Point).

Decl opposes(Mode, Other)
  descr [doc("Accesses of Mode and Other do not commute.")].
opposes(/read, /write).
opposes(/write, /read).
opposes(/write, /write).

Decl rival_range(Location, Question, Mode, First, Last, FirstThread, LastThread)
  descr [doc("The rivals of Mode on Location lie between the points First and Last,",
             "and the threads FirstThread and LastThread.")].
rival_range(Location, Question, Mode, First, Last, FirstThread, LastThread) :-
  rival(Location, Question, Mode, Point, Thread, _)
  |> do fn:group_by(Location, Question, Mode), let First = fn:min(Point), let Last = fn:max(Point),
  let FirstThread = fn:min(Thread), let LastThread = fn:max(Thread).

Decl opposed(Point, Question)
  descr [doc("Another thread has an access to the location of Point that does not commute with it.")].
opposed(Point, Question) :-
  contender(Point, Question, Location, Mode, 0), opposes(Mode, Other),
  rival_range(Location, Question, Other, _, _, _, _).
opposed(Point, Question) :-
  contender(Point, Question, Location, Mode, Thread), Thread != 0, opposes(Mode, Other),
  rival_range(Location, Question, Other, _, _, FirstThread, _), FirstThread != Thread.
opposed(Point, Question) :-
  contender(Point, Question, Location, Mode, Thread), Thread != 0, opposes(Mode, Other),
  rival_range(Location, Question, Other, _, _, _, LastThread), LastThread != Thread.

Decl likely_key(Location, Question, Key)
  descr [doc("The first write of Location holds the lock of Key, so that may be its guard.")].
likely_key(Location, Question, Key) :-
  rival_range(Location, Question, /write, First, _, _, _), guard(First, _, Key, /exclusive).

Decl outsider(Location, Question, Key, Mode, Point)
  descr [doc("The rival of Mode at Point lacks the hold that it would need on the likely Key of Location.")].
outsider(Location, Question, Key, /read, Point) :-
  likely_key(Location, Question, Key), rival(Location, Question, /read, Point, _, Run), !guard(Point, Run, Key, _).
outsider(Location, Question, Key, /write, Point) :-
  likely_key(Location, Question, Key), rival(Location, Question, /write, Point, _, Run),
  !guard(Point, Run, Key, /exclusive).

Decl excused(Point, Question, Key)
  descr [doc("The lock of Key keeps Point apart from every access that it does not commute with.")].
excused(Point, Question, Key) :-
  contender(Point, Question, Location, /read, _), question(Question, Run), guard(Point, Run, Key, _),
  likely_key(Location, Question, Key), !outsider(Location, Question, Key, /write, _).
excused(Point, Question, Key) :-
  contender(Point, Question, Location, /write, _), question(Question, Run), guard(Point, Run, Key, /exclusive),
  likely_key(Location, Question, Key), !outsider(Location, Question, Key, _, _).

Decl suspect(Point, Question, Location, Other, Thread)
  descr [doc("The access at Point, by Thread, may conflict with one of mode Other to Location.")].
suspect(Point, Question, Location, Other, Thread) :-
  opposed(Point, Question), !excused(Point, Question, _),
  contender(Point, Question, Location, Mode, Thread), opposes(Mode, Other).

Decl first_outsider(Location, Question, Mode, Point)
  descr [doc("Point is the first rival of Mode that lacks one of the likely keys of Location.")].
first_outsider(Location, Question, Mode, First) :- outsider(Location, Question, _, Mode, Point)
  |> do fn:group_by(Location, Question, Mode), let First = fn:min(Point).

Decl sample(Location, Question, Mode, Point)
  descr [doc("The rival at Point is among the first to be tried.")].
sample(Location, Question, Mode, First) :- rival_range(Location, Question, Mode, First, _, _, _).
sample(Location, Question, Mode, Last) :- rival_range(Location, Question, Mode, _, Last, _, _).
sample(Location, Question, Mode, Point) :- first_outsider(Location, Question, Mode, Point).

Decl sample_pair(Point, Question, Rival, Run)
  descr [doc("Point is tried against the sample Rival, which another thread makes in Run.")].
sample_pair(Point, Question, Rival, Run) :-
  suspect(Point, Question, Location, Mode, _), sample(Location, Question, Mode, Rival),
  rival(Location, Question, Mode, Rival, 0, Run).
sample_pair(Point, Question, Rival, Run) :-
  suspect(Point, Question, Location, Mode, Thread), sample(Location, Question, Mode, Rival),
  rival(Location, Question, Mode, Rival, Other, Run), Other != Thread.

Decl sample_apart(Point, Question, Rival, Run)
  descr [doc("Point and the sample Rival cannot meet.")].
sample_apart(Point, Question, Rival, Run) :-
  sample_pair(Point, Question, Rival, Run), question(Question, OwnRun),
  guard(Point, OwnRun, Key, Hold), guard(Rival, Run, Key, Other), excludes(Hold, Other).
sample_apart(Point, Question, Rival, Run) :-
  sample_pair(Point, Question, Rival, Run), part(Point, Axis, Part), part(Rival, Axis, Other), Part != Other.

Decl sample_conflict(Point, Question, Rival)
  descr [doc("Point conflicts with the sample Rival.")].
sample_conflict(Point, Question, Rival) :-
  sample_pair(Point, Question, Rival, Run), !sample_apart(Point, Question, Rival, Run).

Decl unsettled(Point, Question, Location, Mode, Thread)
  descr [doc("The suspect at Point conflicts with no sample, so it must be tried against all rivals of Mode.")].
unsettled(Point, Question, Location, Mode, Thread) :-
  suspect(Point, Question, Location, Mode, Thread), !sample_conflict(Point, Question, _).

Decl pair(Point, Question, Rival, Run)
  descr [doc("The unsettled Point is tried against Rival, which another thread makes in Run.")].
pair(Point, Question, Rival, Run) :- near(Point, Question, _, Rival, 0, Run).
pair(Point, Question, Rival, Run) :- near(Point, Question, Thread, Rival, Other, Run), Other != Thread.

Decl apart(Point, Question, Rival, Run)
  descr [doc("Point and Rival cannot meet: they hold one lock, or touch different cells.")].
apart(Point, Question, Rival, Run) :-
  pair(Point, Question, Rival, Run), question(Question, OwnRun),
  guard(Point, OwnRun, Key, Hold), guard(Rival, Run, Key, Other), excludes(Hold, Other).
apart(Point, Question, Rival, Run) :-
  pair(Point, Question, Rival, Run), part(Point, Axis, Part), part(Rival, Axis, Other), Part != Other.

Decl conflict(Point, Question, Rival)
  descr [doc("The access at Point conflicts with the one at Rival.",
             "An access that has conflicts has at least one such fact, not one for each.")].
conflict(Point, Question, Rival) :- sample_conflict(Point, Question, Rival).
conflict(Point, Question, Rival) :- pair(Point, Question, Rival, Run), !apart(Point, Question, Rival, Run).
