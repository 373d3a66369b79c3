:- module(fb_needs,
          [ needed_texts/3              % +Text, +Parameters, -Needs
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(goals, [prepared_goal/3]).
:- use_module('planner/purity', [our_goal/3, pure/2]).
:- use_module('../markup/accents', [wanted_text/2]).
:- use_module('../store/hooks', [has_hook/1]).
:- use_module('../store/series', [altered_program/1]).
:- use_module('../store/store', [base_module/1]).
:- use_module('../user/calls', [conjuncts/2]).
:- use_module('../user/program', [user_predicate/3, written_clause/5]).
:- autoload('../words/token_tests', [plain_part/2]).

/** <module> What a document must hold for a goal to have rows in it */

%!  needed_texts(+Text, +Parameters, -Needs:list(list(atom))) is det.
%
%   The goal has no rows in a base of this series unless, for each of Needs, all the words of one of
%   those spellings stand in the primary text or in the attributes' values of its files.

needed_texts(Text, Parameters, Needs) :-
    base_module(Module),
    prepared_goal(Text, Parameters, prepared(Goal, _, _, _)),
    findall(Spellings,
            (   \+ altered_program(Module),
                \+ has_hook(derived(_, _, _, _)),
                must_hold(Module, Goal, 5, Part),
                need(Part, Spellings)
            ),
            Needs).

%   Body has no answer unless Part, one of our predicates, has. What comes after a goal that is
%   not pure may come after a side effect.

must_hold(Module, Body, Depth, Part) :-
    conjuncts(Body, Goals),
    pure_start(Goals, Module, Goal),
    (   our_goal(Module, Goal, Plain)
    ->  Part = Plain
    ;   Depth > 0,
        user_predicate(Module, Goal, Owner),
        findall(Goal-Own, written_clause(Owner, Goal, Own, _, _), [Goal-Inner]),
        Deeper is Depth - 1,
        must_hold(Owner, Inner, Deeper, Part)
    ).

pure_start([Goal|Goals], Module, Part) :-
    pure(Module, Goal),
    ( Part = Goal ; pure_start(Goals, Module, Part) ).

need(text(_, Value), Spellings) :-
    spellings(Value, Spellings).
need(attribute(_, _, Value), Spellings) :-
    spellings(Value, Spellings).
need(token_sequence(Pattern, _, _), [Words]) :-
    ground(Pattern),
    must_match(Pattern, Regex),
    plain_part(Regex, Words).

spellings(Value, Spellings) :-
    atomic(Value),
    findall(Spelling, wanted_text(Value, Spelling), Spellings).

%   Some token of each hit has a text or a value that matches Regex. See words/sequences.pl.

must_match(text(Regex), Regex).
must_match(attribute(_, Regex), Regex).
must_match(Pattern, Regex) :-
    (   is_list(Pattern) -> member(Part, Pattern)
    ;   Pattern = ( Left, Right ) -> member(Part, [Left, Right])
    ;   Pattern = repeated(Part, Least, _) -> integer(Least), Least > 0
    ;   memberchk(Pattern, [within(Part, _), whole(_, Part)])
    ),
    must_match(Part, Regex).
