# Which code runs, on which threads, and when no other thread does; from how
# functions start, call and fork.

Decl root(Function)
  descr [doc("Function runs without being called or forked by the program.")].
root(Function) :- starts(Function, How), /entry != How.
root(Function) :- called_from_outside(Function).

Decl live(Function)
  descr [doc("Some run of the program may reach Function.")].
live(Function) :- root(Function).
live(Function) :- live(Caller), invokes(Caller, _, Function).

Decl unused(Function)
  descr [doc("No run reaches Function. It is judged as if one more thread ran it.")].
unused(Function) :- entry(Function, _), !live(Function).

Decl under_uncalled(Function)
  descr [doc("The unused Function is reached from one that nothing calls.")].
under_uncalled(Function) :- unused(Caller), !target(_, Caller), invokes(Caller, _, Function).
under_uncalled(Function) :- under_uncalled(Caller), invokes(Caller, _, Function).

Decl spare_root(Function)
  descr [doc("The spare thread that judges unused code starts at Function.")].
spare_root(Function) :- unused(Function), !under_uncalled(Function).

Decl may_fork(Function)
  descr [doc("A call of Function may start a thread.")].
may_fork(Function) :- forks_at(Point), point_in(Point, Function).

Decl forks_at(Point)
  descr [doc("Point may start a thread, itself, in what it calls, or by giving a function to outside code.")].
forks_at(Point) :- fork(Point).
forks_at(Point) :- leaves_program(Point), argument(Point, _, Term), may_be(Term, Function), !external(Function).
forks_at(Point) :- may_fork(Function), calls(_, Point, Function).

Decl after_fork(Point)
  descr [doc("Point may run after its function has started a thread.")].
after_fork(Next) :- forks_at(Point), edge(Point, Next).
after_fork(Next) :- after_fork(Point), edge(Point, Next).

Decl first_thread(Function)
  descr [doc("Function is the first of the functions that run once as threads.")].
first_thread(First) :- starts(Function, /thread) |> do fn:group_by(), let First = fn:min(Function).

Decl company(Function)
  descr [doc("Function shows that no thread has the program to itself when it starts.")].
company(Function) :- called_from_outside(Function).
company(Function) :- starts(Function, /thread), !first_thread(Function).
company(Function) :- starts(Function, How), How != /thread, How != /entry, may_fork(Function).

Decl busy(Function)
  descr [doc("Function may be entered while another thread runs.")].
busy(Function) :- called_from_outside(Function).
busy(Function) :- starts(Function, /thread_setup).
busy(Function) :- starts(Function, /thread), company(_).
busy(Function) :- fork(Point), invokes(Caller, Point, Function), live(Caller).
busy(Function) :- after_fork(Point), calls(Caller, Point, Function), live(Caller).
busy(Function) :- busy(Caller), calls(Caller, _, Function).

Decl alone(Point)
  descr [doc("No other thread runs while Point does: it is in the setup, or in the only thread before that forks.")].
alone(Point) :- live(Function), !busy(Function), point_in(Point, Function), !after_fork(Point).

Decl calls_alone(Point, Function)
  descr [doc("No other thread runs during the call of Function at Point.")].
calls_alone(Point, Function) :- alone(Point), calls(_, Point, Function), !may_fork(Function).

Decl runs(Function, Run)
  descr [doc("Function is entered in a /live thread, in a call that runs /alone, or in the /spare thread.")].
runs(Function, /live) :- root(Function).
runs(Function, /spare) :- spare_root(Function).
runs(Function, Run) :- leads(_, _, Function, Run).

Decl leads(Point, CallerRun, Function, Run)
  descr [doc("The call or fork at Point, made in CallerRun, enters Function in Run.")].
leads(Point, Run, Function, Run) :- runs(Caller, Run), invokes(Caller, Point, Function), !calls_alone(Point, Function).
leads(Point, Run, Function, /alone) :-
  calls_alone(Point, Function), point_in(Point, Caller), runs(Caller, Run), /spare != Run.
leads(Point, /spare, Function, /spare) :- calls_alone(Point, Function), point_in(Point, Caller), runs(Caller, /spare).

Decl always_alone(Point)
  descr [doc("Point is alone, and the spare thread does not run it either.")].
always_alone(Point) :- alone(Point), point_in(Point, Function), !runs(Function, /spare).

Decl site(Function, Site)
  descr [doc("Site is one of the places where Function is started, or /root.",
             "A call that is split by its way counts once.")].
site(Function, /root) :- root(Function).
site(Function, /root) :- spare_root(Function).
site(Function, Point) :- invokes(Caller, Point, Function), live(Caller), !call(Point, /false), !call(Point, /abrupt).

Decl site_count(Function, Count)
  descr [doc("Function is started at Count places.")].
site_count(Function, Count) :- site(Function, Site) |> do fn:group_by(Function), let Count = fn:count().

Decl way_count(Function, Way, Count)
  descr [doc("Count calls of Function come back by Way. Two calls in a row may share their other ways.")].
way_count(Function, Way, Count) :- call(Point, Way), invokes(Caller, Point, Function), live(Caller)
  |> do fn:group_by(Function, Way), let Count = fn:count().

Decl repeats(Function)
  descr [doc("Function may run more than once.")].
repeats(Function) :- called_from_outside(Function).
repeats(Function) :- starts(Function, /thread_setup).
repeats(Function) :- site_count(Function, Count), Count > 1.
repeats(Function) :- way_count(Function, _, Count), Count > 1.
repeats(Function) :- in_loop(Point, _), invokes(Caller, Point, Function), live(Caller).
repeats(Function) :- repeats(Caller), invokes(Caller, _, Function).

Decl many_threads(Function)
  descr [doc("Function may be run by any number of threads.")].
many_threads(Function) :- called_from_outside(Function).
many_threads(Function) :- starts(Function, /thread_setup).
many_threads(Function) :- fork(Point), leads(Point, _, Function, /live), repeats(Function).
many_threads(Function) :- many_threads(Caller), calls(Caller, _, Function).

Decl run_by(Function, Thread)
  descr [doc("Function is run by the one thread that starts at the function Thread.")].
run_by(Function, Function) :- root(Function), !many_threads(Function).
run_by(Function, Function) :- fork(Point), leads(Point, _, Function, /live), !many_threads(Function).
run_by(Function, Thread) :-
  run_by(Caller, Thread), calls(Caller, Point, Function), !calls_alone(Point, Function), !many_threads(Function).

Decl thread_range(Function, First, Last)
  descr [doc("First and Last are the lowest and the highest of the threads that run Function.")].
thread_range(Function, First, Last) :- run_by(Function, Thread)
  |> do fn:group_by(Function), let First = fn:min(Thread), let Last = fn:max(Thread).

Decl thread_of(Function, Thread)
  descr [doc("Thread is the only live thread that runs Function, or 0 if there may be several.")].
thread_of(Function, 0) :- many_threads(Function).
thread_of(Function, 0) :- thread_range(Function, First, Last), First != Last.
thread_of(Function, First) :- thread_range(Function, First, Last), First = Last.

Decl spare_threads(Function)
  descr [doc("Function is reached from unused code that forks, so more than one spare thread may run it.")].
spare_threads(Function) :- spare_root(Function), may_fork(Function).
spare_threads(Function) :- spare_threads(Caller), invokes(Caller, _, Function).
