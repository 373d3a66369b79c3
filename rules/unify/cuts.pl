:- module(fb_unify_cuts,
          [ cuts//2                     % +Stacks, +Overlap
          ]).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, put_assoc/4]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_keys/2, pairs_values/2]).
:- use_module('../store/hooks').
:- use_module('../store/selection', [grouped/2]).
:- use_module(nodes).
:- set_prolog_flag(optimise, true).

/** <module> Elements that cross: which yields, and where it is cut

A stack is cut exactly where a fragment of a stack that it yields to begins or ends inside it and
sticks out of it. Each such cut is forced and no other is made, so the fragments are the fewest.
Stacks are known by their places in an array.
*/

%!  cuts(+Stacks, +Overlap)// is det.
%
%   Binds the last argument of each stack to the sorted gaps where it is cut. With `milestones`, a
%   stack that has any is a pair of empty elements and crosses nothing.

cuts(List, Overlap) -->
    { compound_name_arguments(Stacks, stacks, List),
      yields(List, Stacks, Yields),
      grouped(Yields, Table),
      dict_pairs(Table, _, Losers)
    },
    all_cut(Losers, cutting(Stacks, Table, Overlap)),
    { others_whole(List) }.

others_whole([]).
others_whole([stack(_, _, _, _, Cuts)|Stacks]) :-
    ( var(Cuts) -> Cuts = [] ; true ),
    others_whole(Stacks).

%   A sweep from left to right. The ranges that are still open are kept by their ends, so those
%   that a new range crosses come first.

crossings(Stacks, Crossings) :-
    stack_ranges(Stacks, 1, Listed, HasGaps),
    ( HasGaps == true -> msort(Listed, Ranges) ; Ranges = Listed ),
    sweep(Ranges, [], Crossings).

stack_ranges([], _, [], _).
stack_ranges([stack(Start, Back, _, Own, _)|Stacks], Number, Ranges, HasGaps) :-
    (   Own = [_-End]
    ->  Ranges = [range(Start, Back, End, Number)|Rest]
    ;   HasGaps = true,
        own_ranges(Own, Number, Ranges, Rest)
    ),
    Next is Number + 1,
    stack_ranges(Stacks, Next, Rest, HasGaps).

own_ranges([], _, Rest, Rest).
own_ranges([Start-End|Own], Number, [range(Start, Back, End, Number)|Ranges], Rest) :-
    Back is -End,
    own_ranges(Own, Number, Ranges, Rest).

sweep([], _, []).
sweep([Range|Ranges], Open0, Crossings) :-
    opened(Open0, Range, Open, Crossings, Rest),
    sweep(Ranges, Open, Rest).

opened([Old|Olds], New, Open, Crossings, Rest) :-
    Old = range(_, _, OldEnd, _),
    New = range(Start, _, End, _),
    OldEnd < End,
    !,
    (   OldEnd =< Start
    ->  opened(Olds, New, Open, Crossings, Rest)
    ;   Open = [Old|Open1],
        Crossings = [Old-New|More],
        opened(Olds, New, Open1, More, Rest)
    ).
opened(Olds, New, [New|Olds], Rest, Rest).

%   Yields has Loser-yield(Rule, Node, WinnerRange, LoserRange), where Node speaks for the winner.

yields(List, Stacks, Yields) :-
    % Inside findall/3, the sweep leaves no garbage.
    findall(Yield,
            ( crossings(List, Pairs), member(Pair, Pairs), by_default(Pair, Stacks, Yield) ),
            Defaults),
    (   has_hook(unify_whole(_, _))
    ->  overridden(Defaults, Stacks, Yields)
    ;   Yields = Defaults
    ).

by_default(A-B, Stacks, Yield) :-
    standing(A, Stacks, StandingA),
    standing(B, Stacks, StandingB),
    (   StandingA @< StandingB
    ->  yield(StandingA, A, StandingB, B, Yield)
    ;   yield(StandingB, B, StandingA, A, Yield)
    ).

yield(standing(Rank, Raised, _, Node), WinnerRange, standing(OtherRank, OtherRaised, Loser, _),
      LoserRange, Loser-yield(Rule, Node, WinnerRange, LoserRange)) :-
    (   Rank < OtherRank
    ->  Rule = layer_order
    ;   Raised < OtherRaised
    ->  Rule = raised
    ;   Rule = starts_later
    ).

%   A stack stands as well as its best node: by layer, then unraised before raised, then by start.
%   The nodes of a unit are sorted and from different layers, so its first is its best.

standing(range(_, _, _, Stack), Stacks, Standing) :-
    arg(Stack, Stacks, stack(_, _, Units, _, _)),
    best_standing(Units, Stack, Standing).

best_standing([[Node|_]|Units], Stack, Best) :-
    node_rank(Node, Rank),
    node_raised(Node, Raised),
    node_number(Node, Number),
    Own = standing(Rank, Raised, Stack, Number),
    ( Units \== [], best_standing(Units, Stack, Other), Other @< Own -> Best = Other ; Best = Own ).

stack_node(Stacks, Stack, Node) :-
    arg(Stack, Stacks, stack(_, _, Units, _, _)),
    member(Unit, Units),
    member(Node, Unit).

%   The user's wishes come first. A default that would close a circle with them is turned round.

overridden(Defaults, Stacks, Yields) :-
    wishes(Defaults, Stacks, Wishes, Others),
    empty_assoc(Graph0),
    granted(Wishes, Stacks, Graph0, Graph, Yields, Rest),
    keysort(Others, Sorted),
    fitted(Sorted, Stacks, Graph, Rest).

wishes([], _, [], []).
wishes([Default|Defaults], Stacks, Wishes, Others) :-
    Default = _-yield(_, _, A, B),
    findall(Wish, ( wish(A, B, Stacks, Wish) ; wish(B, A, Stacks, Wish) ), Wishes, More),
    ( Wishes == More -> Others = [Default|Rest] ; Others = Rest ),
    wishes(Defaults, Stacks, More, Rest).

wish(WinnerRange, LoserRange, Stacks, wish(Whole, Split, WinnerRange, LoserRange)) :-
    WinnerRange = range(_, _, _, Winner),
    LoserRange = range(_, _, _, Loser),
    once(( stack_node(Stacks, Winner, Whole),
           stack_node(Stacks, Loser, Split),
           asked(unify_whole, Whole, Split)
         )).

granted([], _, Graph, Graph, Rest, Rest).
granted([wish(Whole, Split, A, B)|Wishes], Stacks, Graph0, Graph, [Yield|Yields], Rest) :-
    (   beats(A, B, Graph0, Graph1)
    ->  node_number(Whole, Number),
        B = range(_, _, _, Loser),
        Yield = Loser-yield(unify_whole, Number, A, B)
    ;   node_element(Whole, ElementA),
        node_element(Split, ElementB),
        throw(factbase_error("The rules contradict each other: unify_whole/2 says that ~w stays \c
                              whole and ~w is split, and also, directly or through other \c
                              elements, the reverse. Make one of the rules narrower.",
                             [ElementA, ElementB]))
    ),
    granted(Wishes, Stacks, Graph1, Graph, Yields, Rest).

fitted([], _, _, []).
fitted([Default|Defaults], Stacks, Graph0, [Yield|Yields]) :-
    Default = _-yield(_, _, A, B),
    (   beats(A, B, Graph0, Graph)
    ->  Yield = Default
    ;   Graph = Graph0,
        standing(B, Stacks, standing(_, _, _, Node)),
        A = range(_, _, _, Loser),
        Yield = Loser-yield(earlier_decision, Node, B, A)
    ),
    fitted(Defaults, Stacks, Graph, Yields).

%   Graph leads from each stack to those that yield to it, and has no circle.

beats(range(_, _, _, Winner), range(_, _, _, Loser), Graph0, Graph) :-
    empty_assoc(Seen),
    \+ leads_to([Loser], Winner, Graph0, Seen),
    losers(Winner, Graph0, Losers),
    put_assoc(Winner, Graph0, [Loser|Losers], Graph).

losers(Winner, Graph, Losers) :-
    ( get_assoc(Winner, Graph, Found) -> Losers = Found ; Losers = [] ).

leads_to([Stack|Stacks], Goal, Graph, Seen0) :-
    (   Stack == Goal
    ->  true
    ;   get_assoc(Stack, Seen0, _)
    ->  leads_to(Stacks, Goal, Graph, Seen0)
    ;   put_assoc(Stack, Seen0, true, Seen),
        losers(Stack, Graph, Losers),
        append(Losers, Stacks, Next),
        leads_to(Next, Goal, Graph, Seen)
    ).

all_cut([], _) --> [].
all_cut([Stack-_|Losers], Cutting) -->
    cut(Stack, Cutting),
    all_cut(Losers, Cutting).

%   A stack is cut after those that it yields to, because their cuts may spare it some.

cut(Stack, Cutting) -->
    { Cutting = cutting(Stacks, Table, _), arg(Stack, Stacks, stack(_, _, _, _, Cuts)) },
    (   { nonvar(Cuts) }
    ->  []
    ;   { get_dict(Stack, Table, Yields) }
    ->  forced_cuts(Yields, Cutting, Forced),
        { pairs_keys(Forced, Gaps), sort(Gaps, Cuts) },
        explained(Forced, Stack, Stacks)
    ;   { Cuts = [] }
    ).

forced_cuts([], _, []) --> [].
forced_cuts([yield(Rule, Node, WinnerRange, LoserRange)|Yields], Cutting, Forced) -->
    { WinnerRange = range(_, _, _, Winner) },
    cut(Winner, Cutting),
    {   forced_cut(WinnerRange, LoserRange, Cutting, Gap)
    ->  Forced = [Gap-(Rule-Node)|More]
    ;   Forced = More
    },
    forced_cuts(Yields, Cutting, More).

%   Only the winner's fragment around the loser's edge crosses the loser, and there is none if the
%   winner is cut at that very edge.

forced_cut(range(From, _, To, Winner), range(Start, _, End, _), cutting(Stacks, _, Overlap), Gap) :-
    arg(Winner, Stacks, stack(_, _, _, _, Cuts)),
    ( Overlap == milestones -> Cuts == [] ; true ),
    (   From < Start
    ->  around(Cuts, Start, From-To, _-Gap)
    ;   around(Cuts, End, From-To, Gap-_)
    ).

around([], _, Fragment, Fragment).
around([Cut|Cuts], Edge, From-To, Fragment) :-
    (   Cut < Edge
    ->  Later is max(From, Cut),
        around(Cuts, Edge, Later-To, Fragment)
    ;   Cut > Edge,
        Sooner is min(To, Cut),
        Fragment = From-Sooner
    ).

explained(Forced, Stack, Stacks, Decisions, Rest) :-
    pairs_values(Forced, Causes),
    sort(Causes, Sorted),
    group_pairs_by_key(Sorted, ByRule),
    findall([split, Rule, Number|Winners],
            (   stack_node(Stacks, Stack, Node),
                node_number(Node, Number),
                member(Rule-Winners, ByRule)
            ),
            Decisions, Rest).
