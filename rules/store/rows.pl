:- module(fb_rows,
          [ add_rows/3                  % +Document, +Fields, +Rows
          ]).
:- autoload(library(lists), [last/2, member/2, nth0/3, nth1/3]).
:- use_module(layers, [value_column/2]).
:- use_module(selection).
:- use_module(store).

/** <module> A layer from one term for each element */

%!  add_rows(+Document:integer, +Fields:dict, +Rows:list) is det.
%
%   Adds a layer. Fields has its `name`, `file` and `declared`. Each row is
%   `row(Name-Namespace, Parent, Ranges, Attributes, Details)`, with Ranges as `[Start, End]`
%   lists and Attributes as Name-Value pairs. See layers.pl.

add_rows(Document, Fields, Rows) :-
    findall(Kind, in_order(Kind, member(row(Kind, _, _, _, _), Rows)), KindList),
    compound_name_arguments(Kinds, kinds, KindList),
    array(Type, ( member(row(Kind, _, _, _, _), Rows), once(arg(Type, Kinds, Kind)) ), Types),
    array(Parent, member(row(_, Parent, _, _, _), Rows), Parents),
    findall(Names, ( member(row(_, _, _, Pairs, _), Rows), layout(Pairs, Names) ), Each),
    sort(Each, LayoutList),
    compound_name_arguments(Layouts, layouts, LayoutList),
    array(Shape, ( member(Layout, Each), once(arg(Shape, Layouts, Layout)) ), Shapes),
    values(Rows, Keys, Values),
    findall(Number, ( nth0(I, Rows, row(_, _, Own, _, _)), span(Own, I, Number) ), Spans),
    findall(I-Own, ( nth1(I, Rows, row(_, _, Own, _, _)), Own = [_, _|_] ), RangePairs),
    dict_pairs(Ranges, ranges, RangePairs),
    length(Rows, Size),
    findall(I-List, ( nth1(I, Rows, row(_, _, _, _, List)), List \== [] ), DetailPairs),
    dict_pairs(Details, details, DetailPairs),
    put_dict(layer{document: Document, size: Size, spans: Spans, ranges: Ranges, kinds: Kinds,
                   types: Types, parents: Parents, values: Values,
                   layouts: Layouts, shapes: Shapes, keys: Keys, details: Details},
             Fields, Draft),
    duplicate_term(Draft, Description),
    add_layers([Description]).

array(Template, Goal, Array) :-
    findall(Template, Goal, List),
    compound_name_arguments(Array, array, List).

span([], Index, Number) :-
    member(Number, [Index, -1, -1]).
span([[Start, FirstEnd]|Ranges], Index, Number) :-
    last([[Start, FirstEnd]|Ranges], [_, End]),
    member(Number, [Index, Start, End]).

layout(Pairs, Names) :-
    findall(Name, member(Name-_, Pairs), All),
    sort(All, Names).

values(Rows, Keys, Values) :-
    findall(Name-(I-Value),
            ( nth1(I, Rows, row(_, _, _, Pairs, _)), member(Name-Value, Pairs) ),
            Named),
    grouped(Named, ByName),
    findall(Name, in_order(Name, get_dict(Name, ByName, _)), Keys),
    findall(Name-Table, ( get_dict(Name, ByName, Own), value_column(Own, Table) ), Tables),
    dict_pairs(Values, values, Tables).
