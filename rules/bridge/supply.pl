:- module(fb_supply,
          [ fetched/3,                  % +Request, +Type, -Text
            supplied/4                  % +Key, +Layer, +Request, -Answer
          ]).
:- use_module(wire).
:- set_prolog_flag(optimise, true).

/** <module> The columns that Python keeps until a goal needs them

`factbase/engine/transfer.py` is the other end, reached through the foreign fb_fetch/2.
*/

%!  fetched(+Request:list, +Type, -Text) is det.
%
%   Text is Python's answer to Request, as an `atom`, a `string` or `codes`.

fetched(Request, Type, Text) :-
    to_json([Type|Request], Json),
    (   fb_server:fb_fetch(Json, Fetched)
    ->  Text = Fetched
    ;   throw(factbase_error("Prolog could not take in the layers. Read fewer files at once.", []))
    ).

%!  supplied(+Key, +Layer:dict, +Request, -Answer) is det.
%
%   The supplier of each layer of the base Key. See layers.pl for the requests.

supplied(Key, Layer, Request, Answer) :-
    get_dict(size, Layer, Size),
    make_room(Size),
    get_dict(number, Layer, Number),
    answer(Request, Key, Number, Answer).

answer(spans(Conditions), Key, Number, 0xE001-Spans) :-
    as_lists(Conditions, Lists),
    numbers([Key, Number, spans, Lists], Spans).
answer(count(Conditions), Key, Number, Count) :-
    as_lists(Conditions, Lists),
    numbers([Key, Number, count, Lists], [Count]).
answer(joined(Name, Ids, Side, Target), Key, Number, 0xE001-Spans) :-
    numbers([Key, Number, joined, Name, Ids, Side, Target], Spans).
answer(values(Name), Key, Number, Holders-Values) :-
    numbers([Key, Number, holders, Name], Holders),
    fetched([Key, Number, values, Name], string, Joined),
    sub_atom(Joined, 0, 1, _, Separator),
    sub_string(Joined, 1, _, 1, Inner),
    atomic_list_concat(Values, Separator, Inner).
answer(column(Field), Key, Number, Column) :-
    (   memberchk(Field, [types, shapes, parents])
    ->  numbers([Key, Number, Field], Numbers),
        compound_name_arguments(Column, a, Numbers)
    ;   fetched([Key, Number, Field], string, Text),
        term_string(Read, Text, [module(fb_supply)]),
        duplicate_term(Read, Column)
    ).

as_lists([], []).
as_lists([Condition|Conditions], [List|Lists]) :-
    Condition =.. List,
    as_lists(Conditions, Lists).

numbers(Request, Numbers) :-
    fetched(Request, codes, [Width|Codes]),
    ( Width == 0'1 -> Numbers = Codes ; from_halves(Codes, Numbers) ).

from_halves([], []).
from_halves([Low, High|Codes], [Number|Numbers]) :-
    Number is High << 16 + Low - 0x100010000,
    from_halves(Codes, Numbers).

%   A goal's limits allow for the facts that were there when it began. A large column adds to
%   those, and its atoms would set off one useless collection after another.

make_room(Size) :-
    (   Size > 20_000
    ->  current_prolog_flag(agc_margin, Margin),
        Wider is Margin + 2 * Size,
        set_prolog_flag(agc_margin, Wider),
        current_prolog_flag(stack_limit, Limit),
        Higher is Limit + 500 * Size,
        catch(set_prolog_flag(stack_limit, Higher), error(_, _), true)
    ;   true
    ).
