:- module(fb_compiling,
          [ compile_rules/0,
            load_rules/0,
            save_state/0
          ]).
:- autoload(library(filesex), [directory_member/3]).
:- autoload(library(qsave), [qsave_program/2]).

/** <module> Compiles the rules in the working directory

`factbase/engine/compiled.py` runs this on a copy of them, in a process of its own.
*/

%!  compile_rules is det.
%
%   Writes a quick-load file beside each source, which Prolog then takes in its place.

compile_rules :-
    load_rules,
    forall(( rules_file(Spec), \+ file_base_name(Spec, compiling) ), qcompile(Spec, [imports([])])).

%!  load_rules is det.

load_rules :-
    forall(rules_file(Spec), use_module(Spec, [])).

%!  save_state is det.
%
%   Writes the file `state`, from which Prolog starts with all that a plain goal needs in it.

save_state :-
    forall(lists:member(Spec, [bridge/server, bridge/session, query/query, query/needs,
                               query/planner/compile, query/products]),
           use_module(Spec, [])),
    set_prolog_flag(on_error, print),
    set_prolog_flag(on_warning, print),
    qsave_program(state, [class(development), autoload(false), goal(true), toplevel(halt)]).

rules_file(Spec) :-
    directory_member('.', File, [recursive(true), extensions([pl])]),
    file_name_extension(Spec, _, File).
