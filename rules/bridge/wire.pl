:- module(fb_wire,
          [ to_json/2                   % +Term, -Json
          ]).
:- set_prolog_flag(optimise, true).

/** <module> Terms as JSON for Python

A whole answer crosses as one string. Only quotes and backslashes are escaped: the reader accepts
raw control characters, and characters beyond U+FFFF are never split into surrogates.
*/

%!  to_json(+Term, -Json:string) is det.
%
%   Text becomes a string, a list an array, a variable null, an element `{"e":[Layer,Index]}`,
%   and any other compound `{"t":[Name,Arguments]}`.
%   `'$json'(Tokens, Tail)` is JSON already, as an open list of its pieces.

to_json(Term, Json) :-
    (   acyclic_term(Term)
    ->  true
    ;   throw(factbase_error("A value that contains itself, as in X = f(X), cannot be shown.", []))
    ),
    value(Term, Tokens, []),
    atomics_to_string(Tokens, Json).

value(Term, Tokens, Rest) :-
    (   integer(Term)
    ->  Tokens = [Term|Rest]
    ;   compound(Term)
    ->  structure(Term, Tokens, Rest)
    ;   var(Term)
    ->  Tokens = [null|Rest]
    ;   Term == []
    ->  Tokens = ['[]'|Rest]
    ;   number(Term)
    ->  ( float(Term) -> Float = Term ; Float is float(Term) ),
        float_token(Float, Token),
        Tokens = [Token|Rest]
    ;   text(Term, Tokens, Rest)
    ).

structure(el(_, _, Layer, Index, _), ['{"e":[', Layer, ',', Index, ']}'|Rest], Rest) :-
    integer(Layer),
    integer(Index),
    !.
structure('$json'(Tokens, Rest), Tokens, Rest) :-
    !.
structure([First|Items], ['['|Tokens], Rest) :-
    is_list(Items),
    !,
    value(First, Tokens, Middle),
    items(Items, Middle, Rest).
structure(Term, ['{"t":'|Tokens], Rest) :-
    compound_name_arguments(Term, Name, Arguments),
    format(string(Text), '~w', [Name]),
    value([Text, Arguments], Tokens, ['}'|Rest]).

items([], [']'|Rest], Rest).
items([Item|Items], [','|Tokens], Rest) :-
    value(Item, Tokens, Middle),
    items(Items, Middle, Rest).

float_token(Float, Token) :-
    float_class(Float, Class),
    (   Class == nan
    ->  Token = 'NaN'
    ;   Class == infinite
    ->  ( Float > 0 -> Token = 'Infinity' ; Token = '-Infinity' )
    ;   Token = Float
    ).

text(Term, ['"', Escaped, '"'|Rest], Rest) :-
    (   ( atom(Term) ; string(Term) )
    ->  Text = Term
    ;   format(string(Text), '~w', [Term])
    ),
    (   split_string(Text, "\\\"", "", [_])
    ->  Escaped = Text
    ;   escaped(\, Text, Doubled),
        escaped('"', Doubled, Escaped)
    ).

escaped(Char, Text, Escaped) :-
    atomic_list_concat(Parts, Char, Text),
    atom_concat(\, Char, Escape),
    atomic_list_concat(Parts, Escape, Escaped).
