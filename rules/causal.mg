# Causal atomicity (Farzan and Madhusudan; Lerner and Grossman): a second way to
# prove an atomic claim of a closed program, from the outcome of a search.
#
# A block is causally atomic if no event of another thread is causally after one
# of its events and before another. That is reachability over the states of the
# whole program, which rules cannot number. So the first three relations tell a
# search what to try and what it may assume, and the rules are then evaluated
# again with its causal_outcome facts.

Decl causal_candidate(Claim)
  descr [doc("Reduction does not prove the atomic Claim, so the causal search should try it.")].
causal_candidate(Claim) :- technique(/causal), claim(Claim, /atomic, _), !reduces(Claim, _).

Decl causally_skipped(Claim)
  descr [doc("The pure Claim holds, so an abstract causal proof may skip its block where that ends normally.")].
causally_skipped(Claim) :- technique(/causal), technique(/pure_blocks), claim(Claim, /pure, _), reduces(Claim, _).

Decl causally_ignored(Location)
  descr [doc("An abstract causal proof may ignore the accesses to Location.")].
causally_ignored(Location) :- technique(/causal), ignorable(Location).

Decl causally_atomic(Claim, Semantics)
  descr [doc("In Semantics, an exhaustive search found no chain of dependence that leaves Claim and comes back.")].
causally_atomic(Claim, /concrete) :- causal_outcome(Claim, /concrete).
causally_atomic(Claim, /abstract) :- causal_outcome(Claim, /abstract).

proved(Claim, Semantics) :- causally_atomic(Claim, Semantics).
