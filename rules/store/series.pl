:- module(fb_series,
          [ begin_series/1,             % +Module
            end_series/1,               % +Module
            in_series/0,
            series_memo/3,              % +Key, :Build, -Value
            program_memo/3,             % +Key, :Build, -Value
            alter_program/1,            % +Module
            altered_program/1           % +Module
          ]).
:- use_module(store, [base_module/1]).

/** <module> What the documents of a corpus share

A series is bases that follow each other with one module, and are all asked the same. What is kept
for it must be right for any document, as a plan is, and hold no element.

While neither the user's rules nor the goal can have side effects, the module itself serves again,
with those rules and the clauses that the planner has compiled.
*/

:- thread_local series/1, altered/1, kept/4.

:- meta_predicate series_memo(+, 1, -), program_memo(+, 1, -).

%!  begin_series(+Module) is det.
%
%   Module is new, and the bases that have it are a series. That may have begun before.

begin_series(Module) :-
    retractall(altered(Module)),
    retractall(kept(_, Module, program, _)),
    ( series(Module) -> true ; assertz(series(Module)) ).

%!  end_series(+Module) is det.

end_series(Module) :-
    retractall(series(Module)),
    retractall(altered(Module)),
    retractall(kept(_, Module, _, _)).

%!  in_series is semidet.

in_series :-
    base_module(Module),
    series(Module).

%!  alter_program(+Module) is det.
%!  altered_program(+Module) is semidet.
%
%   Module may come to hold something of the user's, which the next document must not see.

alter_program(Module) :-
    ( series(Module), \+ altered(Module) -> assertz(altered(Module)) ; true ).

altered_program(Module) :-
    altered(Module).

%!  series_memo(+Key, :Build, -Value) is det.
%
%   Value is what call(Build, Value) gives, or gave for a variant of Key earlier in the series.

series_memo(Key, Build, Value) :-
    base_module(Module),
    ( series(Module) -> shared(Module, series, Key, Build, Value) ; call(Build, Value) ).

%!  program_memo(+Key, :Build, -Value) is det.
%
%   As series_memo/3, for a value that depends on what the module holds.

program_memo(Key, Build, Value) :-
    base_module(Module),
    (   series(Module), \+ altered(Module)
    ->  shared(Module, program, Key, Build, Value)
    ;   call(Build, Value)
    ).

shared(Module, Scope, Key, Build, Value) :-
    (   term_attvars(Key, [])
    ->  variant_sha1(Key, Hash),
        (   kept(Hash, Module, Scope, Kept)
        ->  true
        ;   call(Build, Kept),
            assertz(kept(Hash, Module, Scope, Kept))
        ),
        Value = Kept
    ;   call(Build, Value)
    ).
