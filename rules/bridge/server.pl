:- module(fb_server,
          [ embed/0,
            serve/1,                    % +Request
            serve_unheard/1,            % +Request
            in_turn/2,                  % +Steps, -Answers
            interrupt/1,                % +Job
            send_batch/1,               % +Term
            ask_python/2                % +Question, -Answer
          ]).
:- use_module('../factbase', []).
:- use_module('../store/hooks').
:- use_module('../store/store').
:- use_module(wire).
:- autoload('../user/messages', [error_kind/2, error_text/2, note_text/2]).

/** <module> The one entry point for Python

Python sends the text of `request(Job, Base, File, Goal)`. Goal, from `rules/File.pl`, is
called once with one more argument for its answer. Whatever happens, serve/1 succeeds, and sends
`[Status, Value, Warnings]` through the foreign fb_send/1.
*/

:- dynamic rules_folder/1, loaded/2.

:- prolog_load_context(directory, Folder),
   file_directory_name(Folder, Rules),
   assertz(rules_folder(Rules)).

%!  embed is det.
%
%   Fits Prolog for life inside Python: a goal that halts must not end the process, and text is
%   Unicode whatever the locale.

embed :-
    '$wrap_predicate'(system:halt(_), factbase, _, _,
                      throw(factbase_error("halt is not allowed in a goal or a rule. \c
                                            Use `fail` or throw/1 to give up.", []))),
    (   upcase_atom('\xE4\', '\xC4\')
    ->  true
    ;   catch(setlocale(ctype, _, 'C.UTF-8'), error(_, _), true)
    ),
    % By default the stacks grow to three times what is live before anything is collected.
    set_prolog_stack(global, factor(1)),
    % In cells. A small document is then done before any collection.
    set_prolog_stack(global, min_free(100_000)),
    % Without a signal to wake it, a goal that sleeps or reads could not be stopped.
    catch(on_signal(urg, _, woken), error(_, _), true),
    set_prolog_flag(encoding, utf8),
    set_stream(user_output, encoding(utf8)),
    set_stream(user_error, encoding(utf8)).

woken(_).

%!  serve(+Request:string) is det.

serve(Request) :-
    \+ \+ (   catch(answer(Request, Json), Error, true),
              (   var(Error)
              ->  fb_send(Json)
              ;   trim_stacks,
                  error_text(Error, Text),
                  error_kind(Error, Kind),
                  reply(Kind, Text, Failure),
                  fb_send(Failure)
              )
          ),
    catch(flush_output(user_output), _, true).

%!  serve_unheard(+Request:string) is det.
%
%   As serve/1, but sends nothing. Python does not wait for it, and may have ended by then.

serve_unheard(Request) :-
    \+ \+ catch(answer(Request, _), _, true).

answer(Request, Json) :-
    allow_stacks(0x1000000000),
    % A layer is all live data, so collecting while it is read would be work for nothing.
    set_prolog_flag(gc, false),
    term_string(request(Job, Base, File, Goal), Request),
    ( Base == none -> true ; select_base(Base) ),
    rules_module(File, Module),
    (   File == 'bridge/session'
    ->  true
    ;   set_prolog_flag(gc, true),
        % A phone would close the playground's tab before a gigabyte is used up.
        ( current_prolog_flag(emscripten, true) -> Room = 0x8000000 ; Room = 0x40000000 ),
        allow_stacks(Room)
    ),
    % Several interrupts may be waiting. A clean-up handler runs before the next of them is taken,
    % so only the first can throw, and none reaches the report of it or a later job.
    setup_call_cleanup(nb_setval(fb_job, Job),
                       answered(File, Module:Goal, Json),
                       nb_setval(fb_job, none)).

answered(File, Module:Goal, Json) :-
    (   call(Module:Goal, Value)
    ->  reply(ok, Value, Json)
    ;   functor(Goal, Name, _),
        throw(factbase_error("The rule ~w:~w failed, which is a fault in factbase.", [File, Name]))
    ).

%!  in_turn(+Steps:list, -Answers:list) is semidet.
%
%   Answers one `[File, Goal]` after another, which saves Python the wait for each.

in_turn([], []).
in_turn([[File, Goal]|Steps], [Answer|Answers]) :-
    rules_module(File, Module),
    call(Module:Goal, Answer),
    !,
    in_turn(Steps, Answers).

%   The facts of all open bases are on the stacks, so the limit is room beyond them. Each
%   collection of atoms scans the stacks, so it is put off in proportion.

allow_stacks(Room) :-
    statistics(globalused, Used),
    Margin is 5000 + Used // 100,
    set_prolog_flag(agc_margin, Margin),
    Limit is Room + 3 * Used,
    catch(set_prolog_flag(stack_limit, Limit), error(_, _), true).

rules_module(File, Module) :-
    loaded(File, Module),
    !.
rules_module(File, Module) :-
    rules_folder(Folder),
    atomic_list_concat([Folder, /, File], Spec),
    absolute_file_name(Spec, Path, [extensions([pl]), access(read)]),
    use_module(Spec, []),
    once(module_property(Module, file(Path))),
    assertz(loaded(File, Module)).

reply(Status, Value, Json) :-
    collected_notes(Notes),
    findall([Subject, Text], ( lists:member(Subject-Note, Notes), note_text(Note, Text) ),
            Warnings),
    to_json([Status, Value, Warnings], Json).

%!  send_batch(+Term) is det.
%
%   Sends part of an answer ahead of the rest.

send_batch(Term) :-
    reply(batch, Term, Json),
    fb_send(Json).

%!  ask_python(+Question, -Answer) is det.
%
%   Question names one of the functions in `factbase/engine/services.py`, with its arguments, and
%   Answer is what that returns. This needs the foreign fb_answer/1, which fails if the job is
%   stopped.

ask_python(Question, Answer) :-
    reply(question, Question, Json),
    fb_send(Json),
    ( fb_answer(Text) -> term_string(Reply, Text) ; Reply = factbase_interrupt ),
    ( Reply = ok(Value) -> Answer = Value ; throw(Reply) ).

%!  interrupt(+Job) is det.
%
%   Stops Job if it is still running. Another thread sends this with thread_signal/2.

interrupt(Job) :-
    (   nb_current(fb_job, Job)
    ->  throw(factbase_interrupt)
    ;   true
    ).
