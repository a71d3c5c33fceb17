# When two terms are surely the same value, and what a lock is called; from
# which locations stop changing.
#
# A lock is named by an Owner and a Slot: a.mu is (a, mu), l[i] is (i, l), the
# global m is (0, m), and any other value v, as its own lock, is (v, 0).

Decl naming(Term)
  descr [doc("Term may help to say which lock or which cell is meant.")].
naming(Term) :- lock_step(_, _, Term).
naming(Term) :- requires(_, Term).
naming(Term) :- guarded(_, Term).
naming(Term) :- place(_, _, Term, _).
naming(Term) :- place(_, _, _, Term).
naming(Term) :- argument(_, _, Term).
naming(Term) :- parameter(_, _, Term).

Decl naming_location(Location)
  descr [doc("What Location holds is used as a lock, an object or an index.")].
naming_location(Location) :- lock_step(_, _, Term), taken_from(Term, Location).
naming_location(Location) :- place(_, _, Term, _), taken_from(Term, Location).
naming_location(Location) :- place(_, _, _, Term), taken_from(Term, Location).

Decl settles(Point, Location, How)
  descr [doc("Point writes Location before it is shared:",
             "in a /fresh object, or, perhaps in a callee, while the thread is /alone.")].
settles(Point, Location, /fresh) :-
  allocates(Birth), result(Birth, Object), through(Point, Object),
  touches(Point, Location, /write), !escaped(Object, Point).
settles(Point, Location, /alone) :-
  busy(_), always_alone(Point), touches(Point, Location, /write), naming_location(Location).
settles(Point, Location, /alone) :-
  settles(Inner, Location, /alone), point_in(Inner, Function), calls(_, Point, Function).

Decl reassigned(Location)
  descr [doc("Location may change once it is shared, or is another cell in each thread.")].
reassigned(Location) :- touches(Point, Location, /write), !settles(Point, Location, _).
reassigned(Location) :- location(Location, /thread_local).

Decl last_settled(Function, Location, Point)
  descr [doc("Point is the last point of Function that settles Location.")].
last_settled(Function, Location, Last) :- settles(Point, Location, _), point_in(Point, Function)
  |> do fn:group_by(Function, Location), let Last = fn:max(Point).

Decl settled_in_loop(Function, Location)
  descr [doc("Function settles Location in a loop.")].
settled_in_loop(Function, Location) :- settles(Point, Location, _), in_loop(Point, _), point_in(Point, Function).

Decl early_load(Term)
  descr [doc("Term is read from a location that its function may yet settle.")].
early_load(Term) :-
  last_settled(Function, Location, Last), touches(Point, Location, _),
  point_in(Point, Function), Point <= Last, result(Point, Term).
early_load(Term) :-
  settled_in_loop(Function, Location), touches(Point, Location, _),
  point_in(Point, Function), in_loop(Point, _), result(Point, Term).

Decl steady(Term, Place)
  descr [doc("Term is read from Place, which gives the same value every time.")].
steady(Term, Place) :-
  loads(Term, Place), naming(Term), place(Place, Location, _, _), !reassigned(Location), !early_load(Term).

Decl rooted(Term, Root)
  descr [doc("Term is reached by steady reads from the term Root, or from a global if that is 0.")].
rooted(Term, Object) :- steady(Term, Place), place(Place, _, Object, _), !steady(Object, _).
rooted(Term, Root) :- rooted(Object, Root), place(Place, _, Object, _), steady(Term, Place).

Decl spelled(Term, Root, Spelling)
  descr [doc("Term is reached from Root by the steady reads of the place Spelling.")].
spelled(Term, Root, Place) :- rooted(Term, Root), steady(Term, Place), !spelling(Place, _).
spelled(Term, Root, First) :- rooted(Term, Root), steady(Term, Place), spelling(Place, First).

Decl first_spelled(Root, Spelling, Term)
  descr [doc("Term is the first of the terms that are reached from Root by Spelling.")].
first_spelled(Root, Spelling, First) :- spelled(Term, Root, Spelling)
  |> do fn:group_by(Root, Spelling), let First = fn:min(Term).

Decl steady_name(Term, Name)
  descr [doc("Name stands for all the steady terms that are the same value as Term.")].
steady_name(Term, Name) :- spelled(Term, Root, Spelling), first_spelled(Root, Spelling, Name).

Decl absolute(Term)
  descr [doc("Term is the same value in every function and every thread, or is 0.")].
absolute(0).
absolute(Term) :- literal(Term, _).
absolute(Term) :- absolute(Object), place(Place, _, Object, Index), absolute(Index), steady(Term, Place).

Decl lock_parameter(Term)
  descr [doc("The parameter Term is a lock, or picks one.")].
lock_parameter(Term) :- lock_step(_, _, Term), parameter(_, _, Term).
lock_parameter(Term) :- lock_step(_, _, Lock), loads(Lock, Place), place(Place, _, Term, _), parameter(_, _, Term).
lock_parameter(Term) :- lock_step(_, _, Lock), loads(Lock, Place), place(Place, _, _, Term), parameter(_, _, Term).
lock_parameter(Term) :- lock_parameter(Parameter), passes(_, _, Term, Parameter), parameter(_, _, Term).

Decl receives(Parameter, Name)
  descr [doc("Parameter may be the absolute value Name, or some other value if that is 0.")].
receives(Parameter, 0) :- lock_parameter(Parameter), parameter(Function, _, Parameter), site(Function, /root).
receives(Parameter, 0) :-
  lock_parameter(Parameter), passes(_, _, Argument, Parameter), !absolute(Argument), !lock_parameter(Argument).
receives(Parameter, Argument) :- lock_parameter(Parameter), passes(_, _, Argument, Parameter), literal(Argument, _).
receives(Parameter, Name) :-
  lock_parameter(Parameter), passes(_, _, Argument, Parameter), absolute(Argument), steady_name(Argument, Name).
receives(Parameter, Name) :- receives(Argument, Name), passes(_, _, Argument, Parameter), lock_parameter(Parameter).

Decl received_range(Parameter, First, Last)
  descr [doc("First and Last are the lowest and the highest name that Parameter receives.")].
received_range(Parameter, First, Last) :- receives(Parameter, Name)
  |> do fn:group_by(Parameter), let First = fn:min(Name), let Last = fn:max(Name).

Decl always(Parameter, Name)
  descr [doc("Every caller gives Parameter the absolute value Name.")].
always(Parameter, First) :- received_range(Parameter, First, Last), First = Last, First != 0.

Decl name(Term, Name)
  descr [doc("Terms with one Name are the same value.")].
name(Term, Name) :- steady_name(Term, Name).
name(Term, Name) :- always(Term, Name).
name(Term, Term) :- naming(Term), !steady(Term, _), !always(Term, _).

Decl made_again(Location)
  descr [doc("The declaration of the local Location may run more than once.")].
made_again(Location) :- declared_at(Location, Point), point_in(Point, Function), repeats(Function).
made_again(Location) :- declared_at(Location, Point), point_in(Point, Function), runs(Function, /spare).
made_again(Location) :- declared_at(Location, Point), in_loop(Point, _).
made_again(Location) :-
  declared_at(Location, Point), through(Point, Frame), declared_at(Location, Other), !through(Other, Frame).

Decl declared_at(Location, Point)
  descr [doc("Point makes a cell of the local Location.")].
declared_at(Location, Point) :-
  location(Location, /local), place(Place, Location, _, _), access(Point, /initialise, Place).

Decl one_cell(Location)
  descr [doc("The local Location is made once, so it is as good as a global.")].
one_cell(Location) :- declared_at(Location, _), !made_again(Location).

Decl slot(Term, Owner, Slot)
  descr [doc("Term is what the steady location Slot holds for the object or index Owner.")].
slot(Term, Owner, Slot) :- steady(Term, Place), place(Place, Slot, Object, 0), !one_cell(Slot), name(Object, Owner).
slot(Term, 0, Slot) :- one_cell(Slot), place(Place, Slot, _, 0), steady(Term, Place).
slot(Term, Owner, Slot) :- steady(Term, Place), place(Place, Slot, 0, Index), Index != 0, name(Index, Owner).

Decl lock_name(Term, Owner, Slot)
  descr [doc("As a lock, Term is called (Owner, Slot).")].
lock_name(Term, Owner, Slot) :- name(Term, Name), slot(Name, Owner, Slot).
lock_name(Term, Name, 0) :- name(Term, Name), Name != 0, !slot(Name, _, _).

Decl lock_class(Slot, Class)
  descr [doc("Class is Slot if its locks are found nowhere else, and 0 if they may be any.")].
lock_class(0, 0).
lock_class(Slot, Slot) :- own_lock(Slot), !touches(_, Slot, /write).
lock_class(Slot, 0) :- own_lock(Slot), touches(_, Slot, /write).
lock_class(Slot, 0) :- slot(_, _, Slot), !own_lock(Slot).

Decl classes_meet(Class, Other)
  descr [doc("A lock of Class may be a lock of Other.")].
classes_meet(Class, Class) :- lock_class(_, Class).
classes_meet(Class, 0) :- lock_class(_, Class).
classes_meet(0, Class) :- lock_class(_, Class).
