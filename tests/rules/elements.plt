:- use_module('../../rules/factbase').
:- use_module(library(plunit)).

derived(marks, gapped, [0-1, 8-10], [key=g, n='07', refs='#g p nowhere']).
derived(marks, point, 7-7, [key=p, 'xml:lang'=en]).
id_attribute(key).

line(N, Line) :- element(l, Line), attribute(Line, n, N).
number_of(Element, N) :- attribute_number(Element, n, N).

:- begin_tests(elements, [setup(load_facts('poem.pl'))]).

test(elements_come_in_document_order, all(N == [1, 2, 3, 4, 5])) :-
    element(l, Line), number_of(Line, N).
test(layer_and_name_are_found_from_the_element, all(L-N == [verse-l])) :-
    line(1, Line), element(L, N, Line), layer(Line, L).
test(string_number_and_atom_match_the_same_text, all(T == [x, x, x])) :-
    member(Value, ['2', "2", 2]), element("verse", "l", E), attribute(E, "n", Value), T = x.
test(unquoted_prefixed_name_matches, all(V == [en])) :-
    attribute(_, xml:lang, V).
test(values_come_back_as_atoms, all(K-V == [n-'3'])) :-
    line(3, Line), attribute(Line, K, V).
test(padded_value_is_a_number_only_for_attribute_number, all(N == [gapped])) :-
    attribute_number(E, n, 7), \+ attribute(E, n, 7), element(N, E).
test(attribute_is_inherited_from_the_nearest_ancestor, all(T == ['A bower', us])) :-
    inherits(E, n, 4), element(np, E), text(E, T), atom_length(T, Length), Length < 10.
test(span_is_found_from_either_offset, all(N == [np, gapped])) :-
    ( span(E, 0, 17) ; span(E, _, 10) ), element(N, E).
test(range_gives_each_piece, all(S-E == [0-1, 8-10])) :-
    element(gapped, G), range(G, S, E).
test(range_finds_a_later_piece, all(N == [gapped])) :-
    range(G, 8, _), element(N, G).
test(text_joins_the_pieces_by_a_space, all(N == [gapped])) :-
    text(G, 'A of'), element(N, G).
test(empty_element_has_the_empty_text, all(N == [point])) :-
    text(E, ''), element(N, E).
test(regular_expression_is_unanchored, all(N == [1, 2])) :-
    element(l, Line), matches(Line, 'ever\\b'), number_of(Line, N).
test(path_works_both_ways, all(N-P == [4-[1, 1, 4]])) :-
    path(E, [1, 1, 4]), layer(E, verse), number_of(E, N), path(E, P).
test(ancestors_come_outermost_first, all(N == [poem, lg])) :-
    line(2, Line), ancestor(A, Line), element(N, A).
test(descendants_leave_out_other_subtrees, all(T == [it, nothingness])) :-
    element(s, S), number_of(S, 3), ancestor(S, D), text(D, T).
test(siblings_work_both_ways, all(B-A == [2-4])) :-
    line(3, Line), next_sibling(Before, Line), next_sibling(Line, After),
    number_of(Before, B), number_of(After, A).
test(each_token_that_names_an_id_refers, all(K-Id == [refs-g, refs-p])) :-
    refers(_, K, Target), id(Target, Id).
test(reference_is_followed_backwards, all(N == [gapped])) :-
    id(Point, p), refers(Source, refs, Point), element(N, Source).
test(gap_is_not_inside, fail) :-
    element(gapped, G), element(point, P), intersects(G, P).
test(allen_goes_by_whole_extents, all(R == [contains])) :-
    element(gapped, G), element(point, P), allen(G, R, P).
test(types_are_summed_up, all(R == [overlaps, includes, within])) :-
    member(A-B, [(verse:l)-(syntax:s), (verse:lg)-(syntax:s), (syntax:np)-(syntax:s)]),
    meta_relation(A, R, B).
test(classic_facts_answer, all(S-E-C == [37-76-'I'])) :-
    node(verse, S, E, [1, 1, 2], element(l)), attr(verse, S, E, _, n, '2'), pcdata_node(S, _, C).

:- end_tests(elements).
