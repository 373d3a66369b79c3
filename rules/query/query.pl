:- module(fb_query,
          [ rows/4,                     % +Text, +Parameters, +Limit, -Rows
            row_batch/4,                % +Text, +Parameters, +Limit, -Rows
            count/3,                    % +Text, +Parameters, -Count
            distinct_rows/3             % +Row, +Goal, -Rows
          ]).
:- use_module(library(lists), [append/3, member/2]).
:- autoload(library(solution_sequences), [limit/2]).
:- use_module(goals).
:- autoload('planner/plans', [only_selects/4]).
:- use_module('planner/purity', [our_goal/3]).
:- use_module('../markup/signatures', [declared/3]).
:- use_module('../store/selection', [member_count/2]).
:- use_module('../store/series', [program_memo/3]).
:- use_module('../store/store').
:- use_module('../user/calls', [conjuncts/2]).

/** <module> The rows of a goal

A row is the list of the values of the shown variables. Limit is a number or `none`.
*/

%!  rows(+Text, +Parameters, +Limit, -Rows) is det.
%
%   Rows are distinct, and sorted unless the goal orders them itself.

rows(Text, Parameters, Limit, Rows) :-
    prepared_goal(Text, Parameters, prepared(Goal, _, _, _)),
    orders_itself(Goal),
    !,
    findall(Row, ( row_batch(Text, Parameters, Limit, Batch), member(Row, Batch) ), Rows).
rows(Text, Parameters, Limit, Rows) :-
    prepared(Text, Parameters, Row, Goal),
    distinct_rows(Row, Goal, All),
    (   integer(Limit),
        length(All, Count),
        Count > Limit
    ->  length(Rows, Limit),
        append(Rows, _, All)
    ;   Rows = All
    ).

%!  count(+Text, +Parameters, -Count) is det.

count(Text, Parameters, Count) :-
    base_module(Module),
    prepared_goal(Text, Parameters, prepared(Goal, Planned, _, Row)),
    program_memo(counting(Text, Parameters), counting(Module, Goal, Row), Way),
    (   Way = selection(Selection)
    ->  member_count(Selection, Count)
    ;   Way == answers
    ->  findall(x, Module:Planned, Answers),
        length(Answers, Count)
    ;   distinct_rows(Row, Module:Planned, Rows),
        length(Rows, Count)
    ).

%   A search of an index gives each answer once. If all variables are shown, so does a conjunction
%   of searches, and its rows need not be kept and compared.

counting(Module, Goal, Row, Way) :-
    (   term_variables(Row, Shown),
        term_variables(Shown-Goal, All),
        All == Shown,
        Shown \== []
    ->  (   only_selects(Module, Goal, _, Selection)
        ->  Way = selection(Selection)
        ;   conjuncts(Goal, Goals),
            forall(member(Part, Goals), indexed(Module, Part))
        ->  Way = answers
        ;   Way = rows
        )
    ;   Way = rows
    ).

indexed(Module, Goal) :-
    our_goal(Module, Goal, Plain),
    declared(Plain, _, Properties),
    ( memberchk(selects(_), Properties) ; memberchk(relation(text(_)), Properties) ).

%!  row_batch(+Text, +Parameters, +Limit, -Rows) is nondet.
%
%   Rows are the next few distinct rows, in the order found. There are at most Limit in all.

row_batch(Text, Parameters, Limit, Rows) :-
    prepared(Text, Parameters, Row, Goal),
    ( integer(Limit) -> Most = Limit ; Most = infinite ),
    setup_call_cleanup(trie_new(Seen),
                       findnsols(200, Row, limit(Most, new_row(Goal, Row, Seen)), Rows),
                       trie_destroy(Seen)).

new_row(Goal, Row, Seen) :-
    call(Goal),
    copy_term_nat(Row, Plain),
    one_unknown(Plain),
    trie_insert(Seen, Plain).

prepared(Text, Parameters, Row, Module:Planned) :-
    base_module(Module),
    prepared_goal(Text, Parameters, prepared(_, Planned, _, Row)).

%!  distinct_rows(+Row:list, +Goal, -Rows) is det.

distinct_rows([], Goal, Rows) :-
    !,
    ( call(Goal) -> Rows = [[]] ; Rows = [] ).
distinct_rows(Row, Goal, Rows) :-
    findall(Row, Goal, Found),
    (   ground(Found)
    ->  Plain = Found
    ;   copy_term_nat(Found, Plain),
        one_unknown(Plain)
    ),
    sort(Plain, Rows).

%   Unbound values are all the same null.

one_unknown(Term) :-
    term_variables(Term, Variables),
    same(Variables, _).

same([], _).
same([Variable|Variables], Variable) :-
    same(Variables, Variable).
