# Acts that trust a value that may be out of date; from what they depend on, less
# the idioms in which losing the race does no harm.

Decl begins_again(Read, Point)
  descr [doc("Going round a loop to Point leads to a new Read.")].
begins_again(Read, Point) :-
  exposed_act(Read, _, _, _), reads_state(Read, State, Root, Via, /sealed),
  reads_state(Point, State, Root, Via, /sealed), parts_at(Read, _, _, Point).
begins_again(Read, Read) :- exposed_act(Read, _, _, _), reads_state(Read, _, _, _, /sealed).
begins_again(Read, Point) :-
  exposed_act(Read, _, _, _), may_hold(Read, Owner, Slot, _), point_in(Read, Function),
  takes(Point, Owner, Slot, _), point_in(Point, Function), Point < Read.

Decl leads_to_act(Read, State, Point)
  descr [doc("From Point, an act on State that Read bears on may be reached before Read is made again.")].
leads_to_act(Read, State, Point) :- exposed_act(Read, _, _, State), bears_on(Read, Point, State).
leads_to_act(Read, State, Point) :- leads_to_act(Read, State, Next), !begins_again(Read, Next), edge(Point, Next).

Decl arm_of(Read, State, Arm, Other)
  descr [doc("Read chooses Arm, which may act on State, over Other, which does not.")].
arm_of(Read, State, Arm, Other) :-
  leads_to_act(Read, State, Arm), decides(Read, _, Arm, Other),
  !leads_to_act(Read, State, Other), !twin_acts(Read, State, Other).

Decl twin_acts(Read, State, Other)
  descr [doc("Other is the copy of the call Read for the other truth of its result, and may act on State too.")].
twin_acts(Read, State, Other) :- leads_to_act(Other, State, Other), parts_at(Read, _, Read, Other).

Decl after_arm(Read, Arm, Point)
  descr [doc("Point may follow Arm, which Read chose or passed over, in the same round of any loop.")].
after_arm(Read, Arm, Arm) :- arm_of(Read, _, Arm, _).
after_arm(Read, Other, Other) :- arm_of(Read, _, _, Other).
after_arm(Read, Arm, Next) :- after_arm(Read, Arm, Point), edge(Point, Next), !begins_again(Read, Next).

Decl controlled(Read, Gap, Point, State)
  descr [doc("What Read gave decides whether the exposed act at Point on State is made.")].
controlled(Read, Gap, Point, State) :-
  exposed_act(Read, Gap, Point, State), arm_of(Read, State, Arm, _), after_arm(Read, Arm, Point).

Decl consequential(Read, Point)
  descr [doc("More than the act at Point hangs on Read: the function's result, or another effect.")].
consequential(Read, Point) :- controlled(Read, _, Point, _), informs(Read, _).
consequential(Read, Point) :-
  controlled(Read, _, Point, State), arm_of(Read, State, Arm, Other), after_arm(Read, Arm, Step),
  effect(Step, /shared, _), !bears_on(Read, Step, State), Step != Read, !after_arm(Read, Other, Step).

Decl act_is(Point, State, What)
  descr [doc("The exposed act at Point does What to State, by kind.")].
act_is(Point, State, What) :- exposed_act(_, _, Point, State), act(Point, State, _, _, What, _, _), deed(What).
act_is(Point, State, What) :-
  exposed_act(_, _, Point, State), act(Point, State, _, _, Term, _, _), stored_kind(Term, What).
act_is(Point, State, /given) :- exposed_act(_, _, Point, State), act(Point, State, _, _, Term, _, _), passed_in(Term).
act_is(Point, State, /computed) :-
  exposed_act(_, _, Point, State), act(Point, State, _, _, Term, _, _), from_parameter(Term, _), !passed_in(Term).
act_is(Point, State, /update) :-
  exposed_act(_, _, Point, State), act(Point, State, Root, Via, Term, _, _),
  depends(Term, Read, /value), reads_state(Read, Other, Root, Via, _), hands_out_numbers(Other).

Decl hands_out_numbers(State)
  descr [doc("State is added to, so that no two threads get the same value of it.")].
hands_out_numbers(State) :- does(_, State, _, _, /increase).

Decl passed_in(Term)
  descr [doc("Term is a parameter, in its own form or another.")].
passed_in(Term) :- from_parameter(Term, _), parameter(_, _, Term).
passed_in(Term) :- passed_in(Operand), operation(Term, /computes, Operand, Zero), literal(Zero, 0).

Decl serves(Read)
  descr [doc("What Read finds is returned or used in place of a value that would otherwise be made.")].
serves(Read) :- controlled(Read, _, _, _), depends(Term, Read, /value), returns(_, Term).
serves(Read) :- controlled(Read, _, _, _), depends(Term, Read, /value), merges(_, Term, _).

Decl records_outcome(Read, Point)
  descr [doc("The act at Point notes what a later test found:",
             "that a value is a certain one, or that the value it stores, such as an error, is set.")].
records_outcome(Read, Point) :-
  controlled(Read, _, Point, _), edge(Test, Point), branch(Test, Condition, Point, _),
  operation(Condition, /equal, _, Wanted), !literal(Wanted, 0), !decides(Read, Test, _, _).
records_outcome(Read, Point) :-
  controlled(Read, _, Point, State), !element_of(Point, _),
  act(Point, State, _, _, Term, _, 0), branch(Test, Term, _, _), !decides(Read, Test, _, _).

Decl skips_same(Read, Point)
  descr [doc("Read only saves the act at Point from storing what is there already.")].
skips_same(Read, Point) :-
  controlled(Read, _, Point, State), !consequential(Read, Point),
  act(Point, State, _, _, Term, _, _), result(Read, Old), operation(_, /equal, Old, Term).
skips_same(Read, Point) :-
  controlled(Read, _, Point, State), !consequential(Read, Point),
  act(Point, State, _, _, Term, _, _), result(Read, Old), operation(_, /equal, Term, Old).

Decl ranked_against(Read, Term)
  descr [doc("Term, or a part of it, is tested for being less or more than what Read gave.")].
ranked_against(Read, Term) :-
  controlled(Read, _, _, _), depends(Old, Read, /value), operation(_, /less, Old, Term), !literal(Term, _).
ranked_against(Read, Term) :-
  controlled(Read, _, _, _), depends(Old, Read, /value), operation(_, /less, Term, Old), !literal(Term, _).
ranked_against(Read, Whole) :- ranked_against(Read, Part), operation(Part, /computes, Whole, Zero), literal(Zero, 0).

Decl beats(Read, Point)
  descr [doc("The act at Point stores a new best: what it ranked against the value that Read gave.")].
beats(Read, Point) :-
  controlled(Read, _, Point, State), act(Point, State, _, _, Term, _, _), ranked_against(Read, Term).
beats(Read, Point) :-
  controlled(Read, _, Point, State), act(Point, State, _, _, Term, _, _), carries(Whole, Term),
  ranked_against(Read, Whole).

Decl rival_taker(Function, State)
  descr [doc("Function, which updates State, is not the one consumer of what other threads only add to.")].
rival_taker(Function, State) :- exposed_to(Function, State), started_often(Function).
rival_taker(Function, State) :-
  exposed_to(Function, State), starter(Function, Starter), alters(State, Point, Other),
  starter(Other, Rival), Rival != Starter, !only_adds(Point).

Decl takes_own_share(Point)
  descr [doc("Point updates what it finds, in the one consumer of what other threads only add to.")].
takes_own_share(Point) :-
  exposed_act(_, _, Point, State), updates(Point, State), point_in(Point, Function), !rival_taker(Function, State).

Decl only_adds(Point)
  descr [doc("Point raises a count, or adds to a container.")].
only_adds(Point) :-
  alters(_, Point, _), stores(Point, Term), operation(Term, /plus, _, Step), literal(Step, Number), Number > 0.
only_adds(Point) :- alters(_, Point, _), element_of(Point, _), stores(Point, Term), !literal(Term, 0).
only_adds(Point) :- alters(_, Point, _), stores(Point, Term), operation(Term, /plus, _, Step), passed_in(Step).
only_adds(Point) :- grows(Point).

Decl accumulates(State)
  descr [doc("Some function adds to State.")].
accumulates(State) :- updates(_, State).

Decl resets(State)
  descr [doc("State may be set to zero as a whole.")].
resets(State) :- alters(State, Point, _), !element_of(Point, _), stores(Point, Term), literal(Term, 0).

Decl handed_on(Read)
  descr [doc("The value that Read gave is returned or passed to a call.")].
handed_on(Read) :- exposed_act(Read, _, _, _), depends(Term, Read, /value), returns(_, Term).
handed_on(Read) :- exposed_act(Read, _, _, _), depends(Term, Read, /value), argument(_, _, Term).

Decl harmful(Read, Point, State)
  descr [doc("It matters if the act at Point on State is made when Read would no longer choose it.",
             "Setting a constant twice, or filling a cache twice, does not.")].
harmful(Read, Point, State) :-
  controlled(Read, _, Point, State), act_is(Point, State, /update),
  point_in(Point, Function), rival_taker(Function, State).
harmful(Read, Point, State) :- controlled(Read, _, Point, State), act_is(Point, State, /object).
harmful(Read, Point, State) :-
  controlled(Read, _, Point, State), act_is(Point, State, /given),
  !records_outcome(Read, Point), !skips_same(Read, Point).
harmful(Read, Point, State) :- controlled(Read, _, Point, State), beats(Read, Point).
harmful(Read, Point, State) :- consequential(Read, Point), act_is(Point, State, /removal).
harmful(Read, Point, State) :-
  consequential(Read, Point), act_is(Point, State, /constant), !records_outcome(Read, Point).
harmful(Read, Point, State) :-
  controlled(Read, _, Point, State), act_is(Point, State, /computed), informs(Read, _),
  !serves(Read), !records_outcome(Read, Point).

Decl trusts(Read, Gap, Point, State, How)
  descr [doc("The act at Point on State trusts what Read gave before Gap, in the way How.")].
trusts(Read, Gap, Point, State, /lost_update) :-
  exposed_act(Read, Gap, Point, State), reads_state(Read, State, _, _, _),
  act(Point, State, _, _, Term, _, _), depends(Term, Read, _), !result(Read, Term), !takes_own_share(Point).
trusts(Read, Gap, Point, State, /check_then_act) :-
  controlled(Read, Gap, Point, State), reads_state(Read, State, _, _, _), harmful(Read, Point, State).
trusts(Read, Gap, Point, State, /check_then_act) :-
  exposed_act(Read, Gap, Point, State), may_run(Read, Awaiter), awaiter(Awaiter), reads_state(Read, State, _, _, _),
  act_is(Point, State, /update), point_in(Point, Function), rival_taker(Function, State).
trusts(Read, Gap, Point, State, /check_then_use) :-
  controlled(Read, Gap, Point, State), reads_state(Read, State, _, _, _), act_is(Point, State, What), only_uses(What).
trusts(Read, Gap, Point, State, /check_then_use) :-
  controlled(Read, Gap, Point, State), reads_state(Read, Flag, _, _, _),
  shuts(Flag, State), act_is(Point, State, /follow).
trusts(Read, Gap, Point, State, /check_then_act) :-
  exposed_act(Read, Gap, Point, State), element_of(Read, State), act_is(Point, State, /removal),
  access(Point, _, Place), place(Place, _, _, Key), depends(Key, Read, /value), in_loop(Read, _),
  decides(Read, Round, _, _), decides(Read, Filter, _, _), Round < Filter, Filter < Gap.
trusts(Read, Gap, Point, State, /check_then_use) :-
  exposed_act(Read, Gap, Point, State), act_is(Point, State, /index), result(Point, Container),
  indexes(Element, Container), access(Element, _, Place), place(Place, _, _, Index), depends(Index, Read, _).
trusts(Read, Gap, Point, State, /late_reset) :-
  exposed_act(Read, Gap, Point, State), reads_state(Read, State, _, _, _), Read < Point, accumulates(State),
  handed_on(Read), act_is(Point, State, /removal), !element_of(Point, _), resets(State).
trusts(Read, Gap, Point, State, /shut_meanwhile) :-
  controlled(Read, Gap, Point, State), reads_state(Read, Flag, _, _, _),
  shuts(Flag, State), act_is(Point, State, What), adds(What).
trusts(Read, Gap, Point, State, /single_wait) :-
  exposed_act(Read, Gap, Point, State), waits_at(Gap), checks(Read, State, _, _), decides(Read, Test, _, _), Test < Gap.
trusts(Read, Gap, Point, State, /missed_signal) :- controlled(Read, Gap, Point, State), blind_wait(Point).
trusts(Read, Gap, Point, Count, /late_pin) :-
  exposed_act(Read, Gap, Point, Count), reads_state(Read, State, _, _, _), evicts(State, Count).
trusts(Read, Gap, Point, State, /derived) :- exposed_act(Read, Gap, Point, State), derives(Point, State, Read).

Decl adds(What)
  descr [doc("An act that does What puts something in a container or a channel.")].
adds(/update).
adds(/object).
adds(/given).
adds(/constant).
adds(/computed).
adds(/send).

Decl first_trust(Read, Point)
  descr [doc("Point is the first act that trusts Read. One cause is reported once.")].
first_trust(Read, First) :- trusts(Read, _, Point, _, _) |> do fn:group_by(Read), let First = fn:min(Point).

Decl stale_read(Point, Read, Gap, State, How)
  descr [doc("The act at Point on State trusts what Read gave, which another thread may change",
             "from Gap on. How is /lost_update, /check_then_act, /check_then_use, /late_reset,",
             "/shut_meanwhile, /single_wait, /missed_signal, /late_pin, /derived, /second_look or /torn.")].
stale_read(Point, Read, Gap, State, How) :- first_trust(Read, Point), trusts(Read, Gap, Point, State, How).
stale_read(Point, Update, Update, State, /second_look) :-
  access(Update, /atomic_update, Place), updates(Update, State), !result(Update, _), edge(Update, Point),
  access(Point, /atomic_read, Place), !under_lock(Point), point_in(Point, Function),
  entered_unlocked(Function), started_often(Function), result(Point, Term), singles_out(Term).

Decl singles_out(Term)
  descr [doc("Term is returned, or compared for equality, as if no other thread could get that value.")].
singles_out(Term) :- reported(/stale_read), returns(_, Term).
singles_out(Term) :- reported(/stale_read), branch(_, Term, _, _).
singles_out(Term) :- condition(Test), operation(Test, /equal, Term, _).
