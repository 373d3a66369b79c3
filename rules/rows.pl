:- module(fb_rows,
          [ add_rows/3                  % +Document, +Fields, +Rows
          ]).
:- autoload(library(lists), [last/2, member/2, nth1/3]).
:- autoload(library(pairs), [pairs_keys_values/3]).
:- use_module(selection).
:- use_module(store).

/** <module> A layer from one term for each element */

%!  add_rows(+Document:integer, +Fields:dict, +Rows:list) is det.
%
%   Adds a layer. Fields has its `name`, `file` and `declared`. Each row is
%   `row(Name-Namespace, Parent, Ranges, Attributes, Details)`, with Ranges as `[Start, End]`
%   lists and Attributes as Name-Value pairs. See add_layer/1.

add_rows(Document, Fields, Rows) :-
    findall(Kind, in_order(Kind, member(row(Kind, _, _, _, _), Rows)), KindList),
    compound_name_arguments(Kinds, kinds, KindList),
    array(Type, ( member(row(Kind, _, _, _, _), Rows), once(arg(Type, Kinds, Kind)) ), Types),
    array(Parent, member(row(_, Parent, _, _, _), Rows), Parents),
    array(Dict, ( member(row(_, _, _, Pairs, _), Rows), attribute_dict(Pairs, Dict) ), Attributes),
    findall(Key, in_order(Key, ( arg(_, Attributes, Dict), get_dict(Key, Dict, _) )), Keys),
    findall(Span, ( member(row(_, _, Own, _, _), Rows), hull(Own, Span) ), Spans),
    pairs_keys_values(Spans, Starts, Ends),
    findall(I-Own, ( nth1(I, Rows, row(_, _, Own, _, _)), Own = [_, _|_] ), Ranges),
    findall(I-List, ( nth1(I, Rows, row(_, _, _, _, List)), List \== [] ), DetailPairs),
    dict_pairs(Details, details, DetailPairs),
    put_dict(layer{document: Document, starts: Starts, ends: Ends, ranges: Ranges, kinds: Kinds,
                   types: Types, parents: Parents, attributes: Attributes, keys: Keys,
                   details: Details},
             Fields, Description),
    add_layer(Description).

array(Template, Goal, Array) :-
    findall(Template, Goal, List),
    compound_name_arguments(Array, array, List).

hull([], (-1)-(-1)).
hull([[Start, FirstEnd]|Ranges], Start-End) :-
    last([[Start, FirstEnd]|Ranges], [_, End]).

attribute_dict(Pairs, Dict) :-
    sort(Pairs, Distinct),
    grouped(Distinct, Lists),
    findall(Name-Stored,
            ( get_dict(Name, Lists, Values), ( Values = [Stored] -> true ; Stored = Values ) ),
            Entries),
    dict_pairs(Dict, a, Entries).
