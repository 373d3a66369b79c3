:- module(fb_layers,
          [ new_layer/4,                % +Description, +Number, +Offset, -Layer
            layer_column/3,             % +Layer, +Field, -Column
            named_indexes/3,            % +Layer, ?Name, -Indexes
            attribute_column/3,         % +Layer, +Name, -Table
            supplied_links/6,           % +Layer, +Name, +Ids, +Targets, -Links, ?Tail
            doubtful_sources/4,         % +Layer, +Name, +Ids, -Sources
            supplied_handles/3,         % +Layer, +Conditions, -Handles
            supplied_count/3,           % +Layer, +Conditions, -Count
            value_column/2              % +Pairs, -Table
          ]).
:- autoload(library(lists), [member/2]).
:- autoload(library(pairs), [group_pairs_by_key/2]).
:- set_prolog_flag(optimise, true).

/** <module> One layer, as columns

A layer is a dict. Its elements are numbered from 1, parents first. These fields are always there:

  - `name`, `file`, its `number`, the number of its `document`, and its `size` in elements
  - `kinds`: an array of LocalName-Namespace
  - `keys`: the names of its attributes, sorted
  - `declared`: terms such as `id(Element, Attribute)`

These are large, and are reached with layer_column/3:

  - `handles`: an array of the elements
  - `types`: an array of indexes into `kinds`
  - `parents`: an array of indexes, 0 at the top
  - `layouts`: an array of sorted lists of attribute names; `shapes`: an array of indexes into it
  - `ranges`: a dict from the index of each discontinuous element to its `[Start, End]` lists
  - `details`: a dict from index to a list of `skipped`, `raised`, `content(Text)`,
    `region(Image, Shape, Coordinates)`, `time(Start, End)`, and what `Markup.details` adds

Most goals touch few of them, so a layer may come without, and name a `supplier` instead. That is
called as call(Supplier, Layer, Request, Answer), once for each column. The requests are:

  - column(Field)
  - count(Conditions)
  - values(Name): Answer is Holders-Values, two lists, with the holders counted from 0
  - spans(Conditions), joined(Name, Ids, Side, LayerNumber): Answer is for span_handles/3

What is fetched is linked into the layer, not copied. See shared_memo/3 for what that demands.
*/

%!  new_layer(+Description:dict, +Number, +Offset, -Layer:dict) is det.
%
%   Description has the small fields, and either a `supplier` and whether there are `gaps` and
%   `skips`, or the columns, with `spans` for `handles`, and `values`, a dict of value_column/2 by
%   attribute.

new_layer(Description, Number, Offset, Layer) :-
    (   del_dict(gaps, Description, Gaps, Fields)
    ->  get_dict(keys, Fields, Keys),
        unread(Keys, Pairs),
        dict_pairs(Values, values, Pairs),
        ( Gaps == true -> Ranges = unread ; dict_pairs(Ranges, table, []) ),
        put_dict(layer{number: Number, offset: Offset, values: Values, ranges: Ranges,
                       handles: unread, types: unread, parents: unread, layouts: unread,
                       shapes: unread, details: unread},
                 Fields, Layer)
    ;   del_dict(spans, Description, Spans, Fields),
        put_dict(layer{number: Number, offset: Offset, supplier: none}, Fields, Placed),
        span_handles(0-Spans, Placed, List),
        compound_name_arguments(Handles, handles, List),
        put_dict(handles, Placed, Handles, Layer)
    ).

unread([], []).
unread([Key|Keys], [Key-unread|Pairs]) :-
    unread(Keys, Pairs).

%!  layer_column(+Layer:dict, +Field, -Column) is det.

layer_column(Layer, Field, Column) :-
    get_dict(Field, Layer, Stored),
    (   Stored == unread,
        \+ memberchk(Field, [name, file])
    ->  \+ \+ ( fetch_column(Field, Layer, Fetched), nb_link_dict(Field, Layer, Fetched) ),
        get_dict(Field, Layer, Column)
    ;   Column = Stored
    ).

fetch_column(handles, Layer, Handles) :-
    !,
    supplied_handles(Layer, [], List),
    compound_name_arguments(Handles, handles, List).
fetch_column(Field, Layer, Column) :-
    supply(Layer, column(Field), Column).

supply(Layer, Request, Answer) :-
    get_dict(supplier, Layer, Supplier),
    call(Supplier, Layer, Request, Answer),
    !.

%!  named_indexes(+Layer:dict, ?Name, -Indexes:list) is det.
%
%   Indexes are those of the elements with this local name, in any namespace.

named_indexes(Layer, Name, Indexes) :-
    get_dict(kinds, Layer, Kinds),
    layer_column(Layer, types, Types),
    findall(Index, ( arg(Type, Kinds, Name-_), arg(Index, Types, Type) ), Indexes).

%!  attribute_column(+Layer:dict, +Name, -Table:dict) is semidet.
%
%   Table leads from the index of each element that has the attribute to its value, or to
%   `several(Sorted)`. Fails if none has it.

attribute_column(Layer, Name, Table) :-
    get_dict(values, Layer, Values),
    get_dict(Name, Values, Stored),
    (   Stored == unread
    ->  \+ \+ ( supply(Layer, values(Name), Holders-Atoms),
                indexed(Holders, Atoms, Pairs),
                value_column(Pairs, Fetched),
                nb_link_dict(Name, Values, Fetched)
              ),
        get_dict(Name, Values, Table)
    ;   Table = Stored
    ).

indexed([], [], []).
indexed([Holder|Holders], [Value|Values], [Index-Value|Pairs]) :-
    Index is Holder + 1,
    indexed(Holders, Values, Pairs).

%!  value_column(+Pairs, -Table:dict) is det.
%
%   Table is the attribute_column/3 for some Index-Value pairs.

value_column(Pairs, Table) :-
    catch(dict_pairs(Table, table, Pairs), error(duplicate_key(_), _), fail),
    !.
value_column(Pairs, Table) :-
    sort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    findall(Index-Stored,
            ( member(Index-Own, Groups), ( Own = [Stored] -> true ; Stored = several(Own) ) ),
            Entries),
    dict_pairs(Table, table, Entries).

%!  supplied_links(+Layer:dict, +Name, +Ids, +Targets:dict, -Links:list(pair), ?Tail) is det.
%
%   Links are the Source-Target pairs, from Layer to the layer Targets, in which a word of the
%   attribute Name is the id of just one element, with or without a `#` before it. Ids has a
%   `[LayerNumber, Attribute]` for each column of ids.

supplied_links(Layer, Name, Ids, Targets, Links, Tail) :-
    get_dict(number, Targets, Number),
    joined(Layer, joined(Name, Ids, sources, Number), Layer, From),
    joined(Layer, joined(Name, Ids, targets, Number), Targets, To),
    paired(From, To, Links, Tail).

paired([], [], Tail, Tail).
paired([Source|Sources], [Target|Targets], [Source-Target|Links], Tail) :-
    paired(Sources, Targets, Links, Tail).

%!  doubtful_sources(+Layer:dict, +Name, +Ids, -Sources:list) is det.
%
%   Sources are those that may have further links than supplied_links/6 gives.

doubtful_sources(Layer, Name, Ids, Sources) :-
    joined(Layer, joined(Name, Ids, doubtful, 0), Layer, Sources).

joined(Layer, Request, Owner, Handles) :-
    supply(Layer, Request, Spans),
    span_handles(Spans, Owner, Handles).

%!  supplied_handles(+Layer:dict, +Conditions, -Handles:list) is det.
%
%   Handles are the elements that meet the Conditions name/1, has/1, attribute/2 and text/1, in no
%   order and perhaps twice. The text of an element in several pieces has not been compared.
%   A last condition every(Step) keeps one in Step of them.

supplied_handles(Layer, Conditions, Handles) :-
    supply(Layer, spans(Conditions), Spans),
    span_handles(Spans, Layer, Handles).

%!  supplied_count(+Layer:dict, +Conditions, -Count) is det.
%
%   Count is the number of the distinct supplied_handles/3.

supplied_count(Layer, Conditions, Count) :-
    supply(Layer, count(Conditions), Count).

%!  span_handles(+Spans:pair, +Layer:dict, -Handles:list) is det.
%
%   Spans is Lift-Numbers, with three numbers for each element: its index from 0, its start and its
%   end, each plus Lift. Both offsets are -1 for no range.

span_handles(Lift-Numbers, Layer, Handles) :-
    get_dict(offset, Layer, Offset),
    get_dict(number, Layer, Number),
    layer_column(Layer, ranges, Ranges),
    ( get_dict(_, Ranges, _) -> Gapped = Ranges ; Gapped = none ),
    Shift is Offset - Lift,
    handles(Numbers, Lift, Shift, Number, Gapped, Handles).

handles([], _, _, _, _, []).
handles([Place, Start, End|Spans], Lift, Shift, Layer, Gapped, Handles) :-
    Index is Place - Lift + 1,
    Lo is 2 * (Shift + Start),
    (   End > Start
    ->  Back is -2 * (Shift + End),
        (   Gapped \== none, get_dict(Index, Gapped, Ranges)
        ->  Offset is Shift + Lift,
            findall(A-B, ( member([S, E], Ranges), A is 2 * (Offset + S), B is 2 * (Offset + E) ),
                    Pieces),
            Handles = [el(Lo, Back, Layer, Index, Pieces)|Rest]
        ;   Handles = [el(Lo, Back, Layer, Index, [])|Rest]
        )
    ;   Back is -Lo - 1,
        (   Start < Lift
        ->  Handles = [el(Lo, Back, Layer, Index, none)|Rest]
        ;   Handles = [el(Lo, Back, Layer, Index, [])|Rest]
        )
    ),
    handles(Spans, Lift, Shift, Layer, Gapped, Rest).
