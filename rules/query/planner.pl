:- module(fb_planner,
          [ plan_program/1,             % +Program
            planned_body/4,             % +Module, +Body, +Mode, -Planned
            planned_inside/4,           % +Module, +Goal, +Mode, -Planned
            planned_apart/4,            % +Module, +Goals, :Parting, -Planned
            planned/4,                  % +Module, +Id, +Variables, +Written
            segment/5                   % +Module, +Id, -Mode, -Variables, -Goals
          ]).
:- use_module(library(lists), [append/3, member/2]).
:- autoload('planner/compile', [compiled/6]).
:- autoload('planner/literals', [masked/3]).
:- use_module('planner/purity').
:- use_module('../store/series', [program_memo/3]).
:- use_module('../store/store').
:- use_module('../user/calls', [conjunction/2, conjuncts/2, occurs_in/2, shares/2]).
:- use_module('../user/expansion', [as_written/2]).
:- use_module('../user/program').
:- set_prolog_flag(optimise, true).

/** <module> Makes the speed of a goal independent of the order in which it is written

A body is cut into segments: runs of pure goals. A cut or a side effect ends a segment, so nothing
moves across one. A segment is planned when it is first called, once for each pattern of bound
variables, by these files of planner/ in turn:

  - parts.pl unfolds the user's rules, and finds what each goal needs and binds
  - literals.pl says what must stay before what
  - search.pl orders the steps of steps.pl, by the counts of estimates.pl
  - compile.pl makes them a clause

The answers are always those of the written goal. A mode says what else its caller can observe:

  - `ordered`: their order, as in findall/3, in a rule, or before a side effect
  - `first`: their order, and probably only the first is wanted, as before a cut
  - `free`: how often each comes
  - `rows(Shown)`: only which values the variables in Shown take
*/

:- meta_predicate planned_apart(+, +, 1, -).

%!  plan_program(+Program) is det.
%
%   Puts the rules of Program into their planned form, and forgets all plans. What is pure depends
%   on the whole program, so this follows each change to it.

plan_program(Program) :-
    forget_memos,
    forall(( program_module(Program, Module), own_predicate(Module, Head), has_rule(Module, Head),
             \+ predicate_property(Module:Head, ssu)
           ),
           plan_predicate(Module, Head)).

plan_predicate(Module, Head) :-
    findall(Stored-(Head :- Body)-Planned,
            (   stored_clause(Module, Head, Body, Stored),
                as_written(Body, Written),
                planned_body(Module, Written, ordered, Planned)
            ),
            Clauses),
    (   member(_-(_ :- Body)-Planned, Clauses), Body \== Planned
    ->  sig_atomic(forall(member(Stored-(Own :- _)-New, Clauses),
                          ( erase(Stored), assertz(Module:(Own :- New)) )))
    ;   true
    ).

%!  planned_body(+Module, +Body, +Mode, -Planned) is det.
%
%   Planned is Body with a call of planned/4 for each segment.

planned_body(Module, Body, Mode, Planned) :-
    conjuncts(Body, Goals),
    (   run(Goals, Module, _, [])
    ->  segment_call(Goals, Module, Mode, Planned)
    ;   ( memberchk(Mode, [free, rows(_)]), pure(Module, Body) -> Inner = free ; Inner = ordered ),
        planned_goals(Goals, Module, Inner, Planned)
    ).

planned_goals(Goals, Module, Mode, Planned) :-
    run(Goals, Module, Run, After),
    (   Run == []
    ->  After = [Goal|Rest],
        planned_inside(Module, Goal, Mode, First)
    ;   Rest = After,
        ( Rest = [Next|_], Next == ! -> Own = first ; Own = Mode ),
        segment_call(Run, Module, Own, First)
    ),
    (   Rest == []
    ->  Planned = First
    ;   Planned = ( First, Later ),
        planned_goals(Rest, Module, Mode, Later)
    ).

%   Run is the longest start of Goals that is pure. A recursive call at either end is left out:
%   nothing needs to move past it, and a last call must stay one.

run(Goals, Module, Run, After) :-
    (   Goals = [Goal|Rest], pure(Module, Goal), \+ recursive(Module, Goal)
    ->  Run = [Goal|More],
        run_on(Rest, Module, More, After)
    ;   Run = [],
        After = Goals
    ).

run_on(Goals, Module, Run, After) :-
    (   Goals = [Goal|Rest],
        pure(Module, Goal),
        run_on(Rest, Module, More, Left),
        ( recursive(Module, Goal) -> member(Later, More), searches(Module, Later) ; true )
    ->  Run = [Goal|More],
        After = Left
    ;   Run = [],
        After = Goals
    ).

segment_call(Goals, Module, Mode, Call) :-
    conjunction(Goals, Written),
    (   \+ ( Goals = [Only], our_goal(Module, Only, _) ),
        searches(Module, Written)
    ->  term_variables(Goals, Variables),
        flag(fb_segment, Id, Id + 1),
        assertz(Module:'$segment'(Id, Mode, Variables, Goals)),
        Call = fb_planner:planned(Module, Id, Variables, Written)
    ;   Call = Written
    ).

%!  planned_inside(+Module, +Goal, +Mode, -Planned) is det.
%
%   Plans the goals among the arguments of a control structure or a meta-predicate.

planned_inside(Module, Goal, Mode, Planned) :-
    (   compound(Goal), \+ user_defines(Module, Goal), inner_modes(Goal, Module, Mode, Modes)
    ->  Goal =.. [Name|Arguments],
        planned_arguments(Modes, Arguments, Module, Inside),
        Planned =.. [Name|Inside]
    ;   Planned = Goal
    ).

planned_arguments([], [], _, []).
planned_arguments([Mode|Modes], [Argument|Arguments], Module, [Planned|Rest]) :-
    (   Mode == data
    ->  Planned = Argument
    ;   nonvar(Argument), Argument = Variable^Inner
    ->  planned_arguments([Mode], [Inner], Module, [PlannedInner]),
        Planned = Variable^PlannedInner
    ;   subsumes_term(( _ -> _ ), Argument)
    ->  planned_inside(Module, Argument, Mode, Planned)
    ;   subsumes_term(( _ *-> _ ), Argument)
    ->  planned_inside(Module, Argument, Mode, Planned)
    ;   planned_body(Module, Argument, Mode, Planned)
    ),
    planned_arguments(Modes, Arguments, Module, Rest).

%!  segment(+Module, +Id, -Mode, -Variables, -Goals) is det.

segment(Module, Id, Mode, Variables, Goals) :-
    Module:'$segment'(Id, Mode, Variables, Goals).

%!  planned_apart(+Module, +Goals, :Parting, -Planned) is det.
%
%   Planned has the answers of Goals in their order. Nothing moves across those for which Parting
%   holds.

planned_apart(Module, Goals, Parting, Planned) :-
    (   append(Before, [Goal|After], Goals),
        call(Parting, Goal)
    ->  Planned = ( First, Own, Rest ),
        planned_apart(Module, Before, Parting, First),
        planned_inside(Module, Goal, ordered, Own),
        planned_apart(Module, After, Parting, Rest)
    ;   conjunction(Goals, Body),
        planned_body(Module, Body, ordered, Planned)
    ).

%!  planned(+Module, +Id, +Variables, +Written) is nondet.
%
%   Gives the answers of Written, by the plan for the Variables that are bound now. Written is
%   there for those who read the clause.

planned(Module, Id, Variables, _) :-
    bound(Variables, 2, 0, Bound, 0, Awkward, Open),
    (   Awkward =\= 0
    ->  plan(apart(Id, Awkward), compiled_apart(Module, Id, Awkward), Plan)
    ;   (   term_variables(Open, Distinct), Distinct == Open
        ->  Vague = 0
        ;   vague(Variables, [], 2, Vague)
        ),
        plan(plan(Id, Bound, Vague), compiled(Module, Id, Bound, Vague, Variables), Plan)
    ),
    Module:'$plan'(Plan, Variables).

plan(Key, Compile, Plan) :-
    memo(Key, program_memo(Key, Compile), Plan).

%   A value is awkward if it has a delayed goal, which could do anything when it wakes, or if it is
%   too large to look through at each call, as the list is that a loop builds up.

bound([], _, Bound, Bound, Awkward, Awkward, []).
bound([Value|Values], Bit, Bound0, Bound, Awkward0, Awkward, Open) :-
    Next is Bit << 1,
    (   '$term_size'(Value, 200, _),
        (   ground(Value)
        ->  Bound1 is Bound0 \/ Bit,
            Open = Rest
        ;   term_attvars(Value, []),
            Bound1-Open = Bound0-[Value|Rest]
        )
    ->  bound(Values, Next, Bound1, Bound, Awkward0, Awkward, Rest)
    ;   Awkward1 is Awkward0 \/ Bit,
        bound(Values, Next, Bound0, Bound, Awkward1, Awkward, Open)
    ).

compiled_apart(Module, Id, Awkward, Plan) :-
    segment(Module, Id, _, Variables, Goals),
    masked(Variables, Awkward, Parting),
    planned_apart(Module, Goals, shares(Parting), Planned),
    flag(fb_segment, Plan, Plan + 1),
    assertz(Module:('$plan'(Plan, Variables) :- Planned)).

%   Vague is the set of the variables that are partly bound, or tied to another.

vague([], _, _, 0).
vague([Value|Values], Earlier, Bit, Vague) :-
    Next is Bit << 1,
    vague(Values, [Value|Earlier], Next, Rest),
    (   ( var(Value) -> occurs_in(Earlier-Values, Value) ; \+ ground(Value) )
    ->  Vague is Rest \/ Bit
    ;   Vague = Rest
    ).
