:- use_module(library(plunit)).
:- use_module('../../rules/unify/order').

:- begin_tests(unify_order).

lined_up(Order, Lists) :-
    outermost_first(Order, Sets),
    findall(List, ( member(Set, Sets), findall(I, in_set(I, Set), List) ), Lists).

test(lower_numbers_go_outside_by_default, Lists == [[1], [2], [3]]) :-
    new_order(3, 0, Order),
    lined_up(Order, Lists).

test(a_preference_moves_only_what_it_names, Lists == [[3], [1], [2]]) :-
    new_order(3, 0, Order),
    put_outside(Order, 0b1000, 1, _),
    lined_up(Order, Lists).

test(a_preference_that_closes_a_circle_is_refused, Granted == 0) :-
    new_order(3, 0, Order),
    start_inside(Order, 1, 2),
    start_inside(Order, 2, 3),
    put_outside(Order, 0b1000, 1, Granted).

test(what_is_joined_shares_what_is_outside_and_inside, Lists == [[3], [1, 4], [2]]) :-
    new_order(4, 0, Order),
    start_inside(Order, 1, 2),
    start_inside(Order, 3, 4),
    join(Order, 1, 4),
    \+ join(Order, 2, 3),
    lined_up(Order, Lists).

test(nothing_goes_outside_the_top, Lists == [[1, 2], [3]]) :-
    new_order(3, 0b10, Order),
    start_inside(Order, 2, 3),
    put_outside(Order, 0b100, 1, 0),
    \+ join(Order, 1, 3),
    join(Order, 1, 2),
    lined_up(Order, Lists).

:- end_tests(unify_order).
