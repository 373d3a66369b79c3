:- module(fb_scan,
          [ scanned/2,                  % +Selection, -Elements
            counted/2,                  % +Selection, -Count
            specimens/3,                % +Selection, +Step, -Elements
            satisfies/2,                % +Selection, +Element
            text_length/2               % +Element, -Length
          ]).
:- use_module(library(lists), [append/3, member/2, selectchk/3, sum_list/2]).
:- use_module(handle).
:- use_module(layers, [attribute_column/3, named_indexes/3, supplied_count/3,
                       supplied_handles/3]).
:- use_module(store).
:- set_prolog_flag(optimise, true).

/** <module> Which elements meet the conditions of a selection

satisfies/2 is the definition. scanned/2 finds the same elements, and looks at as few as it can.
*/

%!  satisfies(+Selection, +Element) is semidet.

satisfies([], _).
satisfies([Condition|Conditions], Element) :-
    meets(Condition, Element),
    !,
    satisfies(Conditions, Element).

meets(layer(Name), E) :- own_layer(E, name, Name).
meets(stored(Number), el(_, _, Number, _, _)).
meets(name(Name), E) :- own_name(E, Name).
meets(document(Name), E) :- own_document(E, document(Name, _, _, _)).
meets(text(Text), E) :- text_length(E, Length), atom_length(Text, Length), own_text(E, Text).
meets(attribute(Name, Value), E) :- own_attribute(E, Name, Value).
meets(has(Name), E) :- own_attribute(E, Name, _).
meets(empty, E) :- is_empty(E).
meets(gapped, el(_, _, _, _, [_|_])).
meets(detail(Kind), E) :- own_detail(E, Detail), functor(Detail, Kind, _).

%!  text_length(+Element, -Length) is semidet.
%
%   Length is that of own_text/2.

text_length(el(Lo, Back, _, _, Pieces), Length) :-
    (   Pieces == []
    ->  Length is (-Back - Lo) >> 1
    ;   Pieces \== none,
        findall(N, ( member(A-B, Pieces), N is (B - A) >> 1 + 1 ), Spaced),
        sum_list([-1|Spaced], Length)
    ).

%!  scanned(+Selection, -Elements:list) is det.
%
%   Elements are those that satisfy Selection, in no order and perhaps twice.

scanned(Selection, Elements) :-
    layer_count(Count),
    scan(Count, Selection, [], Elements).

%!  counted(+Selection, -Count) is semidet.
%
%   Count elements satisfy Selection. Fails unless that can be told without their handles.

counted(Selection, Count) :-
    findall(Own,
            (   stored_layer(_, Layer),
                layer_conditions(Selection, Layer, Conditions),
                ( count_in(Conditions, Layer, Own) -> true ; Own = unknown )
            ),
            Counts),
    \+ memberchk(unknown, Counts),
    sum_list(Counts, Count).

count_in([], Layer, Count) :-
    !,
    get_dict(size, Layer, Count).
count_in(Conditions, Layer, Count) :-
    supplier_checks(Conditions, Layer, Asked, []),
    supplied_count(Layer, Asked, Count).

%!  specimens(+Selection, +Step, -Elements:list) is det.
%
%   Elements are one in Step of those that counted/2 has counted.

specimens(Selection, Step, Elements) :-
    findall(Element,
            (   stored_layer(_, Layer),
                layer_conditions(Selection, Layer, Conditions),
                supplier_checks(Conditions, Layer, Asked, []),
                append(Asked, [every(Step)], Thinned),
                supplied_handles(Layer, Thinned, Handles),
                member(Element, Handles)
            ),
            Elements).

%   The loops that gather handles do so without findall/3, which would copy each.

scan(0, _, Elements, Elements) :-
    !.
scan(Number, Selection, Later, Elements) :-
    stored_layer(Number, Layer),
    (   layer_conditions(Selection, Layer, Conditions)
    ->  candidates(Conditions, Layer, Candidates, Rest),
        (   Rest \== []
        ->  passing(Candidates, Rest, Later, Found)
        ;   ( Later == [] -> Found = Candidates ; append(Candidates, Later, Found) )
        )
    ;   Found = Later
    ),
    Previous is Number - 1,
    scan(Previous, Selection, Found, Elements).

passing([], _, Elements, Elements).
passing([Element|Candidates], Conditions, Later, Elements) :-
    ( satisfies(Conditions, Element) -> Elements = [Element|Rest] ; Elements = Rest ),
    passing(Candidates, Conditions, Later, Rest).

%   Fails for a layer that cannot have members. Rest is left to check for each element.

layer_conditions([], _, []).
layer_conditions([Condition|Conditions], Layer, Rest) :-
    (   of_layer(Condition, Layer, Test)
    ->  Rest = Others
    ;   Rest = [Condition|Others],
        ( needs(Condition, Layer, Test) -> true ; Test = true )
    ),
    once(Test),
    layer_conditions(Conditions, Layer, Others).

of_layer(layer(Name), Layer, get_dict(name, Layer, Name)).
of_layer(stored(Number), Layer, get_dict(number, Layer, Number)).
of_layer(document(Name), Layer, stored_document(Document, document(Name, _, _, _))) :-
    get_dict(document, Layer, Document).

needs(name(Name), Layer, arg(_, Kinds, Name-_)) :- get_dict(kinds, Layer, Kinds).
needs(detail(skipped), Layer, \+ get_dict(skips, Layer, false)).
needs(has(Name), Layer, memberchk(Name, Keys)) :- get_dict(keys, Layer, Keys).
needs(attribute(Name, _), Layer, memberchk(Name, Keys)) :- get_dict(keys, Layer, Keys).

%   Candidates are those that a column does not rule out, and Rest the conditions still to check.

candidates(Conditions, Layer, Candidates, Conditions) :-
    memberchk(detail(_), Conditions),
    !,
    layer_column(Layer, details, Details),
    findall(Index, get_dict(Index, Details, _), Indexes),
    handles_at(Indexes, Layer, Candidates).
candidates(Conditions, Layer, Candidates, Rest) :-
    supplier_checks(Conditions, Layer, Asked, Rest),
    !,
    supplied_handles(Layer, Asked, Candidates).
candidates(Conditions, Layer, Candidates, Rest) :-
    (   selectchk(name(Name), Conditions, Rest)
    ->  named_indexes(Layer, Name, Indexes),
        handles_at(Indexes, Layer, Candidates)
    ;   selectchk(has(Name), Conditions, Rest)
    ->  attribute_column(Layer, Name, Table),
        findall(Index, get_dict(Index, Table, _), Indexes),
        handles_at(Indexes, Layer, Candidates)
    ;   Rest = Conditions,
        layer_column(Layer, handles, Handles),
        compound_name_arguments(Handles, _, Candidates)
    ).

supplier_checks(Conditions, Layer, Asked, Rest) :-
    \+ get_dict(supplier, Layer, none),
    findall(Condition, ( suppliable(Condition), member(Condition, Conditions), ground(Condition) ),
            Asked),
    Asked \== [],
    findall(Condition,
            (   member(Condition, Conditions),
                ( Condition = text(_) -> true ; \+ memberchk(Condition, Asked) )
            ),
            Left),
    Rest = Left.

%   Those that tend to leave the fewest elements come first.

suppliable(attribute(_, _)).
suppliable(text(_)).
suppliable(has(_)).
suppliable(name(_)).

handles_at([], _, []).
handles_at([Index|Indexes], Layer, [Element|Elements]) :-
    layer_column(Layer, handles, Handles),
    arg(Index, Handles, Element),
    handles_at(Indexes, Layer, Elements).
