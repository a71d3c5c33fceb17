# What one part of a program tells the parts that call it, when each is judged
# alone; from its proofs. The getters and setters of stale_*.mg go with these.

Decl promises(Function, Property)
  descr [doc("Callers may trust Function to have Property.",
             "It rests on no abstract proof, and leaves locks as they were.")].
promises(Function, Atomicity) :-
  worst_rank(Function, /normal, /concrete, Rank), rank(Atomicity, Rank), /compound != Atomicity,
  !passes_on(Function, _, _), !requires(Function, _), !drops_in(Function, _).
promises(Function, /pure) :- promises(Function, _), !impure(Function, /concrete).

Decl written_while_shared(Location)
  descr [doc("Location, or what it holds, may be written while other threads run.")].
written_while_shared(Location) :- concurrent(_, Location, /write, _).
written_while_shared(Holder) :- concurrent(Point, _, /write, _), element_of(Point, Holder).
