:- module(fb_index,
          [ start_index/2,              % +Selection, -Index
            end_index/2,                % +Selection, -Index
            starting/4,                 % +Index, +From, +To, -Element
            ending/4,                   % +EndIndex, +From, +To, -Element
            spanning/4,                 % +Index, +Lo, +Hi, -Element
            inside/4,                   % +Index, +Lo, +Hi, -Element
            around/4,                   % +Index, +Lo, +Hi, -Element
            reaching/5,                 % +Index, +From, +To, +Hi, -Element
            reaching_back/5             % +EndIndex, +From, +To, +Lo, -Element
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(selection).
:- use_module(store).
:- set_prolog_flag(optimise, true).

/** <module> An index of whole extents

An index is the sorted array of a selection's handles, with two aids:

  - A directory from position to array slot, about one bucket for each element, so that a search
    is a look-up and a short bisection.
  - For each element, the nearest earlier one that ends later (`Ups`). Following these skips all
    that end too early, however long some elements are. `Jumps` are skew-binary shortcuts along
    the same chains, so deep nesting costs its logarithm.

Swapping the first two arguments of a handle mirrors the axis, so the same code serves searches
by end. All positions are on the doubled axis of store.pl, and bounds are inclusive.
*/

%!  start_index(+Selection, -Index) is det.

start_index(Selection, Index) :-
    shared_memo(start_index(Selection), build(forward, Selection), Index).

%!  end_index(+Selection, -Index) is det.

end_index(Selection, Index) :-
    shared_memo(end_index(Selection), build(mirrored, Selection), Index).

build(Direction, Selection, Index) :-
    members(Selection, Elements),
    items(Direction, Elements, List),
    compound_name_arguments(Items, items, List),
    length(List, Count),
    (   List = [el(Min, _, _, _, _)|_]
    ->  arg(Count, Items, el(Max, _, _, _, _)),
        Shift is msb(max(1, (Max - Min) // Count))
    ;   Min = 0,
        Shift = 0
    ),
    directory(List, Min, Shift, 0, 1, Slots),
    compound_name_arguments(Directory, directory, Slots),
    compound_name_arguments(Index, index, [Items, Count, Min, Shift, Directory, unbuilt, unbuilt]).

%   Only the searches that reach back need the chains.

add_chains(Index) :-
    arg(1, Index, Items),
    compound_name_arguments(Items, _, List),
    chains(List, 1, top, UpList, JumpList),
    compound_name_arguments(Ups, ups, UpList),
    compound_name_arguments(Jumps, jumps, JumpList),
    nb_linkarg(6, Index, Ups),
    nb_linkarg(7, Index, Jumps).

items(forward, Elements, Items) :-
    ranged(Elements, Items).
items(mirrored, Elements, Items) :-
    findall(el(Back, Lo, L, I, P), ( member(el(Lo, Back, L, I, P), Elements), P \== none ), List),
    sort(List, Items).

ranged([], []).
ranged([Element|Elements], Items) :-
    ( Element = el(_, _, _, _, none) -> Items = Rest ; Items = [Element|Rest] ),
    ranged(Elements, Rest).

directory([], _, _, _, Slot, [Slot]).
directory([Item|Items], Min, Shift, Bucket, Slot, Slots) :-
    Item = el(Lo, _, _, _, _),
    (   (Lo - Min) >> Shift >= Bucket
    ->  Slots = [Slot|Rest],
        Next is Bucket + 1,
        directory([Item|Items], Min, Shift, Next, Slot, Rest)
    ;   Next is Slot + 1,
        directory(Items, Min, Shift, Bucket, Next, Slots)
    ).

%   A link is link(Back, Slot, Depth, Up, Jump), or `top` above them all.

chains([], _, _, [], []).
chains([el(_, Back, _, _, _)|Items], Slot, Previous, [UpSlot|Ups], [JumpSlot|Jumps]) :-
    ending_later(Previous, Back, Up),
    (   Up = link(_, UpSlot, UpDepth, _, Near)
    ->  Depth is UpDepth + 1,
        (   Near = link(_, _, NearDepth, _, Far),
            Far = link(_, FarSlot, FarDepth, _, _),
            UpDepth - NearDepth =:= NearDepth - FarDepth
        ->  Link = link(Back, Slot, Depth, Up, Far),
            JumpSlot = FarSlot
        ;   Link = link(Back, Slot, Depth, Up, Up),
            JumpSlot = UpSlot
        )
    ;   Link = link(Back, Slot, 1, top, top),
        UpSlot = 0,
        JumpSlot = 0
    ),
    Next is Slot + 1,
    chains(Items, Next, Link, Ups, Jumps).

ending_later(Link, Back, Later) :-
    (   Link = link(Other, _, _, Up, _),
        Other >= Back
    ->  ending_later(Up, Back, Later)
    ;   Later = Link
    ).

%   Slot is the first whose handle does not sort before el(Lo, Back, ...).

slot(index(Items, Count, Min, Shift, Directory, _, _), Lo, Back, Slot) :-
    (   Lo < Min
    ->  Slot = 1
    ;   Bucket is (Lo - Min) >> Shift + 1,
        Next is Bucket + 1,
        (   arg(Next, Directory, High)
        ->  arg(Bucket, Directory, Low),
            bisect(Low, High, Items, Lo, Back, Slot)
        ;   Slot is Count + 1
        )
    ).

bisect(Low, High, Items, Lo, Back, Slot) :-
    (   Low >= High
    ->  Slot = Low
    ;   Middle is (Low + High) >> 1,
        arg(Middle, Items, Item),
        Item = el(L, B, _, _, _),
        (   ( L < Lo -> true ; L =:= Lo, B < Back )
        ->  Above is Middle + 1,
            bisect(Above, High, Items, Lo, Back, Slot)
        ;   bisect(Low, Middle, Items, Lo, Back, Slot)
        )
    ).

%!  starting(+Index, +From, +To, -Element) is nondet.
%
%   Element starts between From and To.

starting(Index, From, To, Element) :-
    slot(Index, From, -0x1000000000000, Slot),
    arg(1, Index, Items),
    onwards(Slot, Items, To, Element).

onwards(Slot, Items, To, Element) :-
    arg(Slot, Items, Item),
    Item = el(Lo, _, _, _, _),
    Lo =< To,
    (   Element = Item
    ;   Next is Slot + 1,
        onwards(Next, Items, To, Element)
    ).

%!  ending(+EndIndex, +From, +To, -Element) is nondet.
%
%   Element ends between From and To.

ending(Index, From, To, el(Lo, Back, Layer, Number, Pieces)) :-
    First is -To,
    Last is -From,
    starting(Index, First, Last, el(Back, Lo, Layer, Number, Pieces)).

%!  spanning(+Index, +Lo, +Hi, -Element) is nondet.
%
%   Element starts at Lo and ends at Hi.

spanning(Index, Lo, Hi, Element) :-
    Back is -Hi,
    slot(Index, Lo, Back, Slot),
    arg(1, Index, Items),
    same_span(Slot, Items, Lo, Back, Element).

same_span(Slot, Items, Lo, Back, Element) :-
    arg(Slot, Items, Item),
    Item = el(Lo, Back, _, _, _),
    (   Element = Item
    ;   Next is Slot + 1,
        same_span(Next, Items, Lo, Back, Element)
    ).

%!  inside(+Index, +Lo, +Hi, -Element) is nondet.
%
%   Element neither starts before Lo nor ends after Hi.

inside(Index, Lo, Hi, Element) :-
    Back is -Hi,
    slot(Index, Lo, Back, Slot),
    arg(1, Index, Items),
    Last is Hi - 1,
    onwards(Slot, Items, Last, Element),
    arg(2, Element, Own),
    Own >= Back.

%!  around(+Index, +Lo, +Hi, -Element) is nondet.
%
%   Element neither starts after Lo nor ends before Hi.

around(Index, Lo, Hi, Element) :-
    arg(3, Index, Min),
    reaching(Index, Min, Lo, Hi, Element).

%!  reaching(+Index, +From, +To, +Hi, -Element) is nondet.
%
%   Element starts between From and To, and does not end before Hi.

reaching(Index, From, To, Hi, Element) :-
    Back is -Hi,
    Shorter is Back + 1,
    slot(Index, To, Shorter, After),
    Slot is After - 1,
    Index = index(Items, _, _, _, _, _, Chains),
    ( Chains == unbuilt -> \+ \+ add_chains(Index) ; true ),
    Index = index(_, _, _, _, _, Ups, Jumps),
    backwards(Slot, Items, Ups, Jumps, From, Back, Element).

backwards(Slot, Items, Ups, Jumps, From, Back, Element) :-
    arg(Slot, Items, Item),
    Item = el(Lo, Own, _, _, _),
    Lo >= From,
    (   Own =< Back
    ->  (   Element = Item
        ;   Next is Slot - 1,
            backwards(Next, Items, Ups, Jumps, From, Back, Element)
        )
    ;   arg(Slot, Jumps, Jump),
        arg(Jump, Items, Far),
        arg(2, Far, FarBack),
        (   FarBack > Back
        ->  arg(Jump, Ups, Next)
        ;   arg(Slot, Ups, Next)
        ),
        backwards(Next, Items, Ups, Jumps, From, Back, Element)
    ).

%!  reaching_back(+EndIndex, +From, +To, +Lo, -Element) is nondet.
%
%   Element ends between From and To, and does not start after Lo.

reaching_back(Index, From, To, Lo, el(Own, Back, Layer, Number, Pieces)) :-
    First is -To,
    Last is -From,
    Hi is -Lo,
    reaching(Index, First, Last, Hi, el(Back, Own, Layer, Number, Pieces)).
