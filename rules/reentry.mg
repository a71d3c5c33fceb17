# Which monitors are entered on a lock that the thread holds already; from the
# locks taken, required and offered.
#
# A function is judged for an Entry: /plain, with only what it requires held,
# or /holding, with every lock held that some caller has and that it re-enters,
# and with the lock that it waits on first, if any, only just taken.

Decl reenters(Function, Owner, Slot)
  descr [doc("Function, or a callee, has a monitor on (Owner, Slot), which some caller may hold.")].
reenters(Function, Owner, Slot) :-
  technique(/reentry), operates(Point, /enter, Owner, Slot), point_in(Point, Function),
  offered(Function, Owner, Slot, _).
reenters(Caller, CallerOwner, CallerSlot) :-
  reenters(Function, Owner, Slot), hands(Point, CallerOwner, CallerSlot, Function, Owner, Slot),
  !has_taken(Point, CallerOwner, CallerSlot), point_in(Point, Caller).

Decl not_always_given(Function, Owner, Slot)
  descr [doc("Function may be entered without the lock (Owner, Slot) that it requires.")].
not_always_given(Function, Owner, Slot) :-
  required(Function, Owner, Slot), runs(Function, Run), !entered_with(Function, Run, Owner, Slot).

Decl assumed(Function, Entry, Owner, Slot)
  descr [doc("Judged for Entry, Function begins holding (Owner, Slot).")].
assumed(Function, /holding, Owner, Slot) :- reenters(Function, Owner, Slot).
assumed(Function, /plain, Owner, Slot) :-
  reenters(Function, Owner, Slot), required(Function, Owner, Slot), !not_always_given(Function, Owner, Slot).

Decl has_entry(Function, Entry)
  descr [doc("Function can be judged for Entry.")].
has_entry(Function, /plain) :- entry(Function, _).
has_entry(Function, /holding) :- reenters(Function, _, _).
has_entry(Function, /holding) :- loud_caller(Function, _, _).

Decl may_reenter(Point)
  descr [doc("Point enters a monitor, or calls a function that re-enters one.")].
may_reenter(Point) :- technique(/reentry), lock_step(Point, /enter, _).
may_reenter(Point) :- reenters(Function, _, _), calls(_, Point, Function).

Decl holds_already(Point, Entry, Owner, Slot)
  descr [doc("Judged for Entry, the thread surely holds (Owner, Slot) at Point.")].
holds_already(Point, Entry, Owner, Slot) :-
  may_reenter(Point), has_taken(Point, Owner, Slot), point_in(Point, Function), has_entry(Function, Entry).
holds_already(Point, Entry, Owner, Slot) :-
  assumed(Function, Entry, Owner, Slot), point_in(Point, Function), may_reenter(Point), !forfeited(Point, Owner, Slot).

Decl enters_again(Point, Entry)
  descr [doc("Judged for Entry, Point enters a monitor whose lock is held.")].
enters_again(Point, Entry) :- holds_already(Point, Entry, Owner, Slot), operates(Point, /enter, Owner, Slot).

Decl may_take(Monitor, Entry)
  descr [doc("Judged for Entry, Monitor is re-entered on some paths and may take its lock on others.")].
may_take(Monitor, Entry) :-
  enters_again(Point, Entry), monitor(Point, Monitor), acquires(Other, _, _, Monitor), !enters_again(Other, Entry).

Decl reentrant(Point, Entry)
  descr [doc("Judged for Entry, the enter or exit at Point does nothing.")].
reentrant(Point, Entry) :- enters_again(Point, Entry).
reentrant(Point, Entry) :-
  enters_again(Enter, Entry), monitor(Enter, Monitor), !may_take(Monitor, Entry),
  !disturbed(Monitor), leaves_monitor(Point, Monitor).

Decl gives(Point, Entry, Function, Owner, Slot)
  descr [doc("Judged for Entry, the call at Point holds what Function calls (Owner, Slot).")].
gives(Point, Entry, Function, Owner, Slot) :-
  holds_already(Point, Entry, CallerOwner, CallerSlot), hands(Point, CallerOwner, CallerSlot, Function, Owner, Slot).

Decl may_favour(Point, Entry, Function)
  descr [doc("Judged for Entry, the call at Point may give Function what its /holding entry assumes.")].
may_favour(Point, Entry, Function) :- gives(Point, Entry, Function, Owner, Slot), reenters(Function, Owner, Slot).
may_favour(Point, Entry, Function) :-
  loud_caller(Function, _, _), calls(Caller, Point, Function), has_entry(Caller, Entry).

Decl falls_short(Point, Entry, Function)
  descr [doc("Judged for Entry, the call at Point lacks something that the /holding entry of Function assumes.")].
falls_short(Point, Entry, Function) :-
  may_favour(Point, Entry, Function), reenters(Function, Owner, Slot), !gives(Point, Entry, Function, Owner, Slot).
falls_short(Point, Entry, Function) :-
  may_favour(Point, Entry, Function), loud_caller(Function, _, _), loud(Point, _, _).
falls_short(Point, /plain, Function) :-
  may_favour(Point, /plain, Function), loud_caller(Function, _, _),
  relies_on_caller(Point, Caller), loud_caller(Caller, _, _).

Decl calls_holding(Point, Entry, Function)
  descr [doc("Judged for Entry, the call at Point uses the /holding entry of Function.")].
calls_holding(Point, Entry, Function) :- may_favour(Point, Entry, Function), !falls_short(Point, Entry, Function).
