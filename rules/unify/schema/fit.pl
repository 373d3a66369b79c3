:- module(fb_schema_fit,
          [ fit_layers/7                % +Schema, +Host, +Stored, +Layers, +First, +Forms, -Plan
          ]).
:- use_module(library(apply), [include/3]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_values/2]).
:- use_module('../../store/hooks').
:- use_module('../nodes').
:- use_module('../unify', [plan_json/3]).
:- use_module(grammar).
:- use_module(guests).
:- use_module(repeats).
:- use_module(tei).
:- use_module(tree).
:- use_module(waves).
:- set_prolog_flag(optimise, true).

/** <module> Later layers in a host that stays valid

The host is a tree that is never cut. names.pl has said what the other elements may be called.

  1. repeats.pl takes out those that are already there.
  2. The rest take their turns: layer by layer, and in a layer from the outside in.
  3. placing.pl puts each into the tree as it is by then, so it yields to all before it.
  4. One that found no place tries again, since it may need its children, and then its other forms.
*/

%!  fit_layers(+Schema, +Host, +Stored, +Layers, +First, +Forms, -Plan) is det.
%
%   See host_tree/2 for Host, host_node/3 for Stored, and guests//4 for the next three. Plan is as
%   for unify_layers/4. `[form, Form, Element]` says that an element did not get its first form.

fit_layers(Schema, Host, Stored, Layers, First, Forms, Plan) :-
    use_schema(Schema),
    host_tree(Host, Tree0),
    phrase(( guests(Layers, First, Forms, All),
             unrepeated(All, Tree0, Stored, Guests),
             { turns(Guests, Turns), outside_rule(Guests, Stored, Outside) },
             all_placed(Turns, Outside, Tree0, Tree)
           ),
           Decisions),
    tree_tags(Tree, Tags),
    plan_json(Tags, Decisions, Plan).

%   Turns are lists of guests, each sorted from the outside in.

turns(Guests, Turns) :-
    unwelcome_edges(Guests, Edges),
    asked_to_yield(Guests, Yielding),
    turn_keys(Guests, Yielding, Edges, Keyed),
    keysort(Keyed, Sorted),
    by_turn(Sorted, Grouped),
    group_pairs_by_key(Grouped, Groups),
    pairs_values(Groups, Turns).

by_turn([], []).
by_turn([turn(Turn, _, _, _)-Guest|Sorted], [Turn-Guest|Grouped]) :-
    by_turn(Sorted, Grouped).

turn_keys([], _, _, []).
turn_keys([Guest|Guests], Yielding, Edges0, [turn(Turn, Start, Back, Number)-Guest|Keyed]) :-
    guest_hull(Guest, Start, End),
    Back is -End,
    guest_node(Guest, Node),
    node_number(Node, Number),
    node_rank(Node, Rank),
    edges_after(Edges0, Start, Edges),
    (   Start =:= End
    ->  Turn = points(Rank)
    ;   ( entered(Edges, End, Guest) ; get_dict(Number, Yielding, _) )
    ->  Turn = last
    ;   Turn = Rank
    ),
    turn_keys(Guests, Yielding, Edges, Keyed).

%   A word cannot hold a name, so where a name ends inside a word, it is the word that yields.

unwelcome_edges(Guests, Edges) :-
    findall(Type, ( is_tei, type_named(w, Word), holds(Word, Type) ), Welcome),
    findall(Gap,
            (   Welcome \== [],
                member(Guest, Guests),
                guest_tag(Guest, tag(_, Name, Type, _)),
                \+ token(Name),
                \+ memberchk(Type, Welcome),
                guest_ranges(Guest, Ranges),
                member(Start-End, Ranges),
                ( Gap = Start ; Gap = End )
            ),
            Gaps),
    sort(Gaps, Edges).

edges_after([Gap|Gaps], Start, Edges) :-
    Gap =< Start,
    !,
    edges_after(Gaps, Start, Edges).
edges_after(Edges, _, Edges).

entered([Gap|_], End, Guest) :-
    Gap < End,
    guest_kind(Guest, Kind),
    token(Kind).

asked_to_yield(Guests, Yielding) :-
    findall(Number-true,
            (   has_hook(unify_whole(_, _)),
                append(_, [Guest|Later], Guests),
                guest_hull(Guest, Start, End),
                crossing(Later, Start, End, Other),
                guest_node(Guest, A),
                guest_node(Other, B),
                member(Whole-Split, [A-B, B-A]),
                asked(unify_whole, Whole, Split),
                node_number(Split, Number)
            ),
            Pairs),
    sort(Pairs, Sorted),
    dict_pairs(Yielding, numbers, Sorted).

crossing([Guest|Guests], Start, End, Other) :-
    guest_hull(Guest, From, To),
    From < End,
    ( From > Start, To > End, Other = Guest ; crossing(Guests, Start, End, Other) ).

%   Which of two elements with the same text goes outside, where both orders are valid.

outside_rule(Guests, Stored, outside(Nodes, Stored)) :-
    findall(Number-Node,
            (   has_hook(unify_outside(_, _)),
                member(Guest, Guests),
                guest_node(Guest, Node),
                node_number(Node, Number)
            ),
            Pairs),
    list_to_assoc(Pairs, Nodes).

outside(Nodes, Stored, tag(Number, Name, _, _), tag(OtherNumber, OtherName, _, _)) :-
    (   get_assoc(Number, Nodes, Node),
        ( get_assoc(OtherNumber, Nodes, Other) -> true ; host_node(Stored, OtherNumber, Other) ),
        (   asked(unify_outside, Node, Other) -> Wish = true
        ;   asked(unify_outside, Other, Node) -> Wish = false
        )
    ->  Wish == true
    ;   goes_around(Name, OtherName),
        is_tei
    ).

all_placed([], _, Tree, Tree) --> [].
all_placed([Guests|Turns], Outside, Tree0, Tree) -->
    { place_guests(outside_in, Outside, Guests, Tree0, Tree1) },
    retried(Guests, Outside, Tree1, Tree2),
    all_placed(Turns, Outside, Tree2, Tree).

retried([], _, Tree, Tree) -->
    !.
retried(Guests, Outside, Tree0, Tree) -->
    { include(is_unplaced, Guests, Unplaced),
      place_guests(inside_out, Outside, Unplaced, Tree0, Tree1)
    },
    outcomes(Guests, Again),
    { place_guests(outside_in, Outside, Again, Tree1, Tree2) },
    retried(Again, Outside, Tree2, Tree).

is_unplaced(Guest) :-
    guest_tally(Guest, tally(0, _)).

outcomes([], []) --> [].
outcomes([Guest|Guests], Again) -->
    { guest_tally(Guest, tally(Fragments, Characters)),
      guest_number(Guest, Number),
      guest_ranges(Guest, Ranges)
    },
    (   { Fragments > 0 }
    ->  { Again = More, extent(Ranges, 0, 0, Count, Size) },
        ( { Fragments > Count } -> [[split, schema, Number]] ; [] ),
        ( { Characters < Size } -> [[shortened, not_allowed, Number]] ; [] )
    ;   { with_next_form(Guest, Next) }
    ->  { Again = [Next|More], guest_form(Next, Form) },
        [[form, Form, Number]]
    ;   { Again = More },
        [[left_out, not_allowed, Number]]
    ),
    outcomes(Guests, More).

extent([], Count, Size, Count, Size).
extent([Start-End|Ranges], Count0, Size0, Count, Size) :-
    Count1 is Count0 + 1,
    Size1 is Size0 + End - Start,
    extent(Ranges, Count1, Size1, Count, Size).
