:- module(fb_unify_order,
          [ new_order/3,                % +Size, +Top, -Order
            start_inside/3,             % +Order, +Outer, +Inner
            put_outside/4,              % +Order, +Wanted, +Inner, -Granted
            join/3,                     % +Order, +I, +J
            joined/3,                   % +Order, +I, -Set
            outside/3,                  % +Order, +I, -Set
            undecided/3,                % +Order, +I, -Set
            outermost_first/2,          % +Order, -Sets
            in_set/2                    % -I, +Set
          ]).
:- set_prolog_flag(optimise, true).

/** <module> What has been decided about the elements of one stack

An order is a partial order over the numbers 1 to Size, some of which are joined into one. It only
grows, and refuses whatever contradicts it. A set of numbers is an integer with those bits. Changes
are not undone on backtracking.
*/

%!  new_order(+Size, +Top, -Order) is det.
%
%   Nothing is decided yet, except that nothing can go outside the set Top.

new_order(Size, Top, order(Size, Outside, Joined, Top)) :-
    findall(0, between(1, Size, _), Nothing),
    findall(Set, ( between(1, Size, I), Set is 1 << I ), Alone),
    Outside =.. [sets|Nothing],
    Joined =.. [sets|Alone].

%!  in_set(-I, +Set) is nondet.

in_set(I, Set) :-
    Set > 0,
    Lowest is lsb(Set),
    (   I = Lowest
    ;   Rest is Set /\ (Set - 1),
        in_set(I, Rest)
    ).

%!  joined(+Order, +I, -Set) is det.
%!  outside(+Order, +I, -Set) is det.
%!  undecided(+Order, +I, -Set) is det.
%
%   Set holds the numbers that are one with I; that are outside it; that could be on either side.

joined(order(_, _, Joined, _), I, Set) :-
    arg(I, Joined, Set).

outside(order(_, Outside, _, _), I, Set) :-
    arg(I, Outside, Set).

undecided(Order, I, Set) :-
    Order = order(Size, _, _, _),
    outside(Order, I, Outer),
    from_here_inwards(Order, I, Inner),
    Set is (1 << (Size + 1) - 2) /\ \ (Outer \/ Inner).

from_here_inwards(order(Size, Outside, Joined, _), I, Set) :-
    arg(I, Joined, Own),
    inside(Size, Outside, I, Own, Set).

inside(0, _, _, Set, Set) :-
    !.
inside(K, Outside, I, Set0, Set) :-
    arg(K, Outside, Outer),
    ( getbit(Outer, I) =:= 1 -> Set1 is Set0 \/ 1 << K ; Set1 = Set0 ),
    Next is K - 1,
    inside(Next, Outside, I, Set1, Set).

%   Set is Set0 with Seeds and all that is outside them or one with them.

from_here_outwards(_, 0, Set, Set) :-
    !.
from_here_outwards(Order, Seeds, Set0, Set) :-
    I is msb(Seeds),
    joined(Order, I, Own),
    outside(Order, I, Outer),
    Set1 is Set0 \/ Own \/ Outer,
    Rest is Seeds /\ \ Set1,
    from_here_outwards(Order, Rest, Set1, Set).

add_outside(order(_, Outside, _, _), Added, I) :-
    arg(I, Outside, Old),
    New is Old \/ Added,
    nb_setarg(I, Outside, New).

%!  start_inside(+Order, +Outer, +Inner) is det.
%
%   Puts Inner, which holds nothing yet, inside Outer. This takes one step whatever the size.

start_inside(Order, Outer, Inner) :-
    Seed is 1 << Outer,
    from_here_outwards(Order, Seed, 0, Set),
    add_outside(Order, Set, Inner).

%!  put_outside(+Order, +Wanted, +Inner, -Granted) is det.
%
%   Puts outside Inner as many of the set Wanted as can go there.

put_outside(Order, Wanted, Inner, Granted) :-
    from_here_inwards(Order, Inner, Inside),
    Order = order(_, _, _, Top),
    ( Inside /\ Top =:= 0 -> Granted is Wanted /\ \ Inside ; Granted = 0 ),
    from_here_outwards(Order, Granted, 0, Added),
    forall(in_set(I, Inside), add_outside(Order, Added, I)).

%!  join(+Order, +I, +J) is semidet.
%
%   Makes I and J one. Fails if either is outside the other, or something would be outside Top.

join(Order, I, J) :-
    Order = order(_, Outside, Joined, Top),
    outside(Order, I, OuterI),
    outside(Order, J, OuterJ),
    getbit(OuterI, J) + getbit(OuterJ, I) =:= 0,
    joined(Order, I, OwnI),
    joined(Order, J, OwnJ),
    Own is OwnI \/ OwnJ,
    Outer is OuterI \/ OuterJ,
    ( Own /\ Top =:= 0 -> true ; Outer =:= 0 ),
    Both is Own \/ Outer,
    forall(( arg(K, Outside, Set), Set /\ Own =\= 0 ), add_outside(Order, Both, K)),
    forall(in_set(K, Own), ( nb_setarg(K, Joined, Own), nb_setarg(K, Outside, Outer) )).

%!  outermost_first(+Order, -Sets) is det.
%
%   Sets are the joined sets in one line. Where Order leaves a choice, lower numbers go outside.

outermost_first(Order, Sets) :-
    Order = order(Size, _, _, _),
    All is 1 << (Size + 1) - 2,
    phrase(lined_up(All, Order, 0, _), Sets).

lined_up(Wanted, Order, Done0, Done) -->
    { Open is Wanted /\ \ Done0 },
    (   { Open =:= 0 }
    ->  { Done = Done0 }
    ;   { I is lsb(Open), outside(Order, I, Outer), joined(Order, I, Own) },
        lined_up(Outer, Order, Done0, Done1),
        [Own],
        { Done2 is Done1 \/ Own },
        lined_up(Open, Order, Done2, Done)
    ).
