:- module(fb_plans,
          [ goals_plan/7,               % +Module, +Goals, +Known, +Vague, +Samples, +Mode, -Plan
            only_selects/4,             % +Module, +Goal, -Element, -Selection
            steadfast/3                 % +Module, +Goals, :Matters
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../../store/series', [series_memo/3]).
:- use_module('../../store/store').
:- use_module('../../user/calls', [conjuncts/2, occurs_in/2]).
:- use_module(literals).
:- use_module(parts).
:- use_module(purity, [pure/2]).
:- use_module(search).
:- use_module(steps, [condition/3]).
:- use_module(unplanned, [inner_part/2]).

/** <module> From pure goals to their plan */

:- meta_predicate steadfast(+, +, 1).

%!  goals_plan(+Module, +Goals, +Known, +Vague, +Samples, +Mode, -Plan) is det.
%
%   Plan is `plan(Parts, Variables, Bound, Chosen, Rest)`, for the Goals before Rest. Variables
%   begin with those of Goals, by whose numbers Samples has some typical values. For Known and
%   Vague see parts.pl, and for Chosen see search.pl.

goals_plan(Module, Goals, Known, Vague, Samples, Given,
           plan(Parts, Variables, Bound, Chosen, Rest)) :-
    once(parts(Module, Goals, Known, Vague, Parts, Rest)),
    term_variables(Goals-Parts, Variables),
    mask(Known, Variables, Bound),
    own_mode(Given, Parts, Variables, Rest, Mode),
    analysed(Parts, Variables, Bound, Block),
    Key = plan(Block, Bound, Mode),
    variant_sha1(Key-Samples, Hash),
    memo(chosen(Hash), series_memo(Key, chosen_plan(Block, Bound, Samples, Mode)), Chosen).

%   A vague variable may be tied to one that is shown.

own_mode(rows(Shown), Parts, Variables, Rest, Mode) :-
    !,
    (   Rest == [], \+ ( member(Part, Parts), inner_part(Part, opaque(_, _, [_|_])) )
    ->  mask(Shown, Variables, Mask),
        Mode = rows(Mask)
    ;   Mode = free
    ).
own_mode(Mode, _, _, _, Mode).

%!  only_selects(+Module, +Goal, -Element, -Selection) is semidet.
%
%   The answers of Goal are just the members of Selection, for its one variable Element.

only_selects(Module, Goal, Element, Selection) :-
    term_variables(Goal, [Element]),
    pure(Module, Goal),
    conjuncts(Goal, Goals),
    once(parts(Module, Goals, [], [], Parts, Rest)),
    Rest == [],
    term_variables(Parts, [Only]),
    Only == Element,
    analysed(Parts, [Element], 0, block(Literals, _)),
    selection(Literals, Unsorted),
    sort(Unsorted, Selection).

selection([], []).
selection([literal(_, ours(Goal), _, _, _)|Literals], Selection) :-
    condition(Goal, v(1), Marked),
    \+ ( member(Condition, Marked), arg(_, Condition, v(_)) ),
    findall(Plain,
            (   member(Condition, Marked),
                Condition =.. [Name|Marks],
                findall(Atom, member(c(Atom), Marks), Atoms),
                Plain =.. [Name|Atoms]
            ),
            Selection, Rest),
    selection(Literals, Rest).

%!  steadfast(+Module, +Goals, :Matters) is semidet.
%
%   Each of the pure Goals for which Matters holds takes the same course if it is called again with
%   the values of an answer bound.

steadfast(Module, Goals, Matters) :-
    steadfast(Goals, Module, Matters, []-[]).

steadfast([], _, _, _).
steadfast([Goal|Goals], Module, Matters, State0) :-
    once(goal_parts(Module, Goal, [], State0, State, Parts)),
    (   call(Matters, Goal)
    ->  State0 = Known-_,
        term_variables(Goal, Variables),
        forall(( member(Variable, Variables), \+ occurs_in(Known, Variable) ),
               (   member(First, Parts), occurs_in(First, Variable)
               ->  order_free([First|Parts], Variable)
               ))
    ;   true
    ),
    steadfast(Goals, Module, Matters, State).
