:- module(fb_suggestions,
          [ suggestion/1,               % -Declaration
            suggestion_lines/1          % -Lines
          ]).
:- use_module(library(lists), [list_to_set/2, member/2]).
:- use_module(constraints, [breaks/3]).
:- use_module(handle).
:- use_module(probes).
:- use_module(references, [links/2]).
:- use_module(selection).
:- use_module(store).
:- use_module(tree, [own_parent/2]).
:- use_module(types).

/** <module> The declarations that the data satisfies now

Each is tried with breaks/3, the rule that will check it. Those that could not have failed are left
out: what is said of a root, or of types that never meet. So are derived layers, which would be
missing when the suggestions are loaded alone.
*/

%!  suggestion(-Declaration) is nondet.
%
%       ?- suggestion(must_nest(Inner, Outer)).

suggestion(Declaration) :-
    memo(suggested_types, suggested_types, Types),
    worth_saying(Declaration, Types),
    holds_now(Declaration).

holds_now(Declaration) :-
    \+ breaks(Declaration, _, _).

worth_saying(must_cover(Type), Types) :-
    member(_-Type, Types).
worth_saying(must_match(Type, Other), Types) :-
    member(_-Type, Types),
    member(_-Other, Types),
    Type \== Other.
worth_saying(must_nest(Inner, Outer), Types) :-
    member(_-Inner, Types),
    member(_-Outer, Types),
    Inner \== Outer,
    \+ holds_now(must_match(Inner, Outer)).
worth_saying(must_not_cross(Type, Other), Types) :-
    member(Layer-Type, Types),
    member(OtherLayer-Other, Types),
    more_frequent(Type, Other),
    ( Layer == OtherLayer -> crosses_itself(Layer) ; true ),
    meet(Other, Type).
worth_saying(must_resolve(Attribute), _) :-
    in_order(Attribute,
             ( source_layer(Layer), get_dict(keys, Layer, Keys), member(Attribute, Keys) )),
    holds_now(must_resolve(Attribute)),
    links(Attribute, [_|_]).

%   Types has Layer-Type for each type that takes up text and is more than a root.

suggested_types(Types) :-
    findall(Layer:Name, ( source_layer(Stored), has_type(Stored, Layer:Name) ), Repeated),
    list_to_set(Repeated, All),
    findall(Layer-Type,
            (   member(Layer:Name, All),
                once(( of_type(Layer:Name, E), extent(E, _, _), \+ is_root(E) )),
                shortest(Layer:Name, Type)
            ),
            Types).

source_layer(Layer) :-
    stored_layer(_, Layer),
    \+ get_dict(file, Layer, '').

has_type(Stored, Layer:Name) :-
    get_dict(name, Stored, Layer),
    get_dict(kinds, Stored, Kinds),
    arg(_, Kinds, Name-_).

%   Element and all its ancestors span the whole text, as `TEI`, `text` and `body` do.

is_root(Element) :-
    own_document(Element, document(_, _, Length, Text)),
    own_range(Element, Start, End),
    only_blanks(Text, 0, Start),
    only_blanks(Text, End, Length),
    \+ ( own_parent(Element, Parent), \+ is_root(Parent) ).

only_blanks(Text, From, To) :-
    forall(( Last is To - 1, between(From, Last, At), sub_atom(Text, At, 1, _, Char) ),
           char_type(Char, space)).

shortest(Layer:Name, Type) :-
    (   stored_layer(_, Stored), has_type(Stored, Other:Name), Other \== Layer
    ->  Type = Layer:Name
    ;   Type = Name
    ).

%   Of must_not_cross(s, p) and must_not_cross(p, s), the first reports the smaller element.

more_frequent(A, B) :-
    type_count(A, CountA),
    type_count(B, CountB),
    CountA-B @> CountB-A.

type_count(Type, Count) :-
    type_selection(Type, Selection),
    member_count(Selection, Count).

meet(Type, Other) :-
    type_selection(Other, Selection),
    finder(intersects, Selection, Finder),
    of_type(Type, Element),
    found(Finder, Element, Found),
    \+ is_empty(Element),
    \+ is_empty(Found),
    !.

crosses_itself(Layer) :-
    memo(self_crossing(Layer), self_crossing(Layer), true).

self_crossing(Layer, Crosses) :-
    finder(overlaps, [layer(Layer)], Finder),
    (   selected([layer(Layer)], Element), found(Finder, Element, _)
    ->  Crosses = true
    ;   Crosses = false
    ).

%!  suggestion_lines(-Lines) is det.
%
%   Lines has `[Kind, Text]` for each suggestion, where Text is a fact that reads back.

suggestion_lines(Lines) :-
    findall([Kind, Text],
            (   suggestion(Declaration),
                functor(Declaration, Kind, _),
                format(string(Text), "~W.", [Declaration, [quoted(true), spacing(next_argument)]])
            ),
            Lines).
