:- module(fb_unify_empties,
          [ with_empties//3             % +Sweep, +Empty, -Flat
          ]).
:- use_module(library(lists), [append/3, max_member/2, member/2, reverse/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_values/2]).
:- use_module('../store/handle').
:- use_module(nodes).
:- use_module(tags).
:- set_prolog_flag(optimise, true).

/** <module> Empty elements: where they stand among the tags of their gap

The tags of a gap are end tags and then start tags. Slot N is the place after the Nth, and the
*valley* is the slot between the two kinds. An empty element must stay between the same tags of its
own layer as before, which gives it a window of slots. It takes the one nearest to the valley, so
that it is inside no more elements than it has to be.

An item is `item(Low, High, Unit, Rule, Children)`: a window, the nodes that are one element by
Rule, and the items inside it.
*/

%!  with_empties(+Sweep, +Empty, -Flat)// is det.
%
%   Flat has the gap and the signed number of each tag of Sweep, with the empty elements among them.

with_empties(Sweep, Empty, Flat) -->
    { group_pairs_by_key(Empty, Gaps) },
    gaps(Gaps, Sweep, Flat).

gaps([], Sweep, Flat) -->
    { flat_before(0x1000000000000, Sweep, _, Flat, []) }.
gaps([Gap-Empties|Gaps], Sweep, Flat) -->
    { Place is 2 * Gap,
      flat_before(Place, Sweep, Here, Flat, Flat1),
      in_gap(Here, Gap, 1, Slots, Later),
      valley(Slots, 0, Valley),
      by_layer(Empties, Layers),
      all_merged(Layers, Slots, Valley, [], Items)
    },
    woven(Items, Slots, Gap, Valley, Flat1, Rest),
    gaps(Gaps, Later, Rest).

in_gap(Sweep0, Gap, Slot, [slot(Slot, Place-Unit)|Slots], Later) :-
    next_tag(Sweep0, Place-Unit, Sweep),
    Place >> 1 =:= Gap,
    !,
    Next is Slot + 1,
    in_gap(Sweep, Gap, Next, Slots, Later).
in_gap(Later, _, _, [], Later).

valley([slot(Slot, Place-_)|Slots], _, Valley) :-
    Place /\ 1 =:= 0,
    !,
    valley(Slots, Slot, Valley).
valley(_, Valley, Valley).

by_layer(Empties, Layers) :-
    ranked(Empties, Ranked),
    group_pairs_by_key(Ranked, Groups),
    pairs_values(Groups, Layers).

ranked([], []).
ranked([Empty|Empties], [Rank-Empty|Ranked]) :-
    Empty = empty(Node, _),
    node_rank(Node, Rank),
    ranked(Empties, Ranked).

all_merged([], _, _, Items, Items).
all_merged([Empties|Layers], Slots, Valley, Items0, Items) :-
    layer_items(Empties, none, Slots, Valley, Unsorted),
    sort(1, @=<, Unsorted, New),
    merged(Items0, New, Valley, Items1),
    all_merged(Layers, Slots, Valley, Items1, Items).

%   Thousands of siblings may share a gap, as a list of links does. One window serves them all.

layer_items([], _, _, _, []).
layer_items([empty(Node, Side)|Empties], Previous, Slots, Valley, [Item|Items]) :-
    Item = item(Low, High, [Node], none, Children),
    (   Previous = window(Sibling, Side, Low, High), placed_alike(Sibling, Node)
    ->  true
    ;   window(Node, Side, Slots, Valley, Low, High)
    ),
    children(Empties, Node, Children, Later),
    layer_items(Later, window(Node, Side, Low, High), Slots, Valley, Items).

children([empty(Node, _)|Empties], Parent, [item(0, 0, [Node], none, Inner)|Items], Later) :-
    holds_node(Parent, Node),
    !,
    children(Empties, Node, Inner, Rest),
    children(Rest, Parent, Items, Later).
children(Later, _, [], Later).

window(Node, Side, Slots, Valley, Low, High) :-
    findall(Choice, beside_ancestor(Node, Side, Slots, Choice), Choices),
    ( max_member(choice(_, _, Home), Choices) -> true ; Home = Valley ),
    node_rank(Node, Rank),
    findall(Slot, ( member(slot(Slot, _-Unit), Slots), member(N, Unit), node_rank(N, Rank) ), Own),
    length(Slots, Last),
    between_own(Own, Home, 0, Last, Low0, High0),
    into_pairs(Node, Slots, Own, Last, Low0-High0, Low-High).

%   What stood between a pair of milestones passes that element's tag, if it borders the window.

into_pairs(Node, Slots, Own, Last, Low0-High0, Window) :-
    (   (   Slot = Low0, IsStart = 0, Home is Slot - 1
        ;   Slot is High0 + 1, IsStart = 1, Home = Slot
        ),
        memberchk(slot(Slot, Place-Unit), Slots),
        Place /\ 1 =:= IsStart,
        member(Pair, Unit),
        stood_between(Node, Pair)
    ->  between_own(Own, Home, 0, Last, Low, High),
        into_pairs(Node, Slots, Own, Last, Low-High, Window)
    ;   Window = Low0-High0
    ).

%   The nearest ancestor has the highest number. If it is cut in this gap, Side picks the fragment.

beside_ancestor(Node, Side, Slots, choice(Number, OnItsSide, Home)) :-
    member(slot(Slot, Place-Unit), Slots),
    member(Ancestor, Unit),
    holds_node(Ancestor, Node),
    node_number(Ancestor, Number),
    IsStart is Place /\ 1,
    Home is Slot - 1 + IsStart,
    ( Side == after -> OnItsSide is 1 - IsStart ; OnItsSide = IsStart ).

between_own([], _, Low, Last, Low, Last).
between_own([Slot|Slots], Home, Low0, Last, Low, High) :-
    (   Slot =< Home
    ->  between_own(Slots, Home, Slot, Last, Low, High)
    ;   Low = Low0,
        High is Slot - 1
    ).

%   Both lists keep their order. A new item is fused with the first old one that it can be.

merged([], New, _, New) :-
    !.
merged(Old, New, Valley, Items) :-
    findall(Node, member(item(_, _, [Node|_], _, _), Old), Nodes),
    census(Nodes, Census),
    fusing(New, Old, [], Census, Valley, Loose),
    narrowed(Loose, 0, _, Items).

fusing([], Old, Waiting, _, Valley, Items) :-
    reverse(Waiting, New),
    by_slot(Old, New, Valley, Items, []).
fusing([Item|Later], Old, Waiting, Census, Valley, Items) :-
    (   Item = item(_, _, [Node], _, _),
        \+ has_no_like(Node, Census),
        append(Before, [Partner|After], Old),
        fusion(Partner, Item, Fused)
    ->  reverse(Waiting, New),
        by_slot(Before, New, Valley, Items, [Fused|Rest]),
        fusing(Later, After, [], Census, Valley, Rest)
    ;   fusing(Later, Old, [Item|Waiting], Census, Valley, Items)
    ).

fusion(item(LowA, HighA, UnitA, _, InA), item(LowB, HighB, UnitB, _, InB), Fused) :-
    Low is max(LowA, LowB),
    High is min(HighA, HighB),
    Low =< High,
    may_fuse(Rule, UnitA, UnitB),
    \+ ( member(A, UnitA), member(B, UnitB), kept_apart(Rule, A, B) ),
    append(UnitA, UnitB, Unit),
    merged(InA, InB, 0, Children),
    Fused = item(Low, High, Unit, Rule, Children).

kept_apart(_, node(_, _, Element), _) :-
    own_detail(Element, skipped).
kept_apart(Rule, A, B) :-
    ( asked(unify_outside, A, B) -> true ; asked(unify_outside, B, A) ),
    (   Rule == unify_fuse
    ->  node_element(A, ElementA),
        node_element(B, ElementB),
        throw(factbase_error("The rules contradict each other: both unify_fuse/2 and \c
                              unify_outside/2 hold of ~w and ~w. Make one of the rules narrower.",
                             [ElementA, ElementB]))
    ;   true
    ).

by_slot([A|As], [B|Bs], Valley, [First|Items], Rest) :-
    !,
    slot(A, Valley, SlotA),
    slot(B, Valley, SlotB),
    (   SlotA =< SlotB
    ->  First = A,
        by_slot(As, [B|Bs], Valley, Items, Rest)
    ;   First = B,
        by_slot([A|As], Bs, Valley, Items, Rest)
    ).
by_slot(As, Bs, _, Items, Rest) :-
    append(Bs, Rest, Tail),
    append(As, Tail, Items).

slot(item(Low, High, _, _, _), Valley, Slot) :-
    Slot is max(Low, min(High, Valley)).

%   No item may stand before one that precedes it in the list.

narrowed([], _, inf, []).
narrowed([item(Low0, High0, Unit, Rule, In)|Loose], Floor, High, [Item|Items]) :-
    Low is max(Low0, Floor),
    narrowed(Loose, Low, Ceiling, Items),
    ( Ceiling == inf -> High = High0 ; High is min(High0, Ceiling) ),
    Item = item(Low, High, Unit, Rule, In).

woven([], [], _, _, Rest, Rest) -->
    !.
woven(Items, [slot(Slot, Tag)|Slots], Gap, Valley, Flat, Rest) -->
    { \+ ( Items = [Item|_], slot(Item, Valley, Wanted), Wanted < Slot ) },
    !,
    { flat_tag(Tag, Flat, More) },
    woven(Items, Slots, Gap, Valley, More, Rest).
woven([item(_, _, Unit, Rule, Children)|Items], Slots, Gap, Valley, [Gap, Number|Flat], Rest) -->
    { Unit = [node(Number, _, _)|_], End is -Number },
    fused(Unit, Rule),
    woven(Children, [], Gap, 0, Flat, [Gap, End|More]),
    woven(Items, Slots, Gap, Valley, More, Rest).
