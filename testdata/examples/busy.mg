# How many steps touch each variable?
accesses(Location, Count) :-
  access(Point, _, Place), place(Place, Location, _, _)
  |> do fn:group_by(Location), let Count = fn:count().
