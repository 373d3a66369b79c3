:- module(fb_value_slips,
          [ value_slip/4                % +Module, +Goals, +VariableNames, -Slip
          ]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../../markup/accents', [other_spelling/2]).
:- use_module('../../markup/signatures', [argument_sort/2, declared/3]).
:- use_module('../../store/store').
:- use_module('../../user/calls').
:- use_module('../../user/program', [user_defines/2]).
:- autoload('../../user/spelling', [spelled/3]).

/** <module> A variable that holds one kind of value, used as if it held another */

%!  value_slip(+Module, +Goals:list, +VariableNames, -Slip) is nondet.
%
%   Goals are the parts of a conjunction. Slip is `slip(If, Format, Arguments)`, a warning for
%   the documents in which the goal If holds.

value_slip(Module, Goals, Names, Slip) :-
    append(Before, [Source|After], Goals),
    nonvar(Source),
    gives(Source, Variable, Type),
    var(Variable),
    \+ user_defines(Module, Source),
    \+ occurs_in(Before, Variable),
    once(( member(Name=Named, Names), Named == Variable )),
    member(Later, After),
    called(Module, Later, Context, Use),
    \+ user_defines(Context, Use),
    misuse(Use, Variable, Type, Source, Name, Names, Slip).

gives(Goal, Variable, Type) :-
    declared(Goal, Arguments, _),
    member(Kind-Variable, Arguments),
    (   argument_sort(Kind, text) -> Type = atom
    ;   memberchk(Kind, [integer, number]) -> Type = number
    ).
gives(Goal, Variable, Type) :-
    memberchk(Goal-Variable-Type,
              [ downcase_atom(_, X)-X-atom, upcase_atom(_, X)-X-atom,
                sub_atom(_, _, _, _, X)-X-atom, string_lower(_, X)-X-string,
                string_upper(_, X)-X-string, sub_string(_, _, _, _, X)-X-string
              ]).

misuse(Use, Variable, Type, Source, Name, _, slip(true, Format, Arguments)) :-
    compared(Use, Variable, Constants),
    % A list that has both spellings is no slip.
    \+ ( member(Right, Constants), has_type(Right, Type) ),
    once(( member(Constant, Constants),
           never_equal(Type, Constant, Source, Name, Format, Arguments) )).
misuse(Use, Variable, atom, _, Name, _,
       slip(fb_value_slips:in_text(Other),
            "the text spells ~q with other characters for its accents, and Prolog's own \c
             comparisons tell the two apart. Write it in place of ~w, as in text(W, ~q), which \c
             finds both.",
            [Constant, Name, Constant])) :-
    compared(Use, Variable, Constants),
    member(Constant, Constants),
    atom(Constant),
    other_spelling(Constant, Other).
misuse(Use, Variable, _, Source, Name, Names,
       slip(true, Format, [Name, Predicate/Arity|Arguments])) :-
    declared(Use, Roles, _),
    \+ ( Use = element(_, List, _), is_list(List) ),
    \+ Use = allen(_, _, _),
    member(element-Element, Roles),
    Element == Variable,
    functor(Use, Predicate, Arity),
    (   Use = matches(_, Regex), on_value(Source, Regex, Better)
    ->  Format = "~w holds a value, and ~q takes an element. Write ~w.",
        spelled(Better, Names, Text),
        Arguments = [Text]
    ;   Format = "~w holds a value, and ~q takes an element there.",
        Arguments = []
    ).

:- public in_text/1.

in_text(Part) :-
    once(( stored_document(_, document(_, _, _, Text)), sub_atom(Text, _, _, _, Part) )).

on_value(attribute(Element, Name, _), Regex, attribute_matches(Element, Name, Regex)) :- !.
on_value(text(Element, _), Regex, matches(Element, Regex)) :- !.
on_value(Source, Regex, re_match(Regex, Value)) :-
    once(( gives(Source, Value, _), var(Value) )).

compared(Goal, Variable, Constants) :-
    compound(Goal),
    compound_name_arguments(Goal, Operator, [Left, Right]),
    (   memberchk(Operator, [=, ==, \=, \==])
    ->  ( Left == Variable -> Constants = [Right] ; Right == Variable, Constants = [Left] )
    ;   memberchk(Operator, [member, memberchk]),
        Left == Variable,
        is_list(Right),
        Constants = Right
    ).

has_type(Constant, atom) :- atom(Constant).
has_type(Constant, number) :- number(Constant).
has_type(Constant, string) :- string(Constant).

never_equal(atom, Number, Source, Name, Format, [Name, Number, Number]) :-
    number(Number),
    (   Source = attribute(_, _, _)
    ->  Format = "~w holds text, which never equals the number ~w. Write '~w', or use \c
                  attribute_number/3."
    ;   Format = "~w holds text, which never equals the number ~w. Write '~w'."
    ).
never_equal(atom, String, _, Name,
            "~w holds an atom, which never equals the string ~q. Write it in single quotes: '~w'.",
            [Name, String, String]) :-
    string(String).
never_equal(string, Atom, _, Name,
            "~w holds a string, which never equals the atom ~q. Write it in double quotes: \"~w\".",
            [Name, Atom, Atom]) :-
    atom(Atom).
never_equal(number, Text, _, Name,
            "~w holds a number, which never equals the text ~q. Write it without quotes: ~w.",
            [Name, Text, Text]) :-
    ( atom(Text) ; string(Text) ),
    atom_number(Text, _).
