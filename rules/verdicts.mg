# The verdict on each claim and the atomicity of each function, from the paths
# through them.

Decl scope_of(Claim, Scope)
  descr [doc("Claim is about the function or block Scope.")].
scope_of(Claim, Claim) :- claim(Claim, _, _), begins(_, Claim).
scope_of(Claim, Claim) :- block(Claim).
scope_of(Claim, Function) :- claim(Claim, _, Function), !block(Claim), !begins(_, Claim).

Decl claim_view(Claim, Semantics, View)
  descr [doc("Claim is judged in Semantics under View.")].
claim_view(Claim, Semantics, View) :-
  scope_of(Claim, Scope), begins(Start, Scope), point_in(Start, Function), own_view(Function, Semantics, View).
claim_view(Claim, /concrete, /concrete) :- block(Claim), !begins(_, Claim).

Decl fails(Claim, Semantics)
  descr [doc("In Semantics, Claim has a path that is less than it claims.")].
fails(Claim, Semantics) :-
  claim_view(Claim, Semantics, View), scope_of(Claim, Scope),
  outcome(Scope, View, _, Atomicity), claim(Claim, Bound, _), exceeds(Atomicity, Bound).
fails(Claim, Semantics) :-
  claim(Claim, /pure, _), claim_view(Claim, Semantics, View), scope_of(Claim, Scope), not_pure(Scope, View, _).

Decl reduces(Claim, Semantics)
  descr [doc("Reduction proves Claim in Semantics.")].
reduces(Claim, Semantics) :- claim_view(Claim, Semantics, _), !fails(Claim, Semantics).

Decl proved(Claim, Semantics)
  descr [doc("Some method proves Claim in Semantics.")].
proved(Claim, Semantics) :- reduces(Claim, Semantics).

Decl verdict(Claim, Verdict)
  descr [doc("Claim is verified by a /concrete or only by an /abstract proof, or is /unproved.")].
verdict(Claim, /concrete) :- proved(Claim, /concrete).
verdict(Claim, /abstract) :- proved(Claim, /abstract), !proved(Claim, /concrete).
verdict(Claim, /unproved) :- fails(Claim, /concrete), !proved(Claim, _).
verdict(Claim, /unproved) :- claim(Claim, _, _), !claim_view(Claim, _, _), !proved(Claim, _).

Decl ending(Way, Ending)
  descr [doc("Way is a /normal or an /abrupt ending of a function.")].
ending(Way, /normal) :- returning(Way).
ending(/abrupt, /abrupt).

Decl attains(Function, Ending, Semantics, Rank)
  descr [doc("In Semantics, the named Function is no better than the atomicity of Rank on the way to Ending.")].
attains(Function, Ending, Semantics, Rank) :-
  named(Function), own_view(Function, Semantics, View),
  outcome(Function, View, Way, Atomicity), ending(Way, Ending), rank(Atomicity, Rank).
attains(Function, Ending, Semantics, Rank) :-
  rank(/left_mover, Left), rank(/right_mover, Right), rank(/atomic, Rank),
  attains(Function, Ending, Semantics, Left), attains(Function, Ending, Semantics, Right).

Decl worst_rank(Function, Ending, Semantics, Rank)
  descr [doc("Rank is that of the join of the paths of Function to Ending, in Semantics.")].
worst_rank(Function, Ending, Semantics, Worst) :- attains(Function, Ending, Semantics, Rank)
  |> do fn:group_by(Function, Ending, Semantics), let Worst = fn:max(Rank).

Decl best_rank(Function, Ending, Rank)
  descr [doc("Rank is the better of those that the two semantics give.")].
best_rank(Function, Ending, Best) :-
  worst_rank(Function, Ending, _, Rank)
  |> do fn:group_by(Function, Ending), let Best = fn:min(Rank).

Decl atomicity(Function, Atomicity)
  descr [doc("The named Function has Atomicity on the paths that return, with only what it requires held.")].
atomicity(Function, Atomicity) :- best_rank(Function, /normal, Rank), rank(Atomicity, Rank).
atomicity(Function, /bottom) :- named(Function), !best_rank(Function, /normal, _).

Decl abrupt_atomicity(Function, Atomicity)
  descr [doc("The named Function has Atomicity on the paths that leave it by a break.")].
abrupt_atomicity(Function, Atomicity) :- best_rank(Function, /abrupt, Rank), rank(Atomicity, Rank).
abrupt_atomicity(Function, /bottom) :- named(Function), !best_rank(Function, /abrupt, _).

Decl pure_function(Function)
  descr [doc("A pure claim on the named Function would be verified.")].
pure_function(Function) :- named(Function), own_view(Function, _, View), !not_pure(Function, View, _).
