:- module(fb_types,
          [ type_selection/2,           % +Type, -Selection
            of_type/2,                  % +Type, ?Element
            type_doubt/4,               % +Type, -Role, -Name, -Known
            attribute_doubt/2           % +Attribute, -Known
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(selection).
:- use_module(store).
:- use_module(values).

/** <module> Element types as declarations and settings name them

A type is `Name`, for the elements of that name in every layer, or `Layer:Name`.
*/

%!  type_selection(+Type, -Selection) is semidet.
%
%   Selection selects the elements of Type. Fails if Type is not spelled as one.

type_selection(Type, Selection) :-
    nonvar(Type),
    (   Type = Layer:Name
    ->  as_atom(Layer, LayerAtom),
        as_atom(Name, NameAtom),
        Selection = [layer(LayerAtom), name(NameAtom)]
    ;   Type \== [],
        as_atom(Type, NameAtom),
        Selection = [name(NameAtom)]
    ).

%!  of_type(+Type, ?Element) is nondet.

of_type(Type, Element) :-
    type_selection(Type, Selection),
    selected(Selection, Element).

%!  type_doubt(+Type, -Role, -Name, -Known:list) is semidet.
%
%   Type has no elements, because the `layer` or `element` Name is not among the Known ones.

type_doubt(Type, Role, Name, Known) :-
    type_selection(Type, Selection),
    members(Selection, []),
    findall(Layer, ( stored_layer(_, Stored), get_dict(name, Stored, Layer) ), Layers),
    (   Selection = [layer(Name), _], \+ memberchk(Name, Layers)
    ->  Role = layer,
        Known = Layers
    ;   Role = element,
        (   Selection = [layer(In), name(Local)]
        ->  atomic_list_concat([In, Local], :, Name),
            findall(Full, ( has_type(L, N), atomic_list_concat([L, N], :, Full) ), Known)
        ;   Selection = [name(Name)],
            findall(N, has_type(_, N), Known)
        )
    ).

has_type(Layer, Name) :-
    stored_layer(_, Stored),
    get_dict(name, Stored, Layer),
    get_dict(kinds, Stored, Kinds),
    arg(_, Kinds, Name-_).

%!  attribute_doubt(+Attribute:atom, -Known:list) is semidet.
%
%   No layer has Attribute, only the Known ones.

attribute_doubt(Attribute, Known) :-
    findall(Key, ( stored_layer(_, Layer), get_dict(keys, Layer, Keys), member(Key, Keys) ), Known),
    \+ memberchk(Attribute, Known).
