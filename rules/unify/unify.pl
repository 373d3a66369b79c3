:- module(fb_unify,
          [ unify_layers/4,             % +Layers, +HasRoot, +Overlap, -Plan
            plan_json/3,                % +Tags, +Decisions, -Plan
            id_and_ref_attributes/1     % -Names
          ]).
:- use_module(library(lists), [append/2, member/2, sum_list/2]).
:- use_module('../store/hooks').
:- use_module('../store/values').
:- use_module(cuts).
:- use_module(empties).
:- use_module(nodes).
:- use_module(stacks).
:- use_module(tags).
:- set_prolog_flag(optimise, true).

/** <module> Many layers as one sequence of tags

Whitespace decides nothing, so a place is a *gap*: the number of non-blank characters before it.

  1. unify/stacks.pl fuses and orders the elements that cover the same characters.
  2. unify/cuts.pl cuts each stack where it crosses one that it yields to.
  3. No two fragments cross now, so unify/tags.pl puts their tags in order.
  4. unify/empties.pl puts the empty elements between those tags.
*/

%!  unify_layers(+Layers, +HasRoot:boolean, +Overlap, -Plan) is det.
%
%   Layers has `layer(Number, Starts, Ends, Special, Names)` for each layer, host first. Starts
%   and Ends list the gaps of its elements. Special lists, by index, `Index-ranges(Ranges)`,
%   `Index-left_out`, and `Index-after` for an empty element that clings to the character before
%   it. `Index-as_read(Fragments, Ranges)` keeps its fragments, unless the user's rules say what
%   stays whole. Names pairs each prefixed attribute name with its expanded form.
%
%   Overlap is `fragments` or `milestones`. HasRoot says that the host's first element is the
%   root, whose tags are then not listed. Elements are numbered from 1 through all layers.
%
%   Plan is `[Tags, Decisions]`, as JSON. Tags is flat: a gap, then N for a start tag of element N
%   or -N for an end tag. A decision is `[Action, Rule, Element|Others]`.

unify_layers(Layers, HasRoot, Overlap, Plan) :-
    with_room(Layers,
              (   phrase(plan(Layers, HasRoot, Overlap, Tags), Decisions),
                  plan_json(Tags, Decisions, Plan)
              )).

%   Most of what a plan builds is needed to the end, so collecting garbage frees little, and each
%   doubling of the stack moves it all. Room for 200 cells an element is taken in one step instead,
%   but never more than half of what is allowed.

:- meta_predicate with_room(+, 0), with_free(+, +, 0).

with_room(Layers, Goal) :-
    findall(Size, ( member(layer(_, Starts, _, _, _), Layers), length(Starts, Size) ), Sizes),
    sum_list(Sizes, Elements),
    current_prolog_flag(stack_limit, Limit),
    Cells is min(200 * Elements, Limit // 20),
    Entries is Cells // 4,
    with_free(global, Cells, with_free(trail, Entries, Goal)).

with_free(Stack, Cells, Goal) :-
    once(prolog_stack_property(Stack, min_free(Usual))),
    Free is max(Usual, Cells),
    setup_call_cleanup(set_prolog_stack(Stack, min_free(Free)),
                       once(Goal),
                       set_prolog_stack(Stack, min_free(Usual))).

%!  plan_json(+Tags, +Decisions, -Plan) is det.
%
%   A plan has four numbers for each element, and no text to escape, so it is handed over far faster
%   if it is spelled here than term by term.

plan_json(Tags, Decisions, '$json'(['[[', TagText, '],['|Tokens], Rest)) :-
    atomic_list_concat(Tags, ',', TagText),
    decision_tokens(Decisions, '["', Tokens, Rest).

decision_tokens([], _, [']]'|Rest], Rest).
decision_tokens([[Action, Rule|Numbers]|Decisions], Opening, [Opening, Action|Tokens], Rest) :-
    ( atom(Rule) -> Tokens = ['","', Rule, '"'|More] ; Tokens = ['",', Rule|More] ),
    number_tokens(Numbers, More, Later),
    decision_tokens(Decisions, ',["', Later, Rest).

number_tokens([], [']'|Rest], Rest).
number_tokens([Number|Numbers], [',', Number|Tokens], Rest) :-
    number_tokens(Numbers, Tokens, Rest).

plan(Layers, HasRoot, Overlap, Tags) -->
    nodes(Layers, HasRoot, Solid, Empty),
    stacks(Solid, HasRoot, Stacks),
    cuts(Stacks, Overlap),
    fragments(Stacks, Overlap, Fragments),
    { without_root(HasRoot, Fragments, Inside),
      new_sweep(Inside, Sweep)
    },
    with_empties(Sweep, Empty, Tags).

%   A fragment has the form of a stack. Most stacks are one, and those are already in order.

fragments(Stacks, Overlap, Fragments) -->
    { parted(Stacks, Overlap, Whole, Unsorted),
      msort(Unsorted, Parts)
    },
    merged(Parts, Whole, Fragments).

parted([], _, [], []).
parted([Stack|Stacks], Overlap, Whole, Parts) :-
    Stack = stack(_, _, Units, Ranges, Cuts),
    ( Overlap == milestones -> Used = [] ; Used = Cuts ),
    (   Used == [], Ranges = [_]
    ->  Whole = [Stack|Others],
        parted(Stacks, Overlap, Others, Parts)
    ;   range_fragments(Ranges, Used, Units, Parts, Rest),
        parted(Stacks, Overlap, Whole, Rest)
    ).

range_fragments([], _, _, Rest, Rest).
range_fragments([Start-End|Ranges], Cuts, Units, [stack(Start, Back, Units, [], [])|More], Rest) :-
    (   Cuts = [Cut|Later], Cut < End
    ->  Back is -Cut,
        range_fragments([Cut-End|Ranges], Later, Units, More, Rest)
    ;   Back is -End,
        range_fragments(Ranges, Cuts, Units, More, Rest)
    ).

%   A fragment that coincides with something else is stacked with it by the same rules.

merged([], Whole, Whole) --> [].
merged([Part|Parts0], Whole0, Fragments) -->
    { Part = stack(Start, Back, Own, _, _),
      earlier(Whole0, Start, Back, Whole1, Fragments, [One|Rest]),
      coinciding(Whole1, Start, Back, Whole, Others, More),
      coinciding(Parts0, Start, Back, Parts, More, [])
    },
    (   { Others == [] }
    ->  { One = Part }
    ;   { append([Own|Others], All),
          One = stack(Start, Back, Units, [], [])
        },
        restacked(All, Units)
    ),
    merged(Parts, Whole, Rest).

earlier(Stacks0, Start, Back, Stacks, Earlier, Rest) :-
    (   Stacks0 = [Stack|Later],
        Stack = stack(Own, OwnBack, _, _, _),
        ( Own < Start -> true ; Own =:= Start, OwnBack < Back )
    ->  Earlier = [Stack|More],
        earlier(Later, Start, Back, Stacks, More, Rest)
    ;   Stacks = Stacks0,
        Earlier = Rest
    ).

coinciding([stack(Start, Back, Units, _, _)|Stacks], Start, Back, Later, [Units|Others], Rest) :-
    !,
    coinciding(Stacks, Start, Back, Later, Others, Rest).
coinciding(Later, _, _, Later, Rest, Rest).

without_root(false, Fragments, Fragments).
without_root(true, [stack(Start, Back, [_|Units], _, _)|Fragments],
             [stack(Start, Back, Units, [], [])|Fragments]).

%!  id_and_ref_attributes(-Names) is det.
%
%   Names is `[Ids, Refs]`: what the user declares with id_attribute/1 and ref_attribute/1.

id_and_ref_attributes([Ids, Refs]) :-
    findall(Name, ( hook(id_attribute(Given)), as_atom(Given, Name) ), Ids),
    findall(Name, ( hook(ref_attribute(Given)), as_atom(Given, Name) ), Refs).
