:- module(fb_unify_tags,
          [ new_sweep/2,                % +Fragments, -Sweep
            next_tag/3,                 % +Sweep0, -Tag, -Sweep
            flat_tag/3,                 % +Tag, -Flat, ?Rest
            flat_before/5               % +Limit, +Sweep0, -Sweep, -Flat, ?Rest
          ]).
:- set_prolog_flag(optimise, true).

/** <module> The tags of fragments that do not cross, from left to right

A tag is Place-Unit. Place is twice the gap, and one more for a start tag.

A sweep is `sweep(Units, Open, Close, Fragments, Due)`. The Units are still to be opened at the
place Open, and end at Close. Due is a chain `due(Close, Unit, Later)` of the end tags of what is
open, in their order, which for milestones need not be that of the nesting.
*/

%!  new_sweep(+Fragments, -Sweep) is det.
%
%   Fragments has `stack(Start, NegatedEnd, Units, _, _)` for each place, outermost first.

new_sweep(Fragments, sweep([], 0, 0, Fragments, none)).

%!  next_tag(+Sweep0, -Tag, -Sweep) is semidet.

next_tag(sweep(Units, Open, Close, Fragments, Due), Tag, Sweep) :-
    (   Units == [], Fragments = [stack(Start, Back, Own, _, _)|Others]
    ->  From is 2 * Start + 1,
        To is -2 * Back,
        next_tag(sweep(Own, From, To, Others, Due), Tag, Sweep)
    ;   Due = due(Place, Unit, Later), ( Units == [] ; Place < Open )
    ->  Tag = Place-Unit,
        Sweep = sweep(Units, Open, Close, Fragments, Later)
    ;   Units = [Unit|Inner],
        Tag = Open-Unit,
        with_due(Due, Close, Unit, More),
        Sweep = sweep(Inner, Open, Close, Fragments, More)
    ).

with_due(Due0, Close, Unit, Due) :-
    (   Due0 = due(Place, Other, Later), Place < Close
    ->  Due = due(Place, Other, More),
        with_due(Later, Close, Unit, More)
    ;   Due = due(Close, Unit, Due0)
    ).

%!  flat_tag(+Tag, -Flat, ?Rest) is det.
%
%   Flat has the gap of Tag, and then the number of its element, negated for an end tag.

flat_tag(Place-[node(Number, _, _)|_], [Gap, Signed|Rest], Rest) :-
    Gap is Place >> 1,
    Signed is Number * (2 * (Place /\ 1) - 1).

%!  flat_before(+Limit, +Sweep0, -Sweep, -Flat, ?Rest) is det.
%
%   Flat has the flat_tag/3 of each next_tag/3 whose place is less than Limit. Nearly all tags go
%   this way, which builds neither them nor the sweeps between them.

flat_before(Limit, sweep(Units, Open, Close, Fragments, Due), Sweep, Flat, Rest) :-
    flat(Units, Open, Close, Fragments, Due, Limit, Flat, end(Sweep, Rest)).

flat([], _, _, Fragments, Due, Limit, Flat, End) :-
    (   Fragments = [stack(Start, Back, Units, _, _)|Others]
    ->  Open is 2 * Start + 1,
        Close is -2 * Back,
        flat(Units, Open, Close, Others, Due, Limit, Flat, End)
    ;   closed(Due, Limit, Left, Flat, Rest),
        End = end(sweep([], 0, 0, [], Left), Rest)
    ).
flat([Unit|Units], Open, Close, Fragments, Due, Limit, Flat, End) :-
    (   Open > Limit
    ->  closed(Due, Limit, Left, Flat, Rest),
        End = end(sweep([Unit|Units], Open, Close, Fragments, Left), Rest)
    ;   closed(Due, Open, Left, Flat, Opening),
        Unit = [node(Number, _, _)|_],
        Gap is Open >> 1,
        Opening = [Gap, Number|Rest],
        with_due(Left, Close, Unit, More),
        flat(Units, Open, Close, Fragments, More, Limit, Rest, End)
    ).

closed(Due, Limit, Left, Flat, Rest) :-
    (   Due = due(Place, [node(Number, _, _)|_], Later), Place < Limit
    ->  Gap is Place >> 1,
        Signed is -Number,
        Flat = [Gap, Signed|More],
        closed(Later, Limit, Left, More, Rest)
    ;   Left = Due,
        Flat = Rest
    ).
