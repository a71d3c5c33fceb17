# The assumptions under which a function is judged; from how it is run, and
# from the pure blocks and unstable variables that it reaches.
#
# A View is a Semantics (/concrete, or /abstract: pure blocks may be skipped and
# unstable values are arbitrary), a Run (/live or /spare) and an Entry (/plain
# or /holding). Most functions need only the first.

Decl view(View, Semantics, Run, Entry)
  descr [doc("View stands for Semantics, Run and Entry.")].
view(/concrete, /concrete, /live, /plain).
view(/concrete_holding, /concrete, /live, /holding).
view(/concrete_spare, /concrete, /spare, /plain).
view(/concrete_spare_holding, /concrete, /spare, /holding).
view(/abstract, /abstract, /live, /plain).
view(/abstract_holding, /abstract, /live, /holding).
view(/abstract_spare, /abstract, /spare, /plain).
view(/abstract_spare_holding, /abstract, /spare, /holding).

Decl abstracts(Function)
  descr [doc("Function reaches a pure block or an unstable variable that the profile lets a proof rest on.")].
abstracts(Function) :- technique(/pure_blocks), pure_block(_, Start), point_in(Start, Function).
abstracts(Function) :- ignorable(Location), touches(Point, Location, _), point_in(Point, Function).
abstracts(Caller) :- abstracts(Function), calls(Caller, _, Function).

Decl semantics_of(Function, Asked, Semantics)
  descr [doc("To judge Function in the semantics Asked, it is enough to judge it in Semantics.")].
semantics_of(Function, /concrete, /concrete) :- entry(Function, _).
semantics_of(Function, /abstract, /abstract) :- abstracts(Function).
semantics_of(Function, /abstract, /concrete) :- abstracts(Caller), calls(Caller, _, Function), !abstracts(Function).

Decl own_view(Function, Semantics, View)
  descr [doc("The claims in Function, and its atomicity, are judged in Semantics under View.")].
own_view(Function, Semantics, View) :-
  live(Function), semantics_of(Function, Semantics, Semantics), view(View, Semantics, /live, /plain).
own_view(Function, Semantics, View) :-
  unused(Function), semantics_of(Function, Semantics, Semantics), view(View, Semantics, /spare, /plain).

Decl judged(Function, View)
  descr [doc("The paths of Function are followed under View.")].
judged(Function, View) :- own_view(Function, _, View).
judged(Function, View) :- callee_view(_, _, Function, View).

Decl callee_view(Point, View, Function, CalleeView)
  descr [doc("Under View, the call at Point uses what is derived for Function under CalleeView.")].
callee_view(Point, View, Function, CalleeView) :-
  judged(Caller, View), view(View, Asked, Run, Entry), calls(Caller, Point, Function),
  !calls_holding(Point, Entry, Function), semantics_of(Function, Asked, Semantics),
  view(CalleeView, Semantics, Run, /plain).
callee_view(Point, View, Function, CalleeView) :-
  calls_holding(Point, Entry, Function), point_in(Point, Caller), judged(Caller, View), view(View, Asked, Run, Entry),
  semantics_of(Function, Asked, Semantics), view(CalleeView, Semantics, Run, /holding).
