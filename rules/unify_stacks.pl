:- module(fb_unify_stacks,
          [ stacks//3,                  % +Solid, +HasRoot, -Stacks
            restacked/2                 % +Units0, -Units
          ]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module(handle).
:- use_module(hooks).
:- use_module(meta, [type_relation/3]).
:- use_module(store).
:- use_module(unify_nodes).
:- use_module(unify_order).
:- set_prolog_flag(optimise, true).

/** <module> Elements with identical spans: which are fused, and which go outside

The elements that cover the same characters form a *stack*. decide/4 lists the rules in the order
in which they speak; what contradicts an earlier one is dropped. The nodes of a stack are kept in
an array, and unify_order.pl knows them by their places in it.
*/

%!  stacks(+Solid, +HasRoot, -Stacks)// is det.
%
%   Stacks has `stack(Ranges, Units, _Cuts)` for each extent, with the Units outermost first.

stacks([], _, []) --> [].
stacks([solid(_, _, Ranges, Node)|Solid], HasRoot, [stack(Ranges, Units, _)|Stacks]) -->
    { same_ranges(Solid, Ranges, Others, Later) },
    (   { one_nest(Others, Node, Units) }
    ->  []
    ;   stacked([Node|Others], HasRoot, Units)
    ),
    stacks(Later, HasRoot, Stacks).

same_ranges([solid(_, _, Ranges, Node)|Solid], Ranges, [Node|Nodes], Later) :-
    !,
    same_ranges(Solid, Ranges, Nodes, Later).
same_ranges(Later, _, [], Later).

%   The usual case, in which a layer's own nesting leaves nothing to decide.

one_nest([], Node, [[Node]]).
one_nest([Inner|Nodes], Node, [[Node]|Units]) :-
    holds_node(Node, Inner),
    one_nest(Nodes, Inner, Units).

stacked(List, HasRoot, Units) -->
    { Nodes =.. [nodes|List],
      decide(Nodes, HasRoot, Order, Reasons),
      outermost_first(Order, Sets),
      units(Sets, Nodes, Units)
    },
    explained(Sets, Units, Reasons).

decide(Nodes, HasRoot, Order, Reasons) :-
    own_nesting(Nodes, HasRoot, Order),
    users_wishes([unify_outside, unify_fuse], Nodes, Order, Wishes),
    same_elements(Nodes, Order),
    preferences(priority, Nodes, Order, ByPriority),
    preferences(meta_relation, Nodes, Order, ByType),
    append([Wishes, ByPriority, ByType], Reasons).

%!  restacked(+Units0, -Units) is det.
%
%   Units are Units0, from several stacks, in the same order but for what unify_outside/2 asks.

restacked(Units0, Units) :-
    append(Units0, List),
    Nodes =.. [nodes|List],
    % The root covers everything, so the only fragments as large as it are of its own stack.
    own_nesting(Nodes, false, Order),
    rejoin(Units0, 1, Order),
    users_wishes([unify_outside], Nodes, Order, _),
    outermost_first(Order, Sets),
    units(Sets, Nodes, Units).

rejoin([], _, _).
rejoin([Unit|Units], First, Order) :-
    length(Unit, Length),
    Last is First + Length - 1,
    forall(between(First, Last, I), ignore(join(Order, First, I))),
    Next is Last + 1,
    rejoin(Units, Next, Order).

units([], _, []).
units([Set|Sets], Nodes, [Unit|Units]) :-
    unit(Set, Nodes, Unit),
    units(Sets, Nodes, Units).

unit(0, _, []) :-
    !.
unit(Set, Nodes, [Node|Unit]) :-
    I is lsb(Set),
    arg(I, Nodes, Node),
    Rest is Set /\ (Set - 1),
    unit(Rest, Nodes, Unit).

%   Each node goes inside its nearest ancestor, and none can go outside the host's root.

own_nesting(Nodes, HasRoot, Order) :-
    functor(Nodes, _, Size),
    ( HasRoot == true, arg(1, Nodes, node(1, _, _)) -> Top = 0b10 ; Top = 0 ),
    new_order(Size, Top, Order),
    forall(between(2, Size, Inner),
           (   arg(Inner, Nodes, Node),
               between(2, Inner, Step),
               Outer is Inner + 1 - Step,
               arg(Outer, Nodes, Other),
               holds_node(Other, Node)
           ->  start_inside(Order, Outer, Inner)
           ;   true
           )).

%   A wish is reason(Hook, Set, I): the one number in Set goes outside I, or is fused with it.

users_wishes(Hooks, Nodes, Order, Granted) :-
    findall(Wish, ( member(Hook, Hooks), wish(Hook, Nodes, Wish) ), Wishes),
    (   Wishes == []
    ->  Granted = []
    ;   must_agree(Wishes, Nodes),
        findall(Wish, ( member(Wish, Wishes), grant_or_warn(Wish, Nodes, Order) ), Granted)
    ).

wish(Hook, Nodes, reason(Hook, Set, J)) :-
    Goal =.. [Hook, _, _],
    has_hook(Goal),
    arg(I, Nodes, A),
    arg(J, Nodes, B),
    I \== J,
    \+ holds_node(A, B),
    \+ holds_node(B, A),
    asked(Hook, A, B),
    Set is 1 << I.

grant(reason(unify_outside, Set, J), _, Order) :-
    put_outside(Order, Set, J, Set).
grant(reason(unify_fuse, Set, J), Nodes, Order) :-
    I is lsb(Set),
    (   units_may_fuse(unify_fuse, I, J, Nodes, Order)
    ->  join(Order, I, J)
    ;   true                            % Fusion is one to one, and one of them is taken.
    ).

%   Tried on their own, the wishes can only contradict each other.

must_agree(Wishes, Nodes) :-
    functor(Nodes, _, Size),
    new_order(Size, 0, Order),
    forall(member(Wish, Wishes),
           (   grant(Wish, Nodes, Order)
           ->  true
           ;   wish_elements(Wish, Nodes, Hook, A, B),
               throw(factbase_error("The rules contradict each other: ~w(~w, ~w) cannot hold with \c
                                     what unify_outside/2 and unify_fuse/2 also say of these \c
                                     elements. Make one of the rules narrower.", [Hook, A, B]))
           )).

grant_or_warn(Wish, Nodes, Order) :-
    (   grant(Wish, Nodes, Order)
    ->  true
    ;   wish_elements(Wish, Nodes, Hook, A, B),
        type(A, TypeA),
        type(B, TypeB),
        note("~w/2 is not followed for ~w and ~w where it would break a layer's own nesting or \c
              displace the host's root.", [Hook, TypeA, TypeB]),
        fail
    ).

wish_elements(reason(Hook, Set, J), Nodes, Hook, A, B) :-
    I is lsb(Set),
    arg(I, Nodes, node(_, _, A)),
    arg(J, Nodes, node(_, _, B)).

%   Each node is fused with the first that it can be, so equal nests pair off from the outside in.

same_elements(Nodes, Order) :-
    forall(arg(J, Nodes, _),
           (   outside(Order, J, Outer),
               Earlier is (1 << J - 2) /\ \ Outer,
               in_set(I, Earlier),
               units_may_fuse(same_element, I, J, Nodes, Order),
               join(Order, I, J)
           ->  true
           ;   true
           )).

units_may_fuse(Rule, I, J, Nodes, Order) :-
    joined(Order, I, SetI),
    joined(Order, J, SetJ),
    units([SetI, SetJ], Nodes, [Unit, Other]),
    may_fuse(Rule, Unit, Other).

%   A preference compares classes of nodes, so it is asked once for each class.

preferences(Rule, Nodes, Order, Reasons) :-
    findall(Class-I, ( arg(I, Nodes, Node), class(Rule, Node, Class) ), Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Classes),
    findall(reason(Rule, Granted, Inner),
            (   Classes = [_, _|_],
                member(Class-Inner, Pairs),
                undecided(Order, Inner, Open),
                Open =\= 0,
                member(Other-Members, Classes),
                Other \== Class,
                set_of(Members, 0, Set),
                Wanted is Set /\ Open,
                Wanted =\= 0,
                goes_outside(Rule, Other, Class),
                put_outside(Order, Wanted, Inner, Granted)
            ),
            Reasons).

set_of([], Set, Set).
set_of([I|Is], Set0, Set) :-
    Set1 is Set0 \/ 1 << I,
    set_of(Is, Set1, Set).

class(priority, Node, Priority) :-
    node_priority(Node, Priority).
class(meta_relation, Node, Type) :-
    node_element(Node, Element),
    type(Element, Type).

type(Element, Layer:Name) :-
    own_layer(Element, name, Layer),
    own_name(Element, Name).

goes_outside(priority, Outer, Inner) :-
    Outer < Inner.
goes_outside(meta_relation, Outer, Inner) :-
    memo(type_relation(Outer, Inner), type_relation(Outer, Inner), Relation),
    Relation == includes.

%   A decision for each fusion, and for each two neighbours that do not nest in a layer.

explained([Set|Sets], [Unit|Units], Reasons) -->
    { because(Reasons, Set, Set, Hook) -> Fusion = Hook ; Fusion = same_element },
    fused(Unit, Fusion),
    (   { Sets = [InnerSet|_], Units = [Inner|_] }
    ->  (   { member(A, Unit), member(B, Inner), holds_node(A, B) }
        ->  []
        ;   { Unit = [node(Outer, _, _)|_],
              Inner = [node(Number, _, _)|_],
              (   because(Reasons, Set, InnerSet, Reason), Reason \== unify_fuse
              ->  Rule = Reason
              ;   Outer < Number
              ->  Rule = layer_order
              ;   Rule = earlier_decision
              )
            },
            [[nested, Rule, Number, Outer]]
        ),
        explained(Sets, Units, Reasons)
    ;   []
    ).

because(Reasons, OuterSet, InnerSet, Rule) :-
    member(reason(Rule, Set, Inner), Reasons),
    Set /\ OuterSet =\= 0,
    getbit(InnerSet, Inner) =:= 1.
