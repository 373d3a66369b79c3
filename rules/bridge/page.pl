:- module(fb_page,
          [ start_page/0,
            page_replies/2,             % +Request, -Replies
            open_page/4                 % +Key, +Documents, +Layers, -Done
          ]).
:- use_module(library(apply), [foldl/5]).
:- use_module(library(lists), [last/2, member/2]).
:- use_module('../store/rows').
:- use_module('../store/store').
:- use_module('../user/program', [new_program/1]).
:- use_module(server).
:- use_module(session, [close_session/2]).

/** <module> The playground in Python's place

In a browser, JavaScript sends server.pl the requests that Python would, so the same rules answer.
Only the layers come in another way: all at once.
*/

:- dynamic sent/1, opened/1.

%!  start_page is det.
%
%   Defines what Python gives the server as foreign predicates.

start_page :-
    embed,
    assertz((fb_server:fb_send(Json) :- assertz(fb_page:sent(Json)))),
    assertz((fb_server:fb_answer(Text) :- fb_page:without_python(Text))).

%   Python would only add the place to the error for a faulty pattern, so the rules' own will do.

without_python("ok(true)") :-
    findall(Json, sent(Json), Sent),
    last(Sent, Question),
    sub_string(Question, 0, _, _, "[\"question\",{\"t\":[\"check_regex\""),
    !.
without_python(_) :-
    throw(program_error("This is beyond the playground: xpath/2 is worked out by Python, which \c
                         does not run in this page. Use the factbase command for it.", [])).

%!  page_replies(+Request, -Replies:list(string)) is det.

page_replies(Request, Replies) :-
    serve(Request),
    findall(Json, retract(sent(Json)), Replies).

%!  open_page(+Key, +Documents:list(pair), +Layers, -Done) is det.
%
%   Opens a base in place of any other of that Key. A layer is
%   `layer(Document, Name, File, Declared, Details, Rows)`. Details is a dict by index, and Rows are
%   as for add_rows/3, less their details.

open_page(Key, Documents, Layers, true) :-
    ( retract(opened(Key)) -> close_session(Key, _) ; true ),
    new_program(Key),
    assertz(opened(Key)),
    open_base(Key, Key, Documents),
    forall(member(layer(Document, Name, File, Declared, Details, Bare), Layers),
           (   foldl(detailed(Details), Bare, Rows, 1, _),
               add_rows(Document, layer{name: Name, file: File, declared: Declared}, Rows)
           )).

detailed(Details, row(Kind, Parent, Ranges, Pairs), row(Kind, Parent, Ranges, Pairs, Own),
         Index, Next) :-
    ( get_dict(Index, Details, Found) -> Own = Found ; Own = [] ),
    Next is Index + 1.
