:- module(fb_lint,
          [ goal_checks/4,              % +Module, +Goal, +VariableNames, -Checks
            run_checks/2,               % +Checks, -Doubts
            may_be_slow/2,              % +Module, +Goal
            check_hook/3                % +Name, +Arity, -Doubts
          ]).
:- use_module(library(lists), [member/2]).
:- autoload(library(occurs), [occurrences_of_var/3]).
:- autoload('../user/messages', [unknown_predicate/4]).
:- use_module('../user/calls').
:- use_module('../user/expansion', [expanded_goal/3]).
:- use_module('../overlap/definitions', [allen_name/1]).
:- use_module('../markup/signatures', [declared/3]).
:- use_module('../store/hooks').
:- use_module('../user/program').
:- use_module('../store/selection').
:- autoload(products, [warn_of_products/4]).
:- use_module(skipped).
:- use_module(slips).
:- use_module('../store/series').
:- use_module('../store/store').
:- use_module('../store/values').

/** <module> Finds the mistakes that would silently give no rows, or the wrong ones

A goal is studied once, and what is left to check in each document is one of these:

  - `note(If, Format, Arguments)`, `program_note(If, Format, Arguments)`: a warning of hooks.pl,
    for each answer of the goal If
  - `name(Place, Role, Name)`: a name that some layer should have
*/

%!  goal_checks(+Module, +Goal, +VariableNames, -Checks:list) is det.
%
%   Checks are for Goal and the user's rules that it may use. Throws for an unknown predicate.

goal_checks(Module, Goal, Names, Checks) :-
    reachable_clauses(Module, Goal, Rules),
    Clauses = [clause(Module, goal, Goal, goal, Names)|Rules],
    check_defined(Clauses),
    findall(Check,
            (   member(Clause, Clauses),
                ( slip_check(Clause, Check) ; skipped_text_check(Clause, Check) )
            ;   member(Clause, Clauses),
                Clause = clause(Owner, _, Body, _, _),
                called(Owner, Body, Context, Call),
                \+ user_defines(Context, Call),
                argument(Call, Role, Argument),
                argument_check(Role, Argument, Clause, Check)
            ),
            Checks).

%!  run_checks(+Checks, -Doubts) is det.
%
%   Gives the warnings that the current base calls for. Doubts has `[Place, Role, Name, KnownNames]`
%   for each name that no layer has.

run_checks(Checks, Doubts) :-
    findall(Doubt, ( member(Check, Checks), doubt(Check, Doubt) ), Found),
    sort(Found, Doubts).

doubt(note(If, Format, Arguments), _) :-
    call(If),
    note(Format, Arguments),
    fail.
doubt(program_note(If, Format, Arguments), _) :-
    call(If),
    program_note(Format, Arguments),
    fail.
doubt(name(Place, Role, Name), [Place, Role, Name, Known]) :-
    \+ known(Role, Name),
    known_names(Role, Known),
    \+ will_be_derived(Role, Name).

%!  check_hook(+Name, +Arity, -Doubts) is det.
%
%   Makes and runs the checks of the user's clauses of a hook such as derived/4.

check_hook(Name, Arity, Doubts) :-
    functor(Head, Name, Arity),
    base_module(Module),
    (   user_defines(Module, Head)
    ->  program_memo(checks(Head), goal_checks(Module, Head, []), Checks),
        run_checks(Checks, Doubts),
        (   may_be_slow(Module, Head)
        ->  series_memo(products(Head), check_products(Module, Head), _)
        ;   true
        )
    ;   Doubts = []
    ).

check_products(Module, Head, done) :-
    warn_of_products(Module, Head, [], rules).

%!  may_be_slow(+Module, +Goal) is semidet.
%
%   Goal is more than one search, and there are enough elements for a product of them to be large.

may_be_slow(Module, Goal) :-
    member_count([], Count),
    ( in_series -> Count >= 1000 ; Count >= 100 ),
    \+ ( is_ours(Goal), \+ user_defines(Module, Goal) ).

check_defined(Clauses) :-
    (   member(clause(Owner, _, Body, Place, _), Clauses),
        called(Owner, Body, Module, Call),
        ( program_module(_, Module) -> true ; Module == factbase ),
        \+ predicate_property(Module:Call, defined),
        expanded_goal(Module, Call, Expanded),
        Expanded == Call,
        \+ ( member(clause(Its, _, Other, _, _), Clauses),
             called(Its, Other, Maker),
             may_define(Maker)
           )
    ->  functor(Call, Name, Arity),
        unknown_predicate(Module, Name/Arity, Place, Error),
        throw(Error)
    ;   true
    ).

%   With one of these about, only running the goal can tell.

may_define(Goal) :-
    functor(Goal, Name, _),
    memberchk(Name, [assert, asserta, assertz, retractall, dynamic, catch, current_predicate,
                     consult, ensure_loaded, use_module]).

argument(Call, Role, Argument) :-
    declared(Call, Arguments, _),
    % With a list, element/3 is that of library(clpfd).
    \+ ( Call = element(_, List, _), is_list(List) ),
    \+ swapped_allen(Call, _),
    member(Written-Argument, Arguments),
    ( Written = +Kind -> true ; Kind = Written ),
    role(Kind, Call, Arguments, Role).
argument(node(_, _, _, _, Term), element, Name) :- nonvar(Term), Term = element(Name).
argument(attr(_, _, _, _, Name, _), attribute, Name).
argument(meta_relation(A, _, B), Role, Name) :-
    member(Type, [A, B]),
    nonvar(Type),
    ( Role = layer, Type = Name:_ ; Role = element, Type = _:Name ).

role(element, Call, _, handle(Call)).
role(element_name, _, _, element).
role(attribute_name, _, _, attribute).
role(layer_name, _, _, layer).
role(document_name, _, _, document).
role(relation_name, _, _, relation).
role(tag_name, _, _, tag).
role(wording, _, _, text).
role(value, _, Arguments, value(Name)) :- memberchk(attribute_name-Name, Arguments).

argument_check(Role, Argument, clause(_, Head, Body, Place, Names), Check) :-
    (   var(Argument)
    ->  member(Spelling=Variable, Names),
        Variable == Argument,
        Role \= handle(_),
        occurrences_of_var(Argument, Head-Body, 1),
        Check = program_note(is_real(Role, Spelling),
                             "~w: ~w starts with a capital, so it is a variable and matches \c
                              anything. For the text ~w, write ~q.",
                             [Place, Spelling, Spelling, Spelling])
    ;   Role = handle(Call)
    ->  atomic(Argument),
        functor(Call, Predicate, Arity),
        Check = program_note(true,
                             "~w: ~q takes an element where it has ~q. Use a variable, and find \c
                              the element with element(~q, E).",
                             [Place, Predicate/Arity, Argument, Argument])
    ;   memberchk(Role, [element, attribute, layer, document, relation, tag]),
        as_atom(Argument, Name),
        Check = name(Place, Role, Name)
    ).

will_be_derived(Role, Name) :-
    base_module(Module),
    user_clause(Module, derived(Layer, Element, _, _), _, _, _),
    ( Role == layer, Layer == Name ; Role == element, Element == Name ).

:- public is_real/2.

is_real(value(Attribute), Value) :-
    !,
    as_atom(Attribute, Name),
    once(with_value([], Name, Value, _)).
is_real(text, Text) :-
    !,
    % Single letters are the usual names of variables, but `I` is a word.
    ( Text == 'I' -> true ; \+ atom_length(Text, 1) ),
    once(( stored_document(_, document(_, _, _, All)), sub_atom(All, _, _, _, Text) )),
    once(with_text([], Text, _)).
is_real(Role, Name) :-
    once(known(Role, Name)).

known_names(Role, Names) :-
    findall(Name, in_order(Name, known(Role, Name)), Names).

known(element, Name) :- stored_layer(_, L), get_dict(kinds, L, Kinds), arg(_, Kinds, Name-_).
known(attribute, Name) :- stored_layer(_, L), get_dict(keys, L, Keys), member(Name, Keys).
known(layer, Name) :- stored_layer(_, L), get_dict(name, L, Name).
known(document, Name) :- stored_document(_, document(Name, _, _, _)).
known(relation, Name) :- allen_name(Name).
known(tag, Name) :- known(element, Name).
known(tag, Name) :-
    stored_layer(_, Layer),
    get_dict(declared, Layer, Declared),
    member(subtag(Tag, Parent), Declared),
    member(Name, [Tag, Parent]).
