:- module(fb_session,
          [ open_session/3,             % +Key, +Documents, -Done
            load_layer/2,               % +Description, -Done
            close_session/2             % +Key, -Done
          ]).
:- use_module(program, [new_program/1, drop_program/1]).
:- use_module(store).

/** <module> The life of a base that Python opens */

%!  open_session(+Key, +Documents:list(pair), -Done) is det.
%
%   Opens a base, with the module Key for the user's rules.

open_session(Key, Documents, true) :-
    new_program(Key),
    open_base(Key, Key, Documents).

%!  load_layer(+Description, -Done) is det.
%
%   As add_layer/1. The `values` may be `joined(Separator, Text)`, which is quicker to read.

load_layer(Given, true) :-
    get_dict(values, Given, Stored),
    (   Stored = joined(Separator, Text)
    ->  atomic_list_concat(List, Separator, Text),
        compound_name_arguments(Values, values, List),
        put_dict(values, Given, Values, Description)
    ;   Description = Given
    ),
    add_layer(Description).

%!  close_session(+Key, -Done) is det.

close_session(Key, true) :-
    close_base(Key),
    drop_program(Key),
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
