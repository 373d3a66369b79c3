:- module(fb_goals,
          [ prepared_goal/3,            % +Text, +Parameters, -Prepared
            orders_itself/1,            % @Goal
            describe_goal/3             % +Text, +Parameters, -Description
          ]).
:- use_module(library(lists), [last/2, member/2, nth1/3]).
:- autoload('../user/syntax', [syntax_advice/3]).
:- use_module('../user/calls', [note_changes/2, refuse_curly_quotes/2]).
:- use_module('../user/expansion', [expanded_goal/3]).
:- use_module('../store/handle').
:- use_module(columns).
:- use_module(lint).
:- use_module(planner).
:- autoload(products, [warn_of_products/4]).
:- use_module('planner/purity', [pure/2]).
:- use_module('../store/series').
:- use_module('../store/store').

/** <module> From the text of a goal to a term */

%!  prepared_goal(+Text, +Parameters, -Prepared) is det.
%
%   Prepared is `prepared(Goal, Planned, VariableNames, Row)`, with the Name=Value pairs of
%   Parameters filled in; an element is given as `handle(Layer, Index)`. Row has the shown
%   variables. The plans are kept for the next goal of the same text.

prepared_goal(Text, Parameters, Prepared) :-
    findall(Name, member(Name=_, Parameters), Given),
    Key = goal(Text, Given),
    memo(Key, program_memo(Key, prepare(Text, Given)), Kept),
    copy_term(Kept, Prepared),
    arg(3, Prepared, Names),
    bind(Parameters, Names).

prepare(Text, Given, prepared(Goal, Planned, Names, Row)) :-
    base_module(Module),
    parse(Text, Module, Written, Names),
    columns(Module, Written, Names, Given, Columns),
    term_variables(Columns, Row),
    expanded_goal(Module, Written, Goal),
    planned_body(Module, Goal, rows(Row), Planned).

%!  describe_goal(+Text, +Parameters, -Description) is det.
%
%   Description is `[Columns, Doubts]`. For Doubts, see run_checks/2.

describe_goal(Text, Parameters, [Titles, Doubts]) :-
    base_module(Module),
    program_memo(study(Text, Parameters), study(Module, Text, Parameters), Goal-Titles-Checks),
    run_checks(Checks, Doubts),
    (   may_be_slow(Module, Goal)
    ->  series_memo(products(Text, Parameters), check_products(Module, Text, Parameters), _)
    ;   true
    ).

study(Module, Text, Parameters, Goal-Titles-Checks) :-
    parse(Text, Module, Goal, Names),
    findall(Name, member(Name=_, Parameters), Given),
    columns(Module, Goal, Names, Given, Columns),
    findall(Name, member(Name=_, Columns), Titles),
    ( in_series, \+ pure(Module, Goal) -> alter_program(Module) ; true ),
    bind(Parameters, Names),
    ( note_changes(Module, Goal) -> plan_program(Module) ; true ),
    goal_checks(Module, Goal, Names, Checks).

%   The bases of a series share a plan, so one look at it is enough.

check_products(Module, Text, Parameters, done) :-
    prepared_goal(Text, Parameters, prepared(_, Planned, Names, _)),
    warn_of_products(Module, Planned, Names, goal).

%!  orders_itself(@Goal) is semidet.
%
%   The rows of Goal are to be shown in the order in which it gives them.

orders_itself(Goal) :-
    nonvar(Goal),
    (   Goal = order_by(_, _)
    ->  true
    ;   member(Goal, [(First, _), limit(_, First), offset(_, First), distinct(_, First)]),
        orders_itself(First)
    ).

parse(Text, Module, Goal, Names) :-
    ( has_full_stop(Text, Module) -> Source = Text ; string_concat(Text, "\n.", Source) ),
    setup_call_cleanup(open_string(Source, In),
                       catch(read_one(In, Module, Term, Names),
                             error(syntax_error(Problem), stream(_, _, _, Offset)),
                             syntax_error(Text, Problem, Offset)),
                       close(In)),
    refuse_curly_quotes(Term, goal),
    ( nonvar(Term), Term = (?- Goal) -> true ; Goal = Term ),
    (   ( subsumes_term(_/_, Goal) ; subsumes_term(_//_, Goal) )
    ->  syntax_error(Text, path, 0)
    ;   callable(Goal), Goal \= (_ :- _), Goal \== end_of_file
    ->  true
    ;   throw(program_error("goal: this is not a question. Write one such as element(l, L), \c
                              and put rules in a file for --rules.", []))
    ).

%   Only the reader knows: a comment may follow the stop, or end in one.

has_full_stop(Text, Module) :-
    setup_call_cleanup(open_string(Text, In),
                       catch(read_term(In, _, [module(Module)]),
                             error(syntax_error(Problem), _),
                             Problem \== end_of_file),
                       close(In)).

read_one(In, Module, Term, Names) :-
    read_term(In, Term, [module(Module), variable_names(Names)]),
    character_count(In, Offset),
    read_string(In, _, Rest),
    (   catch(term_string(end_of_file, Rest), _, fail)
    ->  true
    ;   split_string(Rest, "", " \t\r\n", [""])
    ->  true
    ;   throw(error(syntax_error(second_clause), stream(_, _, _, Offset)))
    ).

syntax_error(Text, Problem, Offset) :-
    syntax_advice(Problem, Text, Advice),
    string_length(Text, Length),
    At is min(Offset, Length),
    sub_string(Text, 0, At, _, Before),
    split_string(Before, "\n", "", Earlier),
    length(Earlier, Number),
    last(Earlier, Start),
    string_length(Start, Indent),
    Column is Indent + 1,
    split_string(Text, "\n", "", Lines),
    nth1(Number, Lines, Own),
    split_string(Own, "\r\t", "", Parts),
    atomic_list_concat(Parts, ' ', Line),
    ( Lines = [_] -> Place = '' ; format(atom(Place), ' line ~d,', [Number]) ),
    throw(program_error("goal,~w column ~d: syntax error: ~w~n  ~w~n  ~*c^",
                         [Place, Column, Advice, Line, Indent, 0' ])).

bind([], _).
bind([Name=Given|Parameters], Names) :-
    (   memberchk(Name=Variable, Names)
    ->  parameter(Given, Variable)
    ;   throw(program_error("The goal has no variable ~w to give a value to.", [Name]))
    ),
    bind(Parameters, Names).

parameter(Later, Later) :-
    var(Later),
    !.
parameter(handle(Layer, Index), Element) :-
    !,
    handle(Layer, Index, Element).
parameter([Given|List], [Value|Values]) :-
    !,
    parameter(Given, Value),
    parameter(List, Values).
parameter(Value, Value).
