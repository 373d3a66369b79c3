:- module(fb_selection,
          [ members/2,                  % +Selection, -Elements
            member_count/2,             % +Selection, -Count
            selected/2,                 % +Selection, ?Element
            often/1,                    % +Key
            with_text/3,                % +Selection, +Text, -Element
            with_value/4,               % +Selection, +Attribute, +Value, -Element
            value_table/3,              % +Selection, +Attribute, -Table
            value_pairs/4,              % +Elements, +Attribute, -Pairs, ?Tail
            grouped/2,                  % +Pairs, -Table
            shared_table/2,             % +Pairs, -Table
            looked_up/3,                % +Table, +Key, -Value
            in_order/2                  % ?Template, :Goal
          ]).
:- use_module(library(lists), [member/2, selectchk/3]).
:- reexport(scan, [satisfies/2]).
:- use_module(handle).
:- use_module(layers, [attribute_column/3]).
:- use_module(scan, [counted/2, scanned/2, text_length/2]).
:- use_module(store).
:- set_prolog_flag(optimise, true).

/** <module> Sets of elements, and the tables that find them

A selection is a ground list of conditions, all of which an element must meet:

  - `layer(Name)`, `name(Name)`, `document(Name)`, `stored(LayerNumber)`
  - `text(Atom)`, `attribute(Name, Atom)`, `has(AttributeName)`
  - `empty`, `gapped`, `detail(Detail)`, the last for a kind of own_detail/2 such as `content`
*/

:- meta_predicate in_order(?, 0).

%!  members(+Selection, -Elements:list) is det.
%
%   Elements are those that Selection selects, in document order.

members(Selection, Elements) :-
    shared_memo(members(Selection), find_members(Selection), Elements).

find_members(Selection, Elements) :-
    (   selectchk(attribute(Name, Value), Selection, Rest), often(values(Rest, Name))
    ->  value_table(Rest, Name, Table),
        findall(E, looked_up(Table, Value, E), Elements)
    ;   selectchk(text(Text), Selection, Rest), often(texts(Rest))
    ->  findall(E, by_text(Rest, Text, E), Elements)
    ;   ( selectchk(empty, Selection, Rest), Shape = empty
        ; selectchk(gapped, Selection, Rest), Shape = gapped
        )
    ->  members(Rest, All),
        shaped(All, Shape, Found),
        fresh_list(Found, Elements)
    ;   scanned(Selection, Unsorted),
        sort(Unsorted, Sorted),
        fresh_list(Sorted, Elements)
    ).

%!  often(+Key) is semidet.
%
%   This has been asked several times. A search for one value is far quicker than a table of all,
%   so the table waits until then.

often(Key) :-
    (   was_often(Key)
    ->  true
    ;   memo(sought(Key), =(sought(0)), Counter),
        arg(1, Counter, Count),
        Next is Count + 1,
        nb_setarg(1, Counter, Next),
        fail
    ).

%   As often/1, but this asking does not count. members/2 counts each new value, and only once.

was_often(Key) :-
    memo(sought(Key), =(sought(0)), sought(Count)),
    Count >= 5.

shaped([], _, []).
shaped([Element|Elements], Shape, Found) :-
    Element = el(Lo, Back, _, _, Pieces),
    (   ( Pieces == [] -> Shape == empty, Lo + Back =:= -1 ; Shape == gapped, Pieces \== none )
    ->  Found = [Element|Rest]
    ;   Found = Rest
    ),
    shaped(Elements, Shape, Rest).

%!  member_count(+Selection, -Count) is det.

member_count(Selection, Count) :-
    memo(count(Selection), count_members(Selection), Count).

count_members(Selection, Count) :-
    ( counted(Selection, Count) -> true ; members(Selection, Elements), length(Elements, Count) ).

%!  selected(+Selection, ?Element) is nondet.

selected(Selection, Element) :-
    (   var(Element)
    ->  members(Selection, Elements),
        member(Element, Elements)
    ;   is_element(Element),
        satisfies(Selection, Element)
    ).

%!  with_text(+Selection, +Text:atom, -Element) is nondet.
%
%   Element is selected and has Text. Only elements as long as Text are ever read, so that a
%   search for a word does not copy every chapter.

with_text(Selection, Text, Element) :-
    (   was_often(texts(Selection))
    ->  by_text(Selection, Text, Element)
    ;   members([text(Text)|Selection], Elements),
        member(Element, Elements)
    ).

by_text(Selection, Text, Element) :-
    atom_length(Text, Length),
    shared_memo(texts(Selection, Length), text_table(Selection, Length), Table),
    looked_up(Table, Text, Element).

text_table(Selection, Length, Table) :-
    shared_memo(lengths(Selection), length_table(Selection), Lengths),
    ( get_dict(Length, Lengths, Elements) -> true ; Elements = [] ),
    keyed(Elements, own_text, Pairs),
    shared_table(Pairs, Table).

length_table(Selection, Table) :-
    members(Selection, Elements),
    keyed(Elements, text_length, Pairs),
    shared_table(Pairs, Table).

keyed([], _, []).
keyed([Element|Elements], Property, Pairs) :-
    (   call(Property, Element, Key)
    ->  Pairs = [Key-Element|Rest]
    ;   Pairs = Rest
    ),
    keyed(Elements, Property, Rest).

%!  with_value(+Selection, +Attribute, +Value:atom, -Element) is nondet.
%
%   Element is selected, and has Value for Attribute.

with_value(Selection, Name, Value, Element) :-
    (   was_often(values(Selection, Name))
    ->  value_table(Selection, Name, Table),
        looked_up(Table, Value, Element)
    ;   members([attribute(Name, Value)|Selection], Elements),
        member(Element, Elements)
    ).

%!  value_table(+Selection, +Attribute, -Table) is det.
%
%   Table leads from each value of Attribute to the selected elements that have it.

value_table(Selection, Name, Table) :-
    shared_memo(values(Selection, Name), find_values(Selection, Name), Table).

find_values(Selection, Name, Table) :-
    (   Selection == []
    ->  members([has(Name)], Elements)
    ;   members(Selection, Elements)
    ),
    value_pairs(Elements, Name, Pairs, []),
    shared_table(Pairs, Table).

%!  value_pairs(+Elements, +Attribute, -Pairs, ?Tail) is det.
%
%   Pairs has Value-Element for each value of Attribute.

value_pairs(Elements, Name, Pairs, Tail) :-
    value_pairs(Elements, Name, 0, none, Pairs, Tail).

%   Column is that of the layer Last, in which the next element mostly is too.

value_pairs([], _, _, _, Tail, Tail).
value_pairs([Element|Elements], Name, Last, Column, Pairs, Tail) :-
    Element = el(_, _, Number, Index, _),
    (   Number == Last
    ->  Own = Column
    ;   stored_layer(Number, Layer),
        ( attribute_column(Layer, Name, Own) -> true ; Own = table{} )
    ),
    (   get_dict(Index, Own, Stored)
    ->  (   Stored = several(Values)
        ->  findall(Value-Element, member(Value, Values), Pairs, Rest)
        ;   Pairs = [Stored-Element|Rest]
        )
    ;   Pairs = Rest
    ),
    value_pairs(Elements, Name, Number, Own, Rest, Tail).

%!  grouped(+Pairs, -Table:dict) is det.
%
%   Table leads from each key, an atom or an integer, to its values in the order given.

grouped(Pairs, Table) :-
    keysort(Pairs, Sorted),
    groups(Sorted, Groups),
    dict_pairs(Table, table, Groups).

%!  shared_table(+Pairs, -Table:dict) is det.
%
%   As grouped/2, for shared_memo/3.

shared_table(Pairs, Table) :-
    singles(Pairs, Singles),
    catch(dict_pairs(Table, table, Singles), error(duplicate_key(_), _), fail),
    !.
shared_table(Pairs, Table) :-
    keysort(Pairs, Sorted),
    groups(Sorted, Groups),
    fresh_groups(Groups, Fresh),
    dict_pairs(Table, table, Fresh).

singles([], []).
singles([Key-Value|Pairs], [Key-[Value]|Singles]) :-
    singles(Pairs, Singles).

fresh_groups([], []).
fresh_groups([Key-Values|Groups], [Key-Fresh|Rest]) :-
    fresh_list(Values, Fresh),
    fresh_groups(Groups, Rest).

groups([], []).
groups([Key-Value|Pairs], [Key-[Value|Values]|Groups]) :-
    same_key(Pairs, Key, Values, Rest),
    groups(Rest, Groups).

same_key([Other-Value|Pairs], Key, [Value|Values], Rest) :-
    Other == Key,
    !,
    same_key(Pairs, Key, Values, Rest).
same_key(Rest, _, [], Rest).

%!  looked_up(+Table, +Key, ?Value) is nondet.

looked_up(Table, Key, Value) :-
    get_dict(Key, Table, Values),
    member(Value, Values).

%!  in_order(?Template, :Goal) is nondet.
%
%   Gives each distinct answer of Goal once, in the standard order of Template.

in_order(Template, Goal) :-
    (   term_attvars(Template, [])
    ->  findall(Template, Goal, Answers)
    ;   % A goal that freeze/2 delays would wake on an element that is only half bound.
        findall(Template, ( term_attvars(Template, Held), released(Held), Goal ), Answers)
    ),
    sort(Answers, Sorted),
    member(Template, Sorted).

released([]).
released([Variable|Variables]) :-
    del_attrs(Variable),
    released(Variables).
