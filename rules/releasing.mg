# The locks that a function surely holds by its own doing: those that it may
# hold, less those that some path lacks.
#
# A lock that was acquired while another was held differs from it, so freeing
# the one leaves the other. Any other release may free an alias.

Decl may_inherit(Point, Owner, Slot)
  descr [doc("On some path to Point, the hold on (Owner, Slot) is still the caller's, if there is one.")].
may_inherit(Point, Owner, Slot) :- may_free(Function, Owner, Slot), entry(Function, Point).
may_inherit(Next, Owner, Slot) :-
  may_inherit(Point, Owner, Slot), !takes_over(Point, Owner, Slot), edge(Point, Next),
  may_hold(Next, Owner, Slot, /inherited).

Decl takes_over(Point, Owner, Slot)
  descr [doc("After Point, any hold on (Owner, Slot) that is sure is one that Point acquired.")].
takes_over(Point, Owner, Slot) :- takes(Point, Owner, Slot, /exclusive), !may_spare(Point, Owner, Slot).

Decl unsure_release(Point, Slot)
  descr [doc("Point frees a lock of Slot that its function has not surely acquired under that name,",
             "nor tracks as its caller's.")].
unsure_release(Point, Slot) :- frees(Point, Owner, Slot), !may_hold(Point, Owner, Slot, _).
unsure_release(Point, Slot) :- frees(Point, Owner, Slot), may_lack(Point, Owner, Slot).
unsure_release(Point, Slot) :- frees(Point, Owner, Slot), may_hold(Point, Owner, Slot, Monitor), monitor(_, Monitor).
unsure_release(Point, Slot) :- disturbed(Monitor), leaves_monitor(Point, Monitor), operates(Point, _, _, Slot).

Decl drops(Point, Class)
  descr [doc("Point may free any lock of Class, the callers' too.",
             "The class /client stands for all that outside code may free.")].
drops(Point, Class) :- unsure_release(Point, Slot), lock_class(Slot, Class).
drops(Point, Class) :- drops_in(Function, Class), calls(_, Point, Function).
drops(Point, /client) :- client_drops(_), calls_back(Point).
drops(Point, Class) :-
  unbalanced(Function, Class), may_be(Term, Function), argument(Point, _, Term), leaves_program(Point).
drops(Point, Class) :-
  convention(/locks_change_hands), unbalanced(Function, Class), target(Point, Function), fork(Point).
drops(Point, Class) :- unwinds(Point), point_in(Point, Caller), calls(Caller, _, Function), lapses_in(Function, Class).

Decl drops_in(Function, Class)
  descr [doc("A call of Function may free any lock of Class.")].
drops_in(Function, Class) :- drops(Point, Class), point_in(Point, Function).

Decl unbalanced(Function, Class)
  descr [doc("Function may free a lock of Class that it did not take.")].
unbalanced(Function, Class) :- drops_in(Function, Class), /client != Class.
unbalanced(Function, Class) :- may_free(Function, _, Slot), lock_class(Slot, Class).

Decl may_panic(Point, Owner, Slot)
  descr [doc("A panic may start at Point, in a function that may free its caller's hold on (Owner, Slot).")].
may_panic(Point, Owner, Slot) :- may_free(Function, Owner, Slot), point_in(Point, Function), asserts(Point).
may_panic(Point, Owner, Slot) :- may_free(Function, Owner, Slot), point_in(Point, Function), call(Point, _).

Decl lapses_in(Function, Class)
  descr [doc("A call of Function may panic after it has freed its caller's lock of Class.")].
lapses_in(Function, Class) :-
  may_panic(Point, Owner, Slot), !may_hold(Point, Owner, Slot, _), point_in(Point, Function), lock_class(Slot, Class).
lapses_in(Function, Class) :-
  may_panic(Point, Owner, Slot), may_lack(Point, Owner, Slot), point_in(Point, Function), lock_class(Slot, Class).
lapses_in(Function, Class) :- drops_in(Function, Class).
lapses_in(Caller, Class) :- lapses_in(Function, Class), calls(Caller, _, Function).

Decl client_drops(Class)
  descr [doc("Outside code may free a lock of Class by calling the program.")].
client_drops(Class) :- unbalanced(Function, Class), called_from_outside(Function).

Decl drop_reaches(Class, Other)
  descr [doc("A drop of Class may free a lock of the class Other.")].
drop_reaches(Class, Other) :- classes_meet(Class, Other).
drop_reaches(/client, Other) :- client_drops(Class), classes_meet(Class, Other).

Decl frees_inherited(Point, Owner, Slot)
  descr [doc("Point may free the caller's hold on (Owner, Slot).")].
frees_inherited(Point, Owner, Slot) :- frees(Point, Owner, Slot), may_inherit(Point, Owner, Slot).

Decl other_lock(Point, Owner, Slot, OtherOwner, OtherSlot)
  descr [doc("Point frees (Owner, Slot) while a lock of another name may be held, which may be the same.")].
other_lock(Point, Owner, Slot, OtherOwner, OtherSlot) :-
  alias_held(Point, Owner, Slot, OtherOwner, OtherSlot), Owner != OtherOwner.
other_lock(Point, Owner, Slot, OtherOwner, OtherSlot) :-
  alias_held(Point, Owner, Slot, OtherOwner, OtherSlot), Slot != OtherSlot.

Decl alias_held(Point, Owner, Slot, OtherOwner, OtherSlot)
  descr [doc("Point frees (Owner, Slot), which may be the lock (OtherOwner, OtherSlot) that may be held.")].
alias_held(Point, Owner, Slot, OtherOwner, OtherSlot) :-
  frees(Point, Owner, Slot), may_hold(Point, OtherOwner, OtherSlot, _),
  lock_class(Slot, Class), lock_class(OtherSlot, OtherClass), classes_meet(Class, OtherClass).

Decl shaken(Point, Owner, Slot)
  descr [doc("Point may free (Owner, Slot) under another name, or make that name mean another lock.")].
shaken(Point, Owner, Slot) :-
  drops(Point, Class), may_hold(Point, Owner, Slot, _), lock_class(Slot, Other), drop_reaches(Class, Other).
shaken(Point, Owner, Slot) :-
  frees_inherited(Point, FreedOwner, FreedSlot), other_lock(Point, FreedOwner, FreedSlot, Owner, Slot).
# A monitor that is entered while an alias is held takes nothing of its own.
shaken(Point, Owner, Slot) :-
  other_lock(Point, FreedOwner, FreedSlot, Owner, Slot), may_hold(Point, Owner, Slot, Monitor),
  acquires(Enter, _, _, Monitor), monitor(Enter, Monitor), may_hold(Enter, FreedOwner, FreedSlot, _).
shaken(Point, Owner, Slot) :- settles(Point, Slot, _), may_hold(Point, Owner, Slot, _).
shaken(Point, Owner, Slot) :-
  settles(Point, Location, /alone), !reassigned(Location), may_hold(Point, Owner, Slot, _), Owner != 0.

Decl disturbed(Monitor)
  descr [doc("The body of Monitor may free its lock, so its end may free any alias.")].
disturbed(Monitor) :- shaken(Point, Owner, Slot), may_hold(Point, Owner, Slot, Monitor), monitor(_, Monitor).
disturbed(Monitor) :- frees(Point, Owner, Slot), may_hold(Point, Owner, Slot, Monitor), monitor(_, Monitor).

Decl passes_on(Function, Owner, Slot)
  descr [doc("Function may take (Owner, Slot) for its caller, or free it.")].
passes_on(Function, Owner, Slot) :- ends_holding(Function, _, Owner, Slot, _).
passes_on(Function, Owner, Slot) :- may_free(Function, Owner, Slot).

Decl ends_without(Function, Way, Owner, Slot)
  descr [doc("Function, which may take or free (Owner, Slot), may end by Way not holding it.")].
ends_without(Function, Way, Owner, Slot) :-
  passes_on(Function, Owner, Slot), exit(Function, Point, Way), !may_hold(Point, Owner, Slot, _).
ends_without(Function, Way, Owner, Slot) :- may_lack(Point, Owner, Slot), exit(Function, Point, Way).

Decl loses(Point, Owner, Slot)
  descr [doc("(Owner, Slot) may not be held after Point.")].
loses(Point, Owner, Slot) :- releases(Point, Owner, Slot).
loses(Point, Owner, Slot) :- shaken(Point, Owner, Slot).
loses(Point, Owner, Slot) :- may_lack(Point, Owner, Slot), !takes(Point, Owner, Slot, _).
loses(Point, Owner, Slot) :-
  leaves_monitor(Point, Monitor), may_hold(Point, Owner, Slot, Monitor),
  acquires(Enter, _, _, Monitor), !may_hold(Enter, Owner, Slot, _).
loses(Point, Owner, Slot) :-
  may_lack(Enter, Owner, Slot), acquires(Enter, _, _, Monitor), leaves_monitor(Point, Monitor).
loses(Point, Owner, Slot) :-
  ends_without(Function, ExitWay, Owner, Slot), absolute(Owner),
  calls(_, Point, Function), call(Point, Way), agrees(Way, ExitWay).
loses(Point, Owner, Slot) :-
  ends_without(_, ExitWay, Parameter, Inner),
  renames(Point, Parameter, Inner, Owner, Slot), call(Point, Way), agrees(Way, ExitWay).
loses(Point, Owner, Slot) :- may_spare(Point, Owner, Slot), may_lack(Point, Owner, Slot).
loses(Point, Owner, Slot) :- may_spare(Point, Owner, Slot), !may_hold(Point, Owner, Slot, _).
loses(Point, Owner, Slot) :- ambiguous(Point), takes(Point, Owner, Slot, _).

Decl may_lack(Point, Owner, Slot)
  descr [doc("Some paths to Point hold (Owner, Slot) and some may not.")].
may_lack(Next, Owner, Slot) :- loses(Point, Owner, Slot), edge(Point, Next), may_hold(Next, Owner, Slot, _).
may_lack(Next, Owner, Slot) :-
  may_hold(Next, Owner, Slot, _), edge(Point, Next), !may_hold(Point, Owner, Slot, _), !takes(Point, Owner, Slot, _).

Decl has_taken(Point, Owner, Slot)
  descr [doc("On every path to Point, its function has taken (Owner, Slot) and holds it still.")].
has_taken(Point, Owner, Slot) :-
  may_hold(Point, Owner, Slot, _), !may_lack(Point, Owner, Slot), !may_inherit(Point, Owner, Slot).
