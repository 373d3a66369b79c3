:- module(fb_slips,
          [ slip_check/2,               % +Clause, -Check
            swapped_allen/2             % +Goal, -Meant
          ]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../markup/signatures', [declared/3]).
:- use_module('../overlap/definitions', [allen_name/1]).
:- use_module('../store/selection', [with_value/4]).
:- use_module('../store/store').
:- use_module('../store/values').
:- use_module('../user/calls').
:- use_module('../user/program', [user_defines/2]).
:- autoload('../user/spelling', [spelled/3]).
:- autoload('slips/values', [value_slip/4]).
:- autoload('slips/variables', [misspelt/4]).

/** <module> Goals that are good Prolog, but hardly what a newcomer meant */

%!  slip_check(+Clause, -Check) is nondet.
%
%   Clause is `clause(Module, Head, Body, Place, VariableNames)`. For Check, see lint.pl.

slip_check(Clause, program_note(fb_slips:If, Placed, [Place|Arguments])) :-
    Clause = clause(_, _, _, Place, _),
    (   with_values(Clause, slip(If, Format, Arguments))
    ;   slip(Clause, Format, Arguments),
        If = true
    ),
    string_concat("~w: ", Format, Placed).
slip_check(clause(Module, _, Body, Place, Names),
           note(fb_slips:only_across_layers(TypeA, TypeB),
                "~w: ~w/2 holds only within one layer, and no layer has both ~q and ~q. Across \c
                 layers, write ~w.", [Place, Predicate, NameA, NameB, Text])) :-
    ours(Module, Body, Goal),
    Goal =.. [Predicate, A, B],
    memberchk(Predicate-Instead,
              [ancestor-includes(A, B), parent-includes(A, B), next_sibling-adjacent(A, B)]),
    element_names(Module, Body, A, TypeA),
    element_names(Module, Body, B, TypeB),
    TypeA-TypeB = (_:NameA)-(_:NameB),
    spelled(Instead, Names, Text).

with_values(clause(Module, _, Body, _, Names), Slip) :-
    conjunction_in(Module, Body, Goals),
    \+ forall(member(Goal, Goals), only_elements(Goal)),
    value_slip(Module, Goals, Names, Slip).
with_values(clause(Module, _, Body, _, _),
            slip(only_as_pointer(Key, Atom, Pointer),
                 "no ~w is ~q, but some are ~q.", [Key, Atom, Pointer])) :-
    ours(Module, Body, Goal),
    ( Goal = attribute(_, Name, Value) ; Goal = inherits(_, Name, Value) ),
    as_atom(Name, Key),
    as_atom(Value, Atom),
    atom_concat(#, Atom, Pointer).

slip(clause(_, _, Body, goal, Names),
     "~w occurs only once, so it matches anything. Did you mean ~w?", [Name, Meant]) :-
    Names = [_, _|_],
    term_singletons(Body, [_|_]),
    misspelt(Body, Names, Name, Meant).
slip(clause(_, Head, Body, _, Names),
     "~w has no value yet under \\+, so that asks whether there is none at all. \c
      Put the part that finds ~w first.", [Name, Name]) :-
    conjuncts(Body, Goals),
    append(Before, [Goal|After], Goals),
    subsumes_term(\+ _, Goal),
    member(Name=Variable, Names),
    occurs_in(Goal, Variable),
    \+ occurs_in(Head-Before, Variable),
    once(( member(Later, After), \+ subsumes_term(\+ _, Later), occurs_in(Later, Variable) )).
slip(clause(Module, _, Body, _, Names),
     "allen/3 has the relation in the middle. Write ~w.", [Text]) :-
    ours(Module, Body, Goal),
    (   swapped_allen(Goal, Meant)
    ->  true
    ;   Goal = allen(A, B, C),
        element_names(Module, Body, B, _)
    ->  ( element_names(Module, Body, C, _) -> Meant = allen(B, A, C) ; Meant = allen(A, C, B) )
    ),
    spelled(Meant, Names, Text).

%!  swapped_allen(+Goal, -Meant) is semidet.
%
%   Goal is an allen/3 with the name of a relation where an element belongs.

swapped_allen(allen(A, B, C), Meant) :-
    (   as_atom(C, Name), allen_name(Name)
    ->  Meant = allen(A, C, B)
    ;   as_atom(A, Name), allen_name(Name)
    ->  Meant = allen(B, A, C)
    ).

:- public only_as_pointer/3, only_across_layers/2.

only_as_pointer(Key, Value, Pointer) :-
    \+ with_value([], Key, Value, _),
    once(with_value([], Key, Pointer, _)).

only_across_layers(LayerA:NameA, LayerB:NameB) :-
    once(holds_type(_, LayerA, NameA)),
    once(holds_type(_, LayerB, NameB)),
    \+ ( holds_type(Number, LayerA, NameA), holds_type(Number, LayerB, NameB) ).

holds_type(Number, LayerName, Name) :-
    stored_layer(Number, Layer),
    get_dict(name, Layer, Own),
    \+ Own \= LayerName,
    get_dict(kinds, Layer, Kinds),
    arg(_, Kinds, Name-_).

%   Body gives the variable Element just one name, and perhaps a layer.

element_names(Module, Body, Element, Layer:Name) :-
    var(Element),
    findall(Within:Atom,
            (   ours(Module, Body, Goal),
                (   Goal = element(Given, Same)
                ;   Goal = element(Where, Given, Same), wanted(Where, Within)
                ),
                Same == Element,
                as_atom(Given, Atom)
            ),
            [Layer:Name]).

only_elements(Goal) :-
    nonvar(Goal),
    declared(Goal, Arguments, _),
    forall(member(Kind-Argument, Arguments), ( Kind == element ; ground(Argument) )).

ours(Module, Body, Goal) :-
    called(Module, Body, Context, Goal),
    compound(Goal),
    \+ user_defines(Context, Goal).

%   A conjunction that is the tail of another has been looked at with it.

conjunction_in(Module, Body, Goals) :-
    (   Whole = Body
    ;   called(Module, Body, Outer),
        compound(Outer),
        Outer \= (_, _),
        arg(_, Outer, Argument),
        without_carets(Argument, Whole)
    ),
    subsumes_term((_, _), Whole),
    conjuncts(Whole, Goals).
