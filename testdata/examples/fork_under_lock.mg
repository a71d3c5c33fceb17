custom_finding(/fork_under_lock, Point, "a thread is started while a lock is held") :-
  fork(Point), may_hold(Point, _, _, _).
