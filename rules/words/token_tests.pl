:- module(fb_token_tests,
          [ passing/3,                  % +Tokens, +Test, -Ranks
            plain_part/2,               % +Regex, -Plain
            type_runs/3                 % +Tokens, +Type, -Runs
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(library(ordsets), [ord_intersection/3, ord_subtract/3, ord_union/3]).
:- autoload(library(unicode), [unicode_map/3]).
:- use_module(token_index).
:- use_module('../markup/regexes', [regex_matches/2]).
:- use_module('../store/handle').
:- use_module('../store/selection').
:- use_module('../store/store').
:- use_module('../store/types', [type_selection/2]).
:- use_module('../store/values', [as_atom/2]).

/** <module> What a pattern can ask of one token or element

A Test is `any`, `text(Value)`, `attribute(Name, Value)`, or tests joined by `,`, `;` and `\+`. A
Value is a regular expression that must match whole, or `unaccented(Regex)`. A Type is one of
store/types.pl, or `having(Type, Test)`.
*/

%!  passing(+Tokens, +Test, -Ranks:list) is det.
%
%   Ranks are those of the tokens that pass Test, ascending. A plain value is looked up, and any
%   other regular expression is tried once on each distinct value.

passing(Tokens, Test, Ranks) :-
    token_field(Tokens, count, Count),
    passing(Test, Count, token_values(Tokens), Ranks).

%   The items are numbered from 1 to Count, and call(Values, Key, Table) leads from their values
%   to their numbers.

passing(any, Count, _, Numbers) :-
    !,
    findall(Number, between(1, Count, Number), Numbers).
passing(( Left, Right ), Count, Values, Numbers) :-
    !,
    passing(Left, Count, Values, Lefts),
    passing(Right, Count, Values, Rights),
    ord_intersection(Lefts, Rights, Numbers).
passing(( Left ; Right ), Count, Values, Numbers) :-
    !,
    passing(Left, Count, Values, Lefts),
    passing(Right, Count, Values, Rights),
    ord_union(Lefts, Rights, Numbers).
passing(\+ Test, Count, Values, Numbers) :-
    !,
    passing(any, Count, Values, All),
    passing(Test, Count, Values, Others),
    ord_subtract(All, Others, Numbers).
passing(Test, _, token_values(Tokens), Ranks) :-
    comparison(Test, Key, Value),
    plain_part(Value, Value),
    ranked(Tokens, 1, First),
    own_layer(First, number, Layer),
    !,
    ( Key = attribute(Name) -> Condition = attribute(Name, Value) ; Condition = text(Value) ),
    findall(Rank, ( selected([Condition, stored(Layer)], Token), ranked(Tokens, Rank, Token) ),
            Ranks).
passing(Test, _, Values, Numbers) :-
    comparison(Test, Key, Value),
    whole_regex(Value, Fold, Regex),
    !,
    call(Values, Key, Table),
    findall(Number,
            (   get_dict(Own, Table, Holders),
                call(Fold, Own, Folded),
                regex_matches(Regex, Folded),
                member(Number, Holders)
            ),
            Found),
    sort(Found, Numbers).
passing(Test, _, _, _) :-
    throw(program_error("token_sequence/3: ~q is not a pattern. `factbase search --cql PATTERN \c
                         --explain` shows how one is written.", [Test])).

comparison(text(Value), text, Value).
comparison(attribute(Name, Value), attribute(Atom), Value) :-
    as_atom(Name, Atom).

%!  plain_part(+Regex, ?Plain:atom) is semidet.
%
%   Regex has no operator. Plain is its text with a space for each character that has another
%   spelling, as an accented letter does, or K in the sign for kelvin.

plain_part(Regex, Plain) :-
    atom(Regex),
    split_string(Regex, "\\^$.|?*+()[]{}", "", [_]),
    atom_codes(Regex, Codes),
    findall(Kept,
            (   member(Code, Codes),
                ( between(32, 126, Code), \+ memberchk(Code, `K;\``) -> Kept = Code ; Kept = 0'\s )
            ),
            Own),
    atom_codes(Found, Own),
    Plain = Found.

whole_regex(Value, Fold, Regex) :-
    ( Value = unaccented(Given) -> Fold = unaccented ; Fold = composed, Given = Value ),
    as_atom(Given, Written),
    call(Fold, Written, Folded),
    atomic_list_concat(['\\A(?:', Folded, ')\\z'], Regex).

composed(Text, Composed) :-
    unicode_map(Text, Composed, [stable, compose]).

unaccented(Text, Bare) :-
    unicode_map(Text, Bare, [compose, stripmark]).

token_values(Tokens, Key, Table) :-
    token_field(Tokens, document, Document),
    memo(token_values(Document, Key), values(ranked(Tokens), Key), Table).

values(Numbered, Key, Table) :-
    findall(Value-Number, ( call(Numbered, Number, Element), value(Key, Element, Value) ), Pairs),
    grouped(Pairs, Table).

value(text, Element, Text) :- own_text(Element, Text).
value(attribute(Name), Element, Value) :- own_attribute(Element, Name, Value).

%!  type_runs(+Tokens, +Type, -Runs) is nondet.
%
%   Runs are the tokens that one element of Type covers.

type_runs(Tokens, Type, Runs) :-
    ( Type = having(Name, Test) -> true ; Name-Test = Type-any ),
    type_selection(Name, Selection),
    token_field(Tokens, document, Number),
    stored_document(Number, document(Document, _, _, _)),
    members([document(Document)|Selection], List),
    compound_name_arguments(Elements, elements, List),
    length(List, Count),
    passing(Test, Count, values(element_of(Elements)), Places),
    member(Place, Places),
    element_of(Elements, Place, Element),
    extent(Element, _, _),
    covered_runs(Tokens, Element, Runs).

element_of(Elements, Place, Element) :-
    arg(Place, Elements, Element).
