# Which successful SCs, and CASes on versioned locations, are left movers; from
# who may read their location just before them.
#
# No write can come just before one, or it would have failed. Wang and Stoller's
# Theorem 5.3 stops there, but a read can, and then the two do not commute. A
# read is harmless if it is itself in a window that commits, since two such
# windows never overlap, or if it saw a final value.

Decl committed(Location)
  descr [doc("Some step commits a window on Location.")].
committed(Location) :- technique(/windows), commits(Point, _), touches(Point, Location, _).

Decl onlooker(Read, Location, Thread)
  descr [doc("Read is a read of the committed Location that counts, by Thread, or by several if that is 0.")].
onlooker(Read, Location, Thread) :-
  committed(Location), rival(Location, /live, /read, Read, Thread, _), !access(Read, /broken_link, _).

Decl unsealed(Point, Read)
  descr [doc("Point counts, and may come after the onlooker Read with nothing since to show it harmless.")].
unsealed(Read, Read) :- onlooker(Read, _, _).
unsealed(Next, Read) :- unsealed_edge(Read, _, Next), in_reach(Next, Read).

Decl unsealed_edge(Read, Point, Next)
  descr [doc("The edge from the unsealed Point to Next does not show Read harmless either.")].
unsealed_edge(Read, Point, Next) :-
  unsealed(Point, Read), edge(Point, Next), !dropped(Next), cell(Read, Cell),
  !commits(Next, Cell), !finds(Point, Next, Read, /final).

Decl in_reach(Point, Read)
  descr [doc("At Point, which comes after the onlooker Read, that may yet be shown harmless.")].
in_reach(Next, Read) :- may_seal(Read, Next), cell(Read, Cell), link_live(Next, Cell).
in_reach(Next, Read) :- may_seal(Read, Next), before_proof(Next, Read).

Decl may_seal(Read, Point)
  descr [doc("Point, which comes after the onlooker Read, does not cut it off from a later proof.")].
may_seal(Read, Next) :-
  unsealed_edge(Read, _, Next), touches(Read, Location, _), !interrupts(Next, Location),
  !restarts(Next, Read), !may_halt(Next), !may_not_return(Next).

Decl exposed(Read)
  descr [doc("The onlooker Read may come just before another thread's commit.")].
exposed(Read) :- unsealed_edge(Read, _, Next), !in_reach(Next, Read).
exposed(Read) :- onlooker(Read, _, _), !hopeful(Read, _, _).

Decl watcher(Location, Thread)
  descr [doc("Thread, or one of several if that is 0, has an exposed read of Location.")].
watcher(Location, Thread) :- exposed(Read), onlooker(Read, Location, Thread).

Decl watched_commit(Point, Run)
  descr [doc("In Run, another thread has an exposed read of the location that Point commits.")].
watched_commit(Point, /live) :- watcher(Location, 0), concurrent(Point, Location, /write, _).
watched_commit(Point, /live) :- watcher(Location, Thread), concurrent(Point, Location, /write, Other), Thread != Other.
watched_commit(Point, /spare) :- watcher(Location, _), contender(Point, /spare, Location, /write, _).
watched_commit(Point, /spare) :-
  committed(Location), rival(Location, /spare, /read, _, _, /spare), contender(Point, /spare, Location, /write, _).

Decl unseen_commit(Point, Run, Reason)
  descr [doc("In Run, no read can come just before the commit at Point:",
             "there is /no_reader, or the /readers_go_first.")].
unseen_commit(Point, Run, /no_reader) :-
  technique(/windows), commits(Point, _), question(Run, Run), !watched_commit(Point, Run).
unseen_commit(Point, /live, /readers_go_first) :-
  watched_commit(Point, /live), commits(Point, _), touches(Point, Location, _), may_advance(Location, Field),
  !hasty(Point, Field), passed_over(Point, _, Field), !rude_watcher(Location, Field).
