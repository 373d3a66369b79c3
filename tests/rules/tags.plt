:- use_module(library(plunit)).
:- use_module('../../rules/factbase').

% Two tags are named `near`: the first element's lies under `past`, the second's under `future`.
load_tags :-
    Facts = [ fb_format(1),
              fb_document(d, '', []),
              node(t, 0, 1, [1], element(near)),
              node(t, 1, 2, [2], element(near)),
              node(t, 2, 3, [3], element(past)),
              node(t, 3, 4, [4], element('1')),
              node(other, 0, 4, [1], element(past)),
              pcdata(0, 4, abcd),
              fb_layer(t, declared, [subtag, near, past]),
              fb_layer(t, declared, [subtag, near, future]),
              fb_layer(t, declared, [subtag, past, time]),
              fb_layer(t, declared, [subtag, '1', time]),
              fb_layer(t, declared, [lineage, '1', past, time]),
              fb_layer(t, declared, [lineage, '2', future]),
              fb_end
            ],
    setup_call_cleanup(open('tags.pl', write, Out),
                       forall(member(Fact, Facts), format(Out, '~q.~n', [Fact])),
                       close(Out)),
    load_facts('tags.pl').

:- begin_tests(tags, [setup(load_tags)]).

test(subtag_gives_each_step_once, all(T-P == ['1'-time, near-future, near-past, past-time])) :-
    subtag(T, P).

test(subtag_is_not_transitive, fail) :-
    subtag(near, time).

test(a_number_or_a_string_matches_the_same_text) :-
    once(subtag(1, "time")).

test(is_a_finds_elements_at_any_depth_in_document_order, all(Text == [a, c, d])) :-
    is_a(Element, time),
    text(Element, Text).

test(is_a_holds_for_an_elements_own_name_in_any_layer, all(Text == [abcd, a, c])) :-
    is_a(Element, "past"),
    text(Element, Text).

test(namesakes_keep_their_own_ancestors, all(Tag == [future, near])) :-
    text(Element, b),
    is_a(Element, Tag).

test(every_mode_gives_the_same_pairs, ByTag == Free) :-
    setof(E-T, is_a(E, T), Free),
    setof(E-T, ( member(T, ['1', future, near, past, time]), is_a(E, T) ), ByTag).

:- end_tests(tags).
