:- module(fb_inert,
          [ only_declares/1,            % +Text
            only_answers/1              % +Program
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../../user/calls', [conjuncts/2]).
:- use_module('../../user/program', [own_predicate/2, program_module/2]).
:- use_module('../planner/purity', [pure/2]).

/** <module> Rules that can serve one document after another

They must load alike whatever the document, and keep nothing of it. In doubt, they are loaded anew.
*/

%!  only_declares(+Text) is semidet.
%
%   No directive of the rules file Text runs a goal or loads another of the user's files. The text
%   is read for this, since no hook of the loader sees `:- if(Goal)`.

only_declares(Text) :-
    setup_call_cleanup(open_string(Text, In),
                       catch(declarations(In), error(_, _), fail),
                       close(In)).

declarations(In) :-
    read_term(In, Term, []),
    (   Term == end_of_file
    ->  true
    ;   callable(Term),
        \+ is_list(Term),
        forall(( member(Term, [(:- Directive), (?- Directive)]),
                 conjuncts(Directive, Goals),
                 member(Goal, Goals)
               ),
               ( declaration(Form), subsumes_term(Form, Goal) )),
        declarations(In)
    ).

declaration(module(_, _)).
declaration(encoding(_)).
declaration(discontiguous(_)).
declaration(use_module(library(_))).
declaration(use_module(library(_), _)).

%!  only_answers(+Program) is semidet.
%
%   No predicate of Program has a side effect, a table or clauses that change.

only_answers(Program) :-
    forall(( program_module(Program, Module), own_predicate(Module, Head) ),
           (   functor(Head, Name, _),
               \+ memberchk(Name, [term_expansion, goal_expansion]),
               pure(Module, Head)
           )).
