:- module(fb_estimates,
          [ population/3,               % +Conditions, +Samples, -Population
            sampled_population/3,       % +Mark, +Samples, -Population
            partners/4,                 % +Relation, +Known, +Sought, -Count
            answers/4                   % +Goal, +Bound, +Samples, -Count
          ]).
:- use_module(library(lists), [member/2, sum_list/2]).
:- use_module('../../store/handle').
:- use_module('../../markup/signatures', [declared/3]).
:- use_module('../../store/scan', [counted/2, specimens/3]).
:- use_module('../../store/selection').
:- use_module('../../store/series', [in_series/0]).
:- use_module('../../store/store').
:- use_module('../../store/values').
:- set_prolog_flag(optimise, true).

/** <module> How many answers a step is likely to give

A population is Count-Width: how many elements there are, and how wide one usually is. Samples has
VariableNumber-Value for the variables of which a typical value is known. A poor estimate costs
time and never an answer.
*/

%   About a word, on the doubled axis.

word_width(12).

%!  population(+Conditions, +Samples, -Population) is det.
%
%   Conditions are those of a selection, with `v(Number)` or `c(Atom)` for each argument.

population(Conditions, Samples, Count-Width) :-
    findall(C, ( member(Marked, Conditions), sampled(Marked, Samples, C) ), Selection),
    (   Selection == []
    ->  member_count([], All),
        word_width(Word),
        Width is 4 * Word
    ;   memo(population(Selection), measure(Selection), All-Width)
    ),
    length(Conditions, Asked),
    length(Selection, Measured),
    % A plan for a series must not count on so few elements that it pays to try every pair.
    ( in_series -> Unseen is 100 / (1 + Asked) ; Unseen = 0 ),
    Count is (All + Unseen) / 8 ** (Asked - Measured).

sampled(Marked, Samples, Condition) :-
    Marked =.. [Name|Marks],
    findall(Atom, ( member(Mark, Marks), sample(Mark, Samples, X), as_atom(X, Atom) ), Atoms),
    Condition =.. [Name|Atoms],
    functor(Marked, _, Arity),
    functor(Condition, _, Arity).

sample(c(Value), _, Value).
sample(v(Number), Samples, Value) :-
    memberchk(Number-Value, Samples).

measure(Selection, Count-Width) :-
    (   is_broad(Selection), counted(Selection, Count), Count > 10_000
    ->  Every is Count // 100,
        specimens(Selection, Every, Elements)
    ;   members(Selection, Elements),
        length(Elements, Count)
    ),
    compound_name_arguments(Array, elements, Elements),
    length(Elements, Known),
    findall(Size,
            (   between(0, 31, Step),
                Place is 1 + Step * Known // 32,
                arg(Place, Array, el(Lo, Back, _, _, _)),
                Size is -Back - Lo
            ),
            Sizes),
    sum_list(Sizes, Sum),
    Width is max(1, Sum / 32).

%   A plan seldom starts from such a selection, so its members may never be needed.

is_broad(Selection) :-
    memberchk(Selection, [[name(_)], [has(_)]]).

%!  sampled_population(+Mark, +Samples, -Population) is semidet.
%
%   Population is that of the one element that Mark is known to stand for.

sampled_population(Mark, Samples, 1-Width) :-
    sample(Mark, Samples, Element),
    is_element(Element),
    extent(Element, Lo, Hi),
    Width is Hi - Lo.

%!  partners(+Relation, +Known:pair, +Sought:pair, -Count) is det.
%
%   One element of the population Known stands in Relation to about Count of Sought.

partners(space(Relation), _, All-_, Count) :-
    (   memberchk(Relation, [region_includes, region_intersects])
    ->  Count is min(All, 4)
    ;   Count is sqrt(All)
    ).
partners(text(Relation), _-Known, All-Sought, Count) :-
    memo(axis, axis, Axis-Documents),
    (   memberchk(Relation, [precedes, follows, allen(before), allen(after)])
    ->  Count is All / Documents / 2
    ;   reach(Relation, Known, Sought, Reach),
        ( in_series -> Most = 0.5 ; Most = 1 ),
        Count is All * min(Most, Reach / Axis)
    ).

axis(Axis-Documents) :-
    findall(Size, ( stored_document(_, document(_, _, Length, _)), Size is 2 * Length ), Sizes),
    sum_list([1|Sizes], Axis),
    length(Sizes, Documents).

%   The length of the stretch in which a partner's start can lie.

reach(Relation, Known, Sought, Reach) :-
    (   memberchk(Relation, [includes, allen(contains)])
    ->  Reach is Known * min(1, Known / Sought)
    ;   memberchk(Relation, [within, allen(during)])
    ->  Reach is Sought * min(1, Sought / Known)
    ;   Relation == intersects
    ->  Reach is Known + Sought
    ;   memberchk(Relation, [overlaps, allen(overlaps), allen(overlapped_by)])
    ->  Reach is min(Known, Sought) / 2
    ;   word_width(Reach)
    ).

%!  answers(+Goal, +Bound, +Samples, -Count) is det.
%
%   Called as it stands, with the variables Bound, the marked Goal gives about Count answers.

answers(Goal, Bound, Samples, Count) :-
    declared(Goal, Arguments, Properties),
    findall(Mode, ( member(_-Mark, Arguments), mode(Mark, Bound, Mode) ), Modes),
    (   member(answers(Declared, Formula), Properties),
        fits(Declared, Modes)
    ->  true
    ;   findall(x, ( member(element-Mark, Arguments), mode(Mark, Bound, -) ), Sought),
        usual_count(Modes, Sought, Formula)
    ),
    memberchk(module(Module), Properties),
    counted(Formula, Module:Goal, Samples, Count).

mode(c(_), _, +).
mode(v(Number), Bound, Mode) :-
    ( Bound /\ (1 << Number) =:= 0 -> Mode = (-) ; Mode = (+) ).

fits([], []).
fits([Declared|Rest], [Mode|Modes]) :-
    memberchk(Declared, [Mode, ?]),
    fits(Rest, Modes).

usual_count(Modes, Sought, Formula) :-
    (   \+ memberchk(-, Modes) -> Formula = 0.4
    ;   Sought == [] -> Formula = 1
    ;   Sought = [_] -> Formula = 2 * all
    ;   Formula = all * all
    ).

counted(Formula, Module:Goal, Samples, Count) :-
    (   number(Formula)
    ->  Count = Formula
    ;   Formula == all
    ->  member_count([], Count)
    ;   Formula = call(Counter)
    ->  call(Module:Counter, Count)
    ;   Formula =.. [holders|Places]
    ->  findall(Mark, ( member(Place, Places), arg(Place, Goal, Mark) ), Marks),
        ( Marks = [Name] -> Condition = has(Name) ; Condition =.. [attribute|Marks] ),
        population([Condition], Samples, Count-_)
    ;   Formula =.. [Operator|Parts],
        findall(N, ( member(Part, Parts), counted(Part, Module:Goal, Samples, N) ), Numbers),
        Expression =.. [Operator|Numbers],
        Count is Expression
    ).
