:- module(fb_rule_files,
          [ add_rules/3,                % +File, +Text, -Done
            add_rules/4,                % +File, +Path, +Text, -Done
            has_derived/1               % -Boolean
          ]).
:- use_module('../store/hooks').
:- use_module('../store/series').
:- use_module('../store/store').
:- use_module('../user/calls', [note_changes/2]).
:- use_module('../user/program').
:- use_module(planner, [plan_program/1]).
:- autoload('rule_files/inert', [only_answers/1, only_declares/1]).
:- use_module('rule_files/reports').
:- use_module('rule_files/sources').
:- use_module('rule_files/terms').

/** <module> Loads the user's rules

Prolog's own loader reads them, and hooks fit it to a process that has many bases:

  - sources.pl loads each file once for each base
  - terms.pl sees each term pass, and keeps what the warnings and the proofs need
  - reports.pl turns the loader's messages into our errors and warnings
  - inert.pl says whether the next document of a corpus can do without loading them again
*/

:- dynamic lent/2.

%!  add_rules(+File, +Text, -Done) is det.
%!  add_rules(+File, +Path, +Text, -Done) is det.
%
%   Adds the clauses in Text and runs its directives. File is for messages, and the files that it
%   loads are found from Path. After an error none of the clauses stay.

add_rules(File, Text, Done) :-
    add_rules(File, File, Text, Done).

add_rules(File, Path, Text, true) :-
    base_module(Program),
    program_memo(rules(File, Path, Text), added(Program, File, Path, Text), _).

added(Program, File, Path, Text, done) :-
    catch(( load_rules(Program, File, Path, Text), note_effects(Program, Path, Text) ),
          Error,
          ( alter_program(Program), throw(Error) )).

note_effects(Program, Path, Text) :-
    (   in_series,
        \+ altered_program(Program),
        series_memo(inert(Path, Text), is_inert(Program, Text), true)
    ->  true
    ;   alter_program(Program)
    ).

is_inert(Program, Text, Verdict) :-
    ( only_declares(Text), only_answers(Program) -> Verdict = true ; Verdict = false ).

load_rules(Program, File, Path, Text) :-
    forall(retract(lent(Program, Indicator)), abolish(Program:Indicator)),
    findall(Module-Head-Count, clause_count(Program, Module, Head, Count), Counts),
    findall(Source, source(Program, Source, _, _), Sources),
    findall(Module, program_module(Program, Module), Modules),
    call_cleanup(catch(reporting(load_text(Program, File, Path, Text)),
                       Error,
                       ( take_back(Program, Modules, Sources, Counts), throw(Error) )),
                 settle(Program)).

clause_count(Program, Module, Head, Running-Written) :-
    program_module(Program, Module),
    own_predicate(Module, Head),
    ( predicate_property(Module:Head, number_of_clauses(Running)) -> true ; Running = 0 ),
    findall(x, written_clause(Module, Head, _, _, _), Records),
    length(Records, Written).

take_back(Program, Modules, Sources, Counts) :-
    forall(( program_module(Program, Module), own_predicate(Module, Head) ),
           (   (   memberchk(Module-Head-(Running-Written), Counts)
               ->  keep_first(Running, Module:Head)
               ;   Written = 0,
                   disclaim(Module, Head)
               ),
               keep_first(Written, fb_program:written_clause(Module, Head, _, _, _))
           )),
    forall(( program_module(Program, Module), \+ memberchk(Module, Modules) ),
           withdraw_module(Program, Module)),
    forall(( source(Program, Source, _, _), \+ memberchk(Source, Sources) ), unload(Source)).

keep_first(Count, Head) :-
    findall(Clause, clause(Head, _, Clause), Clauses),
    forall(( lists:nth1(Place, Clauses, Clause), Place > Count ), erase(Clause)).

settle(Program) :-
    lend_private_predicates(Program),
    forall(( program_module(Program, Module),
             written_clause(Module, _, Body, _, _),
             Body \== true
           ),
           ignore(note_changes(Module, Body))),
    plan_program(Program),
    forget_tables(Program).

%   Goals and hooks can use all that a module defines, if it was itself given as a rules file. A
%   name that already has a meaning keeps it, and one that two such modules define has none.

lend_private_predicates(Program) :-
    forall(( given_module(Program, Module),
             own_predicate(Module, Head),
             \+ home(Program, Head, _),
             functor(Head, Name, Arity),
             \+ memberchk(Name, [term_expansion, goal_expansion]),
             \+ ( given_module(Program, Other), Other \== Module,
                  user_predicate(Other, Head, Other) ),
             \+ predicate_property(Program:Head, autoload(_))
           ),
           ( @(import(Module:Name/Arity), Program), assertz(lent(Program, Name/Arity)) )).

fb_program:dropping(Program) :-
    retractall(lent(Program, _)).

%!  has_derived(-Boolean) is det.
%
%   Boolean says whether the user's rules make layers.

has_derived(Boolean) :-
    (   has_hook(derived(_, _, _, _))
    ->  Boolean = true
    ;   Boolean = false
    ).
