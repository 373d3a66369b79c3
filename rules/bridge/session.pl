:- module(fb_session,
          [ open_session/5,             % +Key, +InSeries, +Documents, +Layers, -Done
            close_session/2             % +Key, -Done
          ]).
:- use_module('../user/program', [drop_program/1, new_program/1, program_module/2]).
:- use_module('../store/series').
:- use_module('../store/store').
:- use_module(supply).

/** <module> The life of a base that Python opens */

%!  open_session(+Key, +InSeries:boolean, +Documents:list(atom), +Layers:list(dict), -Done) is det.
%
%   Opens a base, with the module Key for the user's rules. Python supplies the documents' texts
%   and the layers' columns. A base of a series takes the place of the one before it, so a time
%   limit must not leave it half opened.

open_session(Key, InSeries, Names, Layers, true) :-
    sig_atomic(opened(Key, InSeries, Names, Layers)).

opened(Key, InSeries, Names, Layers) :-
    (   program_module(Key, Key)
    ->  close_base(Key),
        ( altered_program(Key) -> drop_program(Key), start_program(Key, InSeries) ; true ),
        reclaim
    ;   start_program(Key, InSeries)
    ),
    texts(Names, Key, 1, Documents),
    open_base(Key, Key, Documents),
    with_supplier(Layers, Key, Drafts),
    duplicate_term(Drafts, Descriptions),
    add_layers(Descriptions).

start_program(Key, InSeries) :-
    new_program(Key),
    ( InSeries == true -> begin_series(Key) ; true ).

texts([], _, _, []).
texts([Name|Names], Key, Number, [Name-Text|Documents]) :-
    fetched([Key, Number, text], atom, Text),
    Next is Number + 1,
    texts(Names, Key, Next, Documents).

with_supplier([], _, []).
with_supplier([Fields|Layers], Key, [Description|Descriptions]) :-
    put_dict(supplier, Fields, fb_supply:supplied(Key), Description),
    with_supplier(Layers, Key, Descriptions).

%!  close_session(+Key, -Done) is det.

close_session(Key, true) :-
    close_base(Key),
    end_series(Key),
    ( program_module(Key, Key) -> drop_program(Key) ; true ),
    reclaim.

%   Left alone, the stacks would grow around the closed bases. A collection takes time for all that
%   is still open, so it waits until they have doubled since the last one.

reclaim :-
    statistics(globalused, Used),
    flag(fb_live, Before, Before),
    (   Used > 2 * Before + 4_000_000
    ->  set_prolog_flag(gc, true),
        garbage_collect,
        trim_stacks,
        garbage_collect_atoms,
        statistics(globalused, Live),
        flag(fb_live, _, Live)
    ;   true
    ).
