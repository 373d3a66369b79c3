:- module(fb_unify_precedents,
          [ case_of/2,                  % +Nodes, -Case
            by_precedent//4             % +Case, +Nodes, :Decide, -Units
          ]).
:- use_module(library(lists), [member/2, nth1/3]).
:- use_module('../store/hooks').
:- use_module('../store/store', [memo/3]).
:- use_module(nodes).
:- set_prolog_flag(optimise, true).

/** <module> Stacks that are alike are decided once

A text has thousands of stacks such as a mention, a phrase and a word. Unless there are hooks,
raised elements or something to fuse, stacks.pl looks only at the layers, the types and the nesting
of the nodes. Those make the *case*, and its ruling is kept with variables for the nodes.
*/

:- meta_predicate by_precedent(+, +, 3, -, ?, ?).

%!  case_of(+Nodes, -Case) is semidet.
%
%   Fails if a node is the host's first, is raised, or does not nest with the rest of its layer.

case_of([Node|Nodes], [Type|Types]) :-
    \+ node_number(Node, 1),
    node_type(Node, Type),
    types(Nodes, Node, Types).

types([], _, []).
types([Node|Nodes], Before, [Type|Types]) :-
    node_type(Node, Type),
    node_rank(Node, Rank),
    ( node_rank(Before, Rank) -> holds_node(Before, Node) ; true ),
    types(Nodes, Node, Types).

%!  by_precedent(+Case, +Nodes, :Decide, -Units)// is det.
%
%   As call(Decide, Units)//, which stacks these Nodes.

by_precedent(Case, Nodes, Decide, Units, Decisions, Rest) :-
    memo(precedents, trie_new, Rulings),
    (   trie_lookup(Rulings, Case, Ruling)
    ->  true
    ;   once(ruling(Nodes, Decide, Ruling)),
        trie_insert(Rulings, Case, Ruling)
    ),
    (   Ruling == none
    ->  call(Decide, Units, Decisions, Rest)
    ;   Ruling = ruling(Nodes, Units, Decisions, Rest)
    ).

ruling(Nodes, _, none) :-
    (   has_hook(unify_outside(_, _))
    ;   has_hook(unify_fuse(_, _))
    ;   member(A, Nodes), node_kind(A, Kind), node_rank(A, Rank),
        member(B, Nodes), node_kind(B, Kind), \+ node_rank(B, Rank)
    ),
    !.
ruling(Nodes, Decide, ruling(Blanks, Units, Decisions, Rest)) :-
    call(Decide, Found, Made, []),
    findall(node(_, _, _), member(_, Nodes), Blanks),
    blank_units(Found, Nodes-Blanks, Units),
    blank_decisions(Made, Nodes-Blanks, Decisions, Rest).

blank_units([], _, []).
blank_units([[node(Number, _, _)]|Found], Table, [[Blank]|Units]) :-
    blank(Table, Number, Blank),
    blank_units(Found, Table, Units).

blank_decisions([], _, Rest, Rest).
blank_decisions([[nested, Rule, A, B]|Made], Table, [[nested, Rule, I, J]|Decisions], Rest) :-
    blank(Table, A, node(I, _, _)),
    blank(Table, B, node(J, _, _)),
    blank_decisions(Made, Table, Decisions, Rest).

blank(Nodes-Blanks, Number, Blank) :-
    once(nth1(Place, Nodes, node(Number, _, _))),
    nth1(Place, Blanks, Blank).
