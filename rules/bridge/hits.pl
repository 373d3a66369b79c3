:- module(fb_hits,
          [ sequence_hits/3,            % +Pattern, +Limit, -Hits
            pattern_doubts/3,           % +Attributes, +Names, -Doubts
            describe_hit_goal/3,        % +Text, +Parameters, -Description
            hit_rows/4                  % +Text, +Parameters, +Hits, -Rows
          ]).
:- use_module(library(lists), [member/2, nth1/3]).
:- autoload(library(occurs), [sub_term/2]).
:- autoload(library(solution_sequences), [distinct/2, limit/2]).
:- autoload(library(terms), [mapsubterms/3]).
:- use_module('../words/token_index').
:- use_module('../words/tokens', [token_sequence/3]).
:- autoload('../query/goals', [describe_goal/3, prepared_goal/3]).
:- autoload('../query/query', [distinct_rows/3]).
:- use_module('../store/handle').
:- use_module('../store/hooks', [program_note/2]).
:- autoload('../store/rows', [add_rows/3]).
:- use_module('../store/selection', [in_order/2]).
:- use_module('../store/store').
:- autoload('../store/types', [type_doubt/4]).

/** <module> The hits of `factbase search`

A hit is `[Document, Start, End]`, with the number of its document.
*/

%!  sequence_hits(+Pattern, +Limit, -Hits) is det.
%
%   Hits are the distinct stretches that match Pattern. Limit is a number or `none`.

sequence_hits(Pattern, Limit, Hits) :-
    (   integer(Limit)
    ->  findall(Hit, limit(Limit, distinct(Hit, sequence_hit(Pattern, Hit))), Found)
    ;   findall(Hit, sequence_hit(Pattern, Hit), Found)
    ),
    sort(Found, Hits).

sequence_hit(Pattern, [Document, Start, End]) :-
    token_sequence(Pattern, First, Last),
    own_layer(First, document, Document),
    own_document(First, document(_, Offset, _, _)),
    extent(First, Lo, _),
    extent(Last, _, Hi),
    Start is Lo // 2 - Offset,
    End is Hi // 2 - Offset.

%!  pattern_doubts(+Attributes, +Names, -Doubts) is det.
%
%   Doubts are as in run_checks/2, for the Attributes that no token has and the Names that no
%   element has.

pattern_doubts(Attributes, Names, Doubts) :-
    findall(['--cql', Role, Name, Known], doubt(Attributes, Names, Role, Name, Known), Doubts).

doubt(Attributes, _, 'token attribute', Name, [word|Known]) :-
    token_total(Total),
    Total > 0,
    member(Name, Attributes),
    \+ token_attribute(Name),
    findall(Other, in_order(Other, token_attribute(Other)), Known).
doubt(_, Names, Role, Name, Known) :-
    member(Type, Names),
    type_doubt(Type, Role, Name, Known).

token_attribute(Name) :-
    stored_document(Document, _),
    document_tokens(Document, Tokens),
    ranked(Tokens, _, Token),
    own_attribute(Token, Name, _).

%!  describe_hit_goal(+Text, +Parameters, -Description) is det.
%
%   As describe_goal/3, for a goal in which `Hit` has a value.

describe_hit_goal(Text, Parameters, Description) :-
    prepared_goal(Text, Parameters, prepared(Goal, _, Names, _)),
    (   memberchk('Hit'=Hit, Names)
    ->  doubt_markup(Goal, Hit),
        with_hit_layers(Last, ( Number is Last + 1,
                                describe_goal(Text, ['Hit'=handle(Number, 1)|Parameters],
                                              Description) ))
    ;   describe_goal(Text, Parameters, Description)
    ).

doubt_markup(Goal, Hit) :-
    (   sub_term(Call, Goal),
        compound(Call),
        asks_for_markup(Call, Element),
        Element == Hit
    ->  functor(Call, Name, Arity),
        program_note("goal: Hit is a bare stretch of text, so ~q finds nothing for it. Ask about \c
                      an element there, such as W in identical(Hit, W) or nth_token(Hit, 1, W).",
                     [Name/Arity])
    ;   true
    ).

asks_for_markup(Call, Element) :-
    (   Call = element(Name, Element)
    ->  atom(Name),
        Name \== hit
    ;   compound_name_arguments(Call, Name, Arguments),
        memberchk(Name, [ attribute, attribute_number, attribute_matches, attribute_token, inherits,
                          id, refers, token, parent, ancestor, next_sibling, xpath ]),
        member(Element, Arguments)
    ).

%!  hit_rows(+Text, +Parameters, +Hits, -Rows) is det.
%
%   Rows has `[N|Row]` for each distinct row of the goal when `Hit` is the Nth of Hits.

hit_rows(Text, Parameters, Hits, Rows) :-
    with_hit_layers(Last, findall(Row, hit_row(Text, Parameters, Hits, Last, Row), Rows)).

hit_row(Text, Parameters, Hits, Last, [N|Shown]) :-
    base_module(Module),
    prepared_goal(Text, Parameters, prepared(_, _, Names, _)),
    ( memberchk('Hit'=_, Names) -> Given = ['Hit'=Element|Parameters] ; Given = Parameters ),
    prepared_goal(Text, Given, prepared(_, Planned, _, Row)),
    nth1(N, Hits, Hit),
    hit_element(Last, Hit, Element),
    distinct_rows(Row, Module:Planned, Found),
    member(Own, Found),
    mapsubterms(outlasting(Last), Own, Shown).

%   Each document gets a layer with one `hit` that has no range, and a hit is that element with a
%   range. So no index holds a hit, and a goal about one never finds another.

with_hit_layers(Last, Goal) :-
    layer_count(Last),
    setup_call_cleanup(forall(stored_document(Document, _),
                              add_rows(Document, layer{name: hits, file: '', declared: [derived]},
                                       [row(hit-'', 0, [], [], [])])),
                       once(Goal),
                       keep_layers(Last)).

hit_element(Last, [Document, Start, End], el(Lo, Back, Layer, 1, [])) :-
    stored_document(Document, document(_, Offset, _, _)),
    Layer is Last + Document,
    Lo is 2 * (Offset + Start),
    Back is -2 * (Offset + End).

%   The layers are gone when the rows are sent, so a hit among their values is given as its text.

outlasting(Last, Element, Value) :-
    is_element(Element),
    (   Element = el(_, _, Layer, _, _), Layer =< Last
    ->  Value = Element
    ;   ignore(own_text(Element, Value))
    ).
