# Which rivals an unsettled access must be tried against; from their locks and
# parts. This only saves work.
#
# A rival that has every guard and part of another is apart from all that the
# other is, so the other stands for it. Rivals on other parts are left out too.

Decl candidate(Location, Question, Mode, Rival, Thread, Run)
  descr [doc("Rival is a rival of some unsettled access.")].
candidate(Location, Question, Mode, Rival, Thread, Run) :-
  unsettled(_, Question, Location, Mode, _), rival(Location, Question, Mode, Rival, Thread, Run).

Decl trait(Rival, Run, Trait)
  descr [doc("Trait is a key or a part that the candidate Rival has in Run, or is 0.")].
trait(Rival, Run, 0) :- candidate(_, _, _, Rival, _, Run).
trait(Rival, Run, Key) :- trait(Rival, Run, 0), guard(Rival, Run, Key, _).
trait(Rival, Run, Part) :- trait(Rival, Run, 0), part(Rival, _, Part).

Decl trait_sum(Rival, Run, Sum)
  descr [doc("The traits of Rival add up to Sum. Rivals with one Sum are likely to be alike.")].
trait_sum(Rival, Run, Sum) :- trait(Rival, Run, Trait) |> do fn:group_by(Rival, Run), let Sum = fn:sum(Trait).

Decl first_alike(Location, Question, Mode, Thread, Run, Sum, First)
  descr [doc("First is the first of the candidates that agree in the other columns.")].
first_alike(Location, Question, Mode, Thread, Run, Sum, First) :-
  candidate(Location, Question, Mode, Rival, Thread, Run), trait_sum(Rival, Run, Sum)
  |> do fn:group_by(Location, Question, Mode, Thread, Run, Sum), let First = fn:min(Rival).

Decl resembles(Rival, Run, First)
  descr [doc("In Run, the candidate First is likely to stand for Rival.")].
resembles(Rival, Run, First) :-
  candidate(Location, Question, Mode, Rival, Thread, Run), trait_sum(Rival, Run, Sum),
  first_alike(Location, Question, Mode, Thread, Run, Sum, First).

Decl stands_for_itself(Rival, Run)
  descr [doc("In Run, Rival is the first of those that it resembles, or lacks a guard or a part that the first has.")].
stands_for_itself(Rival, Run) :- resembles(Rival, Run, Rival).
stands_for_itself(Rival, Run) :-
  resembles(Rival, Run, First), guard(First, Run, Key, Hold), !guard(Rival, Run, Key, Hold).
stands_for_itself(Rival, Run) :- resembles(Rival, Run, First), part(First, Axis, Part), !part(Rival, Axis, Part).

Decl region(Point, Axis, Part)
  descr [doc("The unsettled Point has Part on Axis; or Axis is /none and Part is 0.")].
region(Point, /object, Part) :- unsettled(Point, _, _, _, _), part(Point, /object, Part).
region(Point, Axis, Part) :- unsettled(Point, _, _, _, _), !part(Point, /object, _), part(Point, Axis, Part).
region(Point, /none, 0) :- unsettled(Point, _, _, _, _), !part(Point, _, _).

Decl region_axis(Location, Axis)
  descr [doc("Some unsettled access to Location has its region on Axis.")].
region_axis(Location, Axis) :- unsettled(Point, _, Location, _, _), region(Point, Axis, _).

Decl rival_in(Location, Part, Axis, Question, Mode, Rival, Thread, Run)
  descr [doc("The candidate Rival stands for itself, and has Part on Axis, or none if Part is /any.")].
rival_in(Location, Part, Axis, Question, Mode, Rival, Thread, Run) :-
  stands_for_itself(Rival, Run), candidate(Location, Question, Mode, Rival, Thread, Run), part(Rival, Axis, Part).
rival_in(Location, /any, Axis, Question, Mode, Rival, Thread, Run) :-
  stands_for_itself(Rival, Run), candidate(Location, Question, Mode, Rival, Thread, Run),
  region_axis(Location, Axis), !part(Rival, Axis, _).

Decl near(Point, Question, Thread, Rival, Other, Run)
  descr [doc("The unsettled Point, by Thread, may be in the region of Rival,",
             "which stands for itself and is made by Other in Run.")].
near(Point, Question, Thread, Rival, Other, Run) :-
  unsettled(Point, Question, Location, Mode, Thread), region(Point, Axis, Part),
  rival_in(Location, Part, Axis, Question, Mode, Rival, Other, Run).
near(Point, Question, Thread, Rival, Other, Run) :-
  unsettled(Point, Question, Location, Mode, Thread), region(Point, Axis, _),
  rival_in(Location, /any, Axis, Question, Mode, Rival, Other, Run).
