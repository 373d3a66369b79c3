:- use_module(library(plunit)).
:- use_module('../../rules/factbase').

%   A frame around a disc and a label, the label below the disc, and three events.

load_marks :-
    tmp_file_stream(utf8, File, Out),
    read_file_to_string('poem.pl', Poem, [encoding(utf8)]),
    write(Out, Poem),
    forall(mark(N, Name, Kind, Value),
           format(Out, '~q.~n~q.~n', [ node(marks, -1, -1, [N], element(Name)),
                                       fb_element(marks, [N], Kind, Value) ])),
    close(Out),
    load_facts(File).

mark(1, frame, region, ['p.png', rect, [0, 0, 10, 10]]).
mark(2, disc, region, ['p.png', circle, [3, 3, 3]]).
mark(3, label, region, ['p.png', poly, [7, 7, 9, 7, 8, 9]]).
mark(4, talk, time, [0, 2.5]).
mark(5, nod, time, [1, 2.5]).
mark(6, pause, time, [2.5, 3]).

names(Goal, A, B, First-Second) :-
    call(Goal),
    element(First, A),
    element(Second, B).

:- begin_tests(space, [setup(load_marks)]).

test(pairs_come_in_document_order, all(P == [frame-disc, frame-label])) :-
    names(region_includes(A, B), A, B, P).
test(the_second_element_may_be_the_given_one, all(P == [disc-label])) :-
    element(label, B),
    names(above(A, B), A, B, P).
test(an_element_does_not_intersect_itself, all(P == [disc-frame])) :-
    element(disc, A),
    names(region_intersects(A, B), A, B, P).
test(a_term_that_is_no_element_stands_in_no_relation, fail) :-
    ( left_of(a, _) ; left_of(_, a) ; region(a, _, _) ; time_allen(_, nearby, _) ).
test(the_relation_of_two_times_is_found, all(R == [finished_by, meets])) :-
    element(talk, A),
    time_allen(A, R, _).
test(a_time_is_found_by_its_end, all(N-S == [talk-0, nod-1])) :-
    time_span(E, S, 2.5),
    element(N, E).

:- end_tests(space).
