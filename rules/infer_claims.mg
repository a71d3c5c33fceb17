# The strongest claims that each function could make; from the paths through it.
#
# Unlike its atomicity, a claim covers every way out at once. A concrete claim
# is preferred to a stronger one that is only abstract, and a function with no
# way out gets none, since any would be vacuous.

Decl own_outcome(Function, Semantics, Way, Atomicity)
  descr [doc("In Semantics, the named Function has a path of Atomicity that ends by Way.")].
own_outcome(Function, Semantics, Way, Atomicity) :-
  named(Function), own_view(Function, Semantics, View), outcome(Function, View, Way, Atomicity).

Decl would_break(Function, Semantics, Bound)
  descr [doc("In Semantics, Function would break a claim of Bound.")].
would_break(Function, Semantics, Bound) :- own_outcome(Function, Semantics, _, Atomicity), exceeds(Atomicity, Bound).

Decl would_keep(Function, Semantics, Bound)
  descr [doc("In Semantics, a claim of Bound on Function would be verified, and not for want of a way out.")].
would_keep(Function, Semantics, Bound) :-
  own_outcome(Function, /concrete, _, _), own_view(Function, Semantics, _),
  exceeds(/compound, Bound), !would_break(Function, Semantics, Bound).

Decl strongest_kept(Function, Semantics, Rank)
  descr [doc("Rank is that of the strongest such claim.")].
strongest_kept(Function, Semantics, Strongest) :- would_keep(Function, Semantics, Bound), rank(Bound, Rank)
  |> do fn:group_by(Function, Semantics), let Strongest = fn:min(Rank).

Decl inferred_claim(Function, Bound, Semantics)
  descr [doc("Bound is the strongest atomicity that Function could claim,",
             "by a /concrete or else by an /abstract proof.")].
inferred_claim(Function, Bound, /concrete) :- strongest_kept(Function, /concrete, Rank), rank(Bound, Rank).
inferred_claim(Function, Bound, /abstract) :-
  strongest_kept(Function, /abstract, Rank), !strongest_kept(Function, /concrete, _), rank(Bound, Rank).

Decl would_be_pure(Function, Semantics)
  descr [doc("In Semantics, a pure claim on Function would be verified, and not for want of a return.")].
would_be_pure(Function, Semantics) :-
  own_outcome(Function, /concrete, Way, _), returning(Way),
  own_view(Function, Semantics, View), !not_pure(Function, View, _).

Decl inferred_pure(Function, Semantics)
  descr [doc("Function could claim to be pure, by a /concrete or else by an /abstract proof.")].
inferred_pure(Function, /concrete) :- would_be_pure(Function, /concrete).
inferred_pure(Function, /abstract) :- would_be_pure(Function, /abstract), !would_be_pure(Function, /concrete).

Decl compound_function(Function)
  descr [doc("The named Function has a way out, and could claim no atomicity.")].
compound_function(Function) :- own_outcome(Function, /concrete, _, _), !inferred_claim(Function, _, _).

Decl coordinates(Function)
  descr [doc("Function, or a callee, takes or requires a lock, or makes an access that is no ordinary read or write.")].
coordinates(Function) :- lock_step(Point, _, _), point_in(Point, Function).
coordinates(Function) :- requires(Function, _).
coordinates(Function) :- touches(Point, _, _), !plain(Point), point_in(Point, Function).
coordinates(Caller) :- coordinates(Function), calls(Caller, _, Function).

Decl causal_hopeful(Function)
  descr [doc("The compound Function might be proved atomic by the causal search, if it claimed to be.")].
causal_hopeful(Function) :- technique(/causal), compound_function(Function), live(Function), !called_from_outside(_).

Decl unproved_scope(Scope)
  descr [doc("The function or block Scope has an atomic claim that is unproved.")].
unproved_scope(Scope) :- claim(Claim, /atomic, _), verdict(Claim, /unproved), scope_of(Claim, Scope).

Decl abstract_scope(Scope)
  descr [doc("The function or block Scope has an atomic claim whose proof is abstract.")].
abstract_scope(Scope) :- claim(Claim, /atomic, _), verdict(Claim, /abstract), scope_of(Claim, Scope).
