# Reads that a later step shows to be movers (Wang and Stoller); from links,
# CAS operands and gates.
#
# A read is a right mover on the paths where something confirms it:
#   /window     a successful VL or SC, or CAS on a versioned location: nobody wrote in between;
#   /value      a successful CAS that expects what was read: the read can be made there instead;
#   /final      a test that shows the value can never change again;
#   /pinned     a write that shows the location cannot have moved on.
# Until then it is undecided, and on the other paths it lapses into a non-mover.

Decl reading(Kind)
  descr [doc("An access of Kind gives or vouches for a value, and changes none.")].
reading(/read).
reading(/atomic_read).
reading(/link).
reading(/validate).

Decl before_proof(Point, Read)
  descr [doc("From Point, a use of the value of Read as an object, a condition or a CAS operand may be reached.")].
before_proof(Point, Read) :-
  synchronised(Location), taken_from(Term, Location), result(Read, Term), expects(Point, Term).
before_proof(Point, Read) :-
  synchronised(Location), taken_from(Term, Location), result(Read, Term), through(Point, Term), cell(Point, _).
before_proof(Point, Read) :- tested_by(Condition, Term), branch(Point, Condition, _, _), result(Read, Term).
before_proof(Swap, Read) :- swaps_equal(Swap, Read).
before_proof(Point, Read) :-
  before_proof(Next, Read), edge(Point, Next), Point > Read, result(Read, Term), !result(Point, Term).

Decl tested_by(Condition, Term)
  descr [doc("Condition is computed from Term, which was read from a synchronised location.")].
tested_by(Term, Term) :- synchronised(Location), taken_from(Term, Location).
tested_by(Condition, Term) :- tested_by(Inner, Term), operation(Condition, /equal, Inner, _).
tested_by(Condition, Term) :- tested_by(Term, Term), operation(Condition, /less, Term, _).
tested_by(Condition, Term) :- tested_by(Term, Term), operation(Condition, /less, _, Term).

Decl confirmed_by_term(Read, Point, Next, How, Source)
  descr [doc("The edge from Point to Next confirms Read, by what it does with the value of the read Source.")].
confirmed_by_term(Read, Point, Swap, /value, Read) :-
  technique(/plain_cas), expects(Swap, Term), result(Read, Term), !access(Read, /link, _),
  cell(Read, Cell), cell(Swap, Cell), edge(Point, Swap).
confirmed_by_term(Read, Point, Swap, /value, Read) :- technique(/plain_cas), swaps_equal(Swap, Read), edge(Point, Swap).
confirmed_by_term(Read, Point, Next, /final, Read) :- finds(Point, Next, Read, /final).
confirmed_by_term(Read, Point, Store, /pinned, Read) :- pins(Store, Read), edge(Point, Store).
confirmed_by_term(Read, Point, Store, /pinned, Source) :-
  pins(Store, Source), cell(Source, Cell), before_proof(Read, Source), cell(Read, Cell),
  Source < Read, edge(Point, Store).

Decl window_read(Read, Cell)
  descr [doc("Read is a read of Cell that a check of the link may follow.")].
window_read(Read, Cell) :-
  technique(/windows), cell(Read, Cell), access(Read, Kind, _), reading(Kind), edge(Read, Next), link_live(Next, Cell).

Decl hopeful(Read, Location, Cell)
  descr [doc("Something may confirm Read, a read of Cell of Location.")].
hopeful(Read, Location, Cell) :- window_read(Read, Cell), touches(Read, Location, _).
hopeful(Read, Location, Cell) :-
  confirmed_by_term(Read, _, _, _, _), access(Read, Kind, _), reading(Kind),
  touches(Read, Location, _), cell(Read, Cell).

Decl window_proof(Point, Cell)
  descr [doc("Point proves the link to Cell, and the profile allows for that.")].
window_proof(Point, Cell) :- technique(/windows), proves_link(Point, Cell).

Decl undecided(Point, Read)
  descr [doc("After Point, Read may yet be confirmed.")].
undecided(Read, Read) :- hopeful(Read, _, _).
undecided(Next, Read) :- stays_undecided(Read, _, Next).

Decl goes_on(Read, Point, Next)
  descr [doc("The edge from Point to Next neither confirms the undecided Read nor rules that out.")].
goes_on(Read, Point, Next) :-
  undecided(Point, Read), edge(Point, Next), hopeful(Read, Location, Cell), !confirmed_by_term(Read, Point, Next, _, _),
  !window_proof(Next, Cell), !interrupts(Next, Location), !restarts(Next, Read), !halts_in_call(Next).

Decl restarts(Point, Read)
  descr [doc("Point goes round a loop that Read is in,",
             "after which its terms may mean other values with no new link to show it.")].
restarts(Point, Read) :- confirmed_by_term(Read, _, _, _, _), in_loop(Read, Head), loops_back(Point, Head).
restarts(Point, Read) :- hopeful(Read, Location, _), loose_link(Location), in_loop(Read, Head), loops_back(Point, Head).

Decl halts_in_call(Point)
  descr [doc("An assertion may fail in the call at Point.")].
halts_in_call(Point) :- may_halt(Point), call(Point, _).

Decl stays_undecided(Read, Point, Next)
  descr [doc("Read is still undecided after the edge from Point to Next.")].
stays_undecided(Read, Point, Next) :- goes_on(Read, Point, Next), window_read(Read, Cell), link_live(Next, Cell).
stays_undecided(Read, Point, Next) :-
  goes_on(Read, Point, Next), confirmed_by_term(Read, _, _, _, Source), before_proof(Next, Source).

Decl confirms(Read, Point, Next, How)
  descr [doc("The edge from Point to Next confirms Read, by /window, /value, /final or /pinned.")].
confirms(Read, Point, Next, How) :- confirmed_by_term(Read, Point, Next, How, _), undecided(Point, Read).
confirms(Read, Point, Next, /window) :-
  undecided(Point, Read), edge(Point, Next), hopeful(Read, _, Cell), window_proof(Next, Cell).

Decl lapses(Read, Point, Next)
  descr [doc("After the edge from Point to Next, nothing confirms Read.")].
lapses(Read, Point, Next) :-
  undecided(Point, Read), edge(Point, Next), !confirms(Read, Point, Next, _), !stays_undecided(Read, Point, Next).

Decl may_go_unconfirmed(Read)
  descr [doc("Outside the dropped iterations, something else than a proof of its link may decide Read.")].
may_go_unconfirmed(Read) :- lapses(Read, _, Next), !dropped(Next).
may_go_unconfirmed(Read) :- undecided(Point, Read), may_not_return(Point).
may_go_unconfirmed(Read) :- undecided(Point, Read), asserts(Point).
may_go_unconfirmed(Read) :- confirms(Read, _, _, How), /window != How.

Decl inside_window(Read)
  descr [doc("The plain Read always lies between an LL of its cell and a proof of that link,",
             "so no write comes just before it or after.")].
inside_window(Read) :-
  confirms(Read, _, _, /window), access(Read, /read, _), !links(Read, _), !may_go_unconfirmed(Read).
