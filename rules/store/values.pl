:- module(fb_values,
          [ as_atom/2,                  % +Term, -Atom
            wanted/2,                   % ?Argument, -Wanted
            decimal/2,                  % +Atom, -Number
            blank/1,                    % ?Code
            words/2                     % +Atom, -Words
          ]).
:- use_module(library(lists), [member/2]).
:- set_prolog_flag(optimise, true).

/** <module> Names and values as users write them */

%!  as_atom(+Term, -Atom) is semidet.
%
%   Atom has the text of an atom, a string, a number, or an unquoted `xml:id` or `token-image`.

as_atom(Term, Atom) :-
    (   atom(Term)
    ->  Atom = Term
    ;   atomic(Term)
    ->  format(atom(Atom), '~w', [Term])
    ;   compound(Term),
        compound_name_arguments(Term, Operator, [Left, Right]),
        memberchk(Operator, [:, -]),
        as_atom(Left, First),
        as_atom(Right, Second),
        atomic_list_concat([First, Operator, Second], Atom)
    ).

%!  wanted(?Argument, -Wanted) is semidet.
%
%   Wanted is the atom to look for, or Argument itself while that is unbound.

wanted(Argument, Wanted) :-
    (   var(Argument)
    ->  Wanted = Argument
    ;   as_atom(Argument, Wanted)
    ).

%!  decimal(+Atom, -Number) is semidet.
%
%   Atom spells Number in decimal, as `07`, `-1.5` or `.5e3`. Prolog's own further notations,
%   such as `0x1F` and `1_000`, are not numbers in a document.

decimal(Atom, Number) :-
    split_string(Atom, "", " \t\r\n", [Trimmed]),
    split_string(Trimmed, "", "0123456789+-.eE", [""]),
    string_codes(Trimmed, Codes),
    with_leading_digit(Codes, Complete),
    catch(number_codes(Number, Complete), error(syntax_error(_), _), fail).

with_leading_digit([0'.|Codes], [0'0, 0'.|Codes]) :- !.
with_leading_digit([Sign, 0'.|Codes], [Sign, 0'0, 0'.|Codes]) :- memberchk(Sign, `+-`), !.
with_leading_digit(Codes, Codes).

%!  blank(+Code) is semidet.
%
%   Code is Unicode whitespace. char_type/2 would depend on the locale.

blank(Code) :-
    (   Code =< 0x20
    ->  ( Code >= 0x1C -> true ; between(0x09, 0x0D, Code) )
    ;   Code >= 0x85,
        (   between(0x2000, 0x200A, Code)
        ->  true
        ;   memberchk(Code, [0x85, 0xA0, 0x1680, 0x2028, 0x2029, 0x202F, 0x205F, 0x3000])
        )
    ).

%!  words(+Atom, -Words:list(atom)) is det.
%
%   Words are the tokens of an attribute's value.

words(Atom, Words) :-
    split_string(Atom, " \t\r\n", "", Parts),
    (   Parts = [_]
    ->  Words = [Atom]
    ;   findall(Word, ( member(Part, Parts), Part \== "", atom_string(Word, Part) ), Words)
    ).
