:- module(fb_counts,
          [ counted_rows/4              % +Text, +Parameters, +Places, -Rows
          ]).
:- use_module(library(lists), [append/3, clumped/2, member/2, nth0/3]).
:- use_module(goals, [prepared_goal/3]).
:- use_module(planner, [planned_body/4]).
:- use_module(query, [distinct_rows/3]).
:- use_module('../store/hooks').
:- use_module('../store/series', [program_memo/3]).
:- use_module('../store/store').

/** <module> The rows of a goal, counted by the values of some columns */

%!  counted_rows(+Text, +Parameters, +Places, -Rows) is det.
%
%   Rows has each distinct list of values in the columns at Places, from 0, with the number of the
%   goal's rows that have it at the end. With no other column that would always be 1, so the
%   variables that make no column then tell the rows apart.

counted_rows(Text, Parameters, Places, Rows) :-
    base_module(Module),
    prepared_goal(Text, Parameters, prepared(Goal, Planned, _, Row)),
    columns_at(Places, Row, Key),
    term_variables(Key, Counted),
    (   Key \== [], term_variables(Key-Row, Shown), Shown == Counted
    ->  term_variables(Key-Goal, All),
        append(Counted, Hidden, All),
        program_memo(whole(Goal, All), whole_plan(Module, Goal, All), Goal-All-Whole),
        distinct_rows([Key|Hidden], Module:Whole, Found),
        doubt_hidden(Found)
    ;   distinct_rows([Key|Row], Module:Planned, Found)
    ),
    keys(Found, Keys),
    clumped(Keys, Counts),
    findall(Out, ( member(Values-Count, Counts), append(Values, [Count], Out) ), Rows).

whole_plan(Module, Goal, All, Goal-All-Whole) :-
    planned_body(Module, Goal, rows(All), Whole).

columns_at([], _, []).
columns_at([Place|Places], Row, [Value|Values]) :-
    nth0(Place, Row, Value),
    columns_at(Places, Row, Values).

keys([], []).
keys([[Key|_]|Rows], [Key|Keys]) :-
    keys(Rows, Keys).

doubt_hidden([]).
doubt_hidden([[_|Hidden]|_]) :-
    findall(x, ( member(Value, Hidden), nonvar(Value) ), Bound),
    (   Bound == []
    ->  program_note("--count-by: every count is 1, since rows are distinct and the goal has no \c
                      other variable. Give it one for what is to be counted, as W is in \c
                      token(W), text(W, Text).", [])
    ;   Bound = [_, _|_]
    ->  program_note("--count-by: the goal has no other column, so it counts the combinations of \c
                      all its variables with _. To count one of them, write it without the _.", [])
    ;   true
    ).
