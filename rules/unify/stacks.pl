:- module(fb_unify_stacks,
          [ stacks//3,                  % +Solid, +HasRoot, -Stacks
            restacked//2                % +Units0, -Units
          ]).
:- use_module(library(lists), [append/2, append/3, member/2, nth1/3]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module('../store/handle').
:- use_module('../store/hooks').
:- use_module(inclusion).
:- use_module(nodes).
:- use_module(order).
:- use_module(precedents).
:- set_prolog_flag(optimise, true).

/** <module> Elements with identical spans: which are fused, and which go outside

The elements that cover the same characters form a *stack*. stacked//3 lists the rules in the order
in which they speak; what contradicts an earlier one is dropped. The nodes of a stack are kept in
an array, and unify/order.pl knows them by their places in it.
*/

%!  stacks(+Solid, +HasRoot, -Stacks)// is det.
%
%   Stacks has `stack(Start, NegatedEnd, Units, Ranges, _Cuts)` for each extent, in order, with the
%   Units outermost first.

stacks([], _, []) --> [].
stacks([solid(Start, Back, Ranges, Node)|Solid], HasRoot,
       [stack(Start, Back, Units, Ranges, _)|Stacks]) -->
    (   { Solid = [solid(_, _, Next, _)|_], Next == Ranges }
    ->  { same_ranges(Solid, Ranges, Others, Later) },
        stack(Node, Others, HasRoot, Units),
        stacks(Later, HasRoot, Stacks)
    ;   { Units = [[Node]] },
        stacks(Solid, HasRoot, Stacks)
    ).

stack(Node, Others, HasRoot, Units) -->
    (   { one_nest(Others, Node, Units) }
    ->  []
    ;   { one_element(Others, Node, Unit) }
    ->  { Units = [Unit] },
        fused(Unit, same_element)
    ;   { Nodes = [Node|Others] },
        (   { case_of(Nodes, Case) }
        ->  by_precedent(Case, Nodes, stacked(Nodes, HasRoot), Units)
        ;   stacked(Nodes, HasRoot, Units)
        )
    ).

same_ranges([solid(_, _, Ranges, Node)|Solid], Ranges, [Node|Nodes], Later) :-
    !,
    same_ranges(Solid, Ranges, Nodes, Later).
same_ranges(Later, _, [], Later).

%   In the usual case, a layer's own nesting leaves nothing to decide.

one_nest([], Node, [[Node]]).
one_nest([Inner|Nodes], Node, [[Node]|Units]) :-
    holds_node(Node, Inner),
    one_nest(Nodes, Inner, Units).

%   So does a pair that is the same element, as where two layers have the same tokens.

one_element([Other], Node, [Node, Other]) :-
    node_kind(Node, Kind),
    node_kind(Other, Kind),
    may_fuse(same_element, [Node], [Other]),
    \+ has_hook(unify_outside(_, _)),
    \+ has_hook(unify_fuse(_, _)).

stacked(List, HasRoot, Units) -->
    { Nodes =.. [nodes|List],
      own_nesting(List, HasRoot, Order),
      users_wishes([unify_outside, unify_fuse], Nodes, Order, Wishes),
      same_elements(Nodes, Order),
      settled(Nodes, Order, Wishes, Sets, Units, Reasons)
    },
    fusions(Sets, Units, Reasons),
    nestings(Sets, Units, Reasons).

%   What the preferences leave open goes by the order of the layers.

settled(Nodes, Order, Wishes, Sets, Units, Reasons) :-
    findall(Reason,
            (   member(Rule, [priority, meta_relation, raised]),
                preference(Rule, Nodes, Order, Reason)
            ),
            Preferences),
    append(Wishes, Preferences, Reasons),
    outermost_first(Order, Sets),
    units(Sets, Nodes, Units).

%!  restacked(+Units0, -Units)// is det.
%
%   Units are Units0, which come from several stacks, outermost first. No more are fused.

restacked(Units0, Units) -->
    { append(Units0, Unsorted),
      msort(Unsorted, List)
    },
    (   { \+ member([_, _|_], Units0), case_of(List, Case) }
    ->  by_precedent(Case, List, restacked(List, Units0), Units)
    ;   restacked(List, Units0, Units)
    ).

restacked(List, Units0, Units) -->
    { Nodes =.. [nodes|List],
      own_nesting(List, false, Order)
    },
    (   { forall(member([First|Others], Units0), rejoin(First, Others, Nodes, Order)) }
    ->  { users_wishes([unify_outside], Nodes, Order, Wishes),
          settled(Nodes, Order, Wishes, Sets, Units, Reasons)
        },
        nestings(Sets, Units, Reasons)
    ;   { Units = Units0 }              % Only if a child is larger than its parent.
    ).

rejoin(First, Others, Nodes, Order) :-
    forall(member(Other, Others),
           ( arg(I, Nodes, First), arg(J, Nodes, Other), join(Order, I, J) )).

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

%   Each node goes inside its nearest ancestor, and a raised one nests as its markers or fragments
%   did. None can go outside the host's root.

own_nesting(List, HasRoot, Order) :-
    length(List, Size),
    ( HasRoot == true, List = [node(1, _, _)|_] -> Top = 0b10 ; Top = 0 ),
    new_order(Size, Top, Order),
    nest(List, 1, [], Order),
    forall(( nth1(I, List, Raised), node_raised(Raised, 1),
             nth1(J, List, Node),
             (   stood_between(Node, Raised)
             ->  Outer-Inner = I-J
             ;   held_fragment(Node, Raised),
                 Outer-Inner = J-I
             )
           ),
           ( Set is 1 << Outer, put_outside(Order, Set, Inner, _) )).

%   Of two elements that cover the same, one that is not in the other must have been around it.

held_fragment(Node, Raised) :-
    node_element(Raised, Element),
    own_detail(Element, as_read),
    \+ has_hook(unify_whole(_, _)),
    node_rank(Node, Rank),
    node_rank(Raised, Rank),
    node_raised(Node, 0),
    \+ holds_node(Raised, Node).

nest([], _, _, _).
nest([Node|Nodes], Inner, Path0, Order) :-
    (   append(_, Path, Path0), Path = [Outer-Ancestor|_], holds_node(Ancestor, Node)
    ->  start_inside(Order, Outer, Inner)
    ;   Path = []
    ),
    Next is Inner + 1,
    nest(Nodes, Next, [Inner-Node|Path], Order).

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

preference(Rule, Nodes, Order, reason(Rule, Granted, Inner)) :-
    findall(Class-I, ( arg(I, Nodes, Node), class(Rule, Node, Class) ), Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    Groups = [_, _|_],
    findall(Class-Set, ( member(Class-Members, Groups), set_of(Members, 0, Set) ), Classes),
    member(Class-Inner, Pairs),
    undecided(Order, Inner, Open),
    member(Other-Set, Classes),
    Other \== Class,
    Wanted is Set /\ Open,
    Wanted =\= 0,
    goes_outside(Rule, Other, Class),
    put_outside(Order, Wanted, Inner, Granted).

set_of([], Set, Set).
set_of([I|Is], Set0, Set) :-
    Set1 is Set0 \/ 1 << I,
    set_of(Is, Set1, Set).

class(priority, Node, Priority) :-
    node_priority(Node, Priority).
class(meta_relation, Node, Type) :-
    node_element(Node, Element),
    type(Element, Type).
class(raised, Node, Rank-Raised) :-
    node_rank(Node, Rank),
    node_raised(Node, Raised).

type(Element, Layer:Name) :-
    own_layer(Element, name, Layer),
    own_name(Element, Name).

goes_outside(priority, Outer, Inner) :-
    Outer < Inner.
goes_outside(meta_relation, Outer, Inner) :-
    type_includes(Outer, Inner).
goes_outside(raised, Rank-Outer, Rank-Inner) :-
    Outer < Inner.

fusions([], [], _) --> [].
fusions([Set|Sets], [Unit|Units], Reasons) -->
    { because(Reasons, Set, Set, Hook) -> Rule = Hook ; Rule = same_element },
    fused(Unit, Rule),
    fusions(Sets, Units, Reasons).

%   A decision for each two neighbours that do not nest in a layer.

nestings([OuterSet, InnerSet|Sets], [Outer, Inner|Units], Reasons) -->
    !,
    (   { member(A, Outer), member(B, Inner), holds_node(A, B) }
    ->  []
    ;   { Outer = [node(Around, _, _)|_],
          Inner = [node(Number, _, _)|_],
          (   because(Reasons, OuterSet, InnerSet, Reason), Reason \== unify_fuse
          ->  Rule = Reason
          ;   Around < Number
          ->  Rule = layer_order
          ;   Rule = earlier_decision
          )
        },
        [[nested, Rule, Number, Around]]
    ),
    nestings([InnerSet|Sets], [Inner|Units], Reasons).
nestings(_, _, _) --> [].

because(Reasons, OuterSet, InnerSet, Rule) :-
    member(reason(Rule, Set, Inner), Reasons),
    Set /\ OuterSet =\= 0,
    getbit(InnerSet, Inner) =:= 1.
