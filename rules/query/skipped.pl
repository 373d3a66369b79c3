:- module(fb_skipped,
          [ skipped_text_check/2        % +Clause, -Check
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../markup/elements', [attribute/3, element/2, element/3, skipped/1]).
:- use_module('../markup/references', [id/2]).
:- use_module('../store/handle', [own_detail/2, own_name/2]).
:- use_module('../user/calls').
:- use_module('../user/program', [user_defines/2]).

/** <module> A goal that asks for the text of what was left out */

%!  skipped_text_check(+Clause, -Check) is nondet.
%
%   Clause is `clause(Module, Head, Body, Place, VariableNames)`. It gets a warning if it wants the
%   text of an element that, by one of its other goals, can only be a skipped one. For Check, see
%   lint.pl.

skipped_text_check(clause(Module, _, Body, Place, _),
                   note(fb_skipped:only_skipped(Findings, Name),
                        "~w: ~w/~w fails for this ~w, which is skipped and so has no primary \c
                         text. Use content/2 for its words, and stands_in/2 for its place.",
                        [Place, Predicate, Arity, Name])) :-
    ours(Module, Body, Asking),
    needs_text(Asking, Element),
    var(Element),
    \+ ( ours(Module, Body, content(Same, _)), Same == Element ),
    findall(Element-Finding,
            ( ours(Module, Body, Finding), finds(Finding, Found, Known), Found == Element,
              ground(Known)
            ),
            Findings),
    functor(Asking, Predicate, Arity).

ours(Module, Body, Goal) :-
    called(Module, Body, Called),
    subsumes_term(Goal, Called),
    Goal = Called,
    \+ user_defines(Module, Goal).

needs_text(text(Element, _), Element).
needs_text(matches(Element, _), Element).

:- public only_skipped/2.

only_skipped(Findings, Name) :-
    member(Element-Finding, Findings),
    findall(Own, once(( skipped(Element), call(Finding), own_name(Element, Own) )), [Name]),
    \+ ( call(Finding), \+ own_detail(Element, skipped) ),
    !.

finds(element(Name, Element), Element, Name).
finds(element(Layer, Name, Element), Element, Layer-Name).
finds(attribute(Element, Name, Value), Element, Name-Value).
finds(id(Element, Id), Element, Id).
finds(skipped(Element), Element, []).
