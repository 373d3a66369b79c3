:- module(fb_store,
          [ open_base/3,                % +Key, +Module, +Documents
            select_base/1,              % +Key
            close_base/1,               % +Key
            base_module/1,              % -Module
            add_layers/1,               % +Descriptions
            keep_layers/1,              % +Count
            stored_document/2,          % ?Number, -Document
            stored_layer/2,             % ?Number, -Layer
            layer_count/1,              % -Count
            memo/3,                     % +Key, :Build, -Value
            shared_memo/3,              % +Key, :Build, -Value
            fresh_list/2,               % +List, -Fresh
            forget_memos/0
          ]).
:- use_module(library(lists), [append/3]).
:- reexport(layers, [layer_column/3]).
:- use_module(layers, [new_layer/4]).
:- set_prolog_flag(optimise, true).

/** <module> Where the facts are kept

A base is a set of arrays in global variables: they load quickly, answer with arg/3, and are
freed in one step. Global variables belong to a thread, so a base does too.

An element is the handle

    el(Lo, Back, LayerNumber, Index, Pieces)

`Lo` and `-Back` are twice its offsets, on one axis that holds all documents with gaps between
them. Doubling gives an empty element the width 1, shorter than any character. `Back` is the end
negated, so that the standard order of handles is document order: by start, longest first, then
by layer and path. `Pieces` is `[]` for one range, a list of `Lo-Hi` for several, and `none` for
no range.
*/

% The name of a global variable is never freed, so names are used again.
:- thread_local spare_variable/1.

:- meta_predicate memo(+, 1, -), shared_memo(+, 1, -).

%!  open_base(+Key:atom, +Module, +Documents:list(pair)) is det.
%
%   Makes a base with no layers the current one. Documents holds Name-Text pairs, and Module is
%   where the user's rules are.

open_base(Key, Module, Pairs) :-
    close_base(Key),
    documents(Pairs, 2, List),
    compound_name_arguments(Documents, documents, List),
    trie_new(Memos),
    nb_setval(Key, base(layers(), Documents, Memos, Module)),
    select_base(Key).

documents([], _, []).
documents([Name-Text|Pairs], Offset, [document(Name, Offset, Length, Text)|Documents]) :-
    atom_length(Text, Length),
    Next is Offset + Length + 4,
    documents(Pairs, Next, Documents).

%!  select_base(+Key) is det.

select_base(Key) :-
    nb_getval(Key, Base),
    nb_linkval(fb_base, Base).

%!  close_base(+Key) is det.
%
%   Frees a base, if it is open.

close_base(Key) :-
    (   nb_current(Key, Base)
    ->  drop_memos(Base),
        nb_delete(Key),
        nb_delete(fb_base)
    ;   true
    ).

:- multifile user:exception/3.

user:exception(undefined_global_variable, fb_base, _) :-
    throw(factbase_error("No facts are loaded in this thread. Call load_facts(File) first.", [])).

:- multifile prolog:message//1.

prolog:message(factbase_error(Format, Arguments)) -->
    [ Format-Arguments ].

%!  base_module(-Module) is det.
%
%   The user's rules for the current base are in Module.

base_module(Module) :-
    nb_getval(fb_base, base(_, _, _, Module)).

%!  stored_document(?Number, -Document) is nondet.
%
%   Document is `document(Name, Offset, Length, Text)`. Offset is its place on the common axis.

stored_document(Number, Document) :-
    nb_getval(fb_base, base(_, Documents, _, _)),
    arg(Number, Documents, Document).

%!  stored_layer(?Number, -Layer:dict) is nondet.
%
%   See layers.pl for the fields of Layer.

stored_layer(Number, Layer) :-
    nb_getval(fb_base, base(Layers, _, _, _)),
    arg(Number, Layers, Layer).

%!  layer_count(-Count) is det.

layer_count(Count) :-
    nb_getval(fb_base, base(Layers, _, _, _)),
    compound_name_arity(Layers, _, Count).

%!  add_layers(+Descriptions:list(dict)) is det.
%
%   Adds layers to the current base. The fields of a description, which new_layer/4 lists, are kept
%   as they are, not copied. See shared_memo/3 for what that demands.

add_layers(Descriptions) :-
    nb_getval(fb_base, base(Layers, _, _, _)),
    compound_name_arguments(Layers, _, Earlier),
    length([_|Earlier], First),
    new_layers(Descriptions, First, New),
    append(Earlier, New, All),
    relink(All).

new_layers([], _, []).
new_layers([Description|Descriptions], Number, [Layer|Layers]) :-
    get_dict(document, Description, Document),
    stored_document(Document, document(_, Offset, _, _)),
    new_layer(Description, Number, Offset, Layer),
    Next is Number + 1,
    new_layers(Descriptions, Next, Layers).

%!  keep_layers(+Count) is det.
%
%   Removes all but the first Count layers.

keep_layers(Count) :-
    nb_getval(fb_base, base(Layers, _, _, _)),
    compound_name_arguments(Layers, _, All),
    length(Kept, Count),
    append(Kept, _, All),
    relink(Kept).

relink(List) :-
    nb_getval(fb_base, Base),
    compound_name_arguments(Layers, layers, List),
    forget_memos,
    nb_linkarg(1, Base, Layers).

%!  memo(+Key, :Build, -Value) is det.
%
%   Value is what call(Build, Value) gave when the ground Key was first asked for. Every index is
%   built this way, on first use, and is dropped when layers or rules change.

memo(Key, Build, Value) :-
    remembered(Key, Build, nb_setval, Value).

%!  shared_memo(+Key, :Build, -Value) is det.
%
%   As memo/3, but Value is not copied, so it shares its handles with others, and takes less
%   memory. Backtracking would undo bindings made while it was built, so each new cell of it must
%   come from a built-in such as compound_name_arguments/3, dict_pairs/3 or fresh_list/2.

shared_memo(Key, Build, Value) :-
    remembered(Key, Build, nb_linkval, Value).

remembered(Key, Build, Keep, Value) :-
    nb_getval(fb_base, base(_, _, Memos, _)),
    (   trie_lookup(Memos, Key, Variable)
    ->  true
    ;   remember(Memos, Key, Build, Keep, Variable)
    ),
    nb_getval(Variable, Value).

remember(Memos, Key, Build, Keep, Variable) :-
    (   retract(spare_variable(Variable))
    ->  true
    ;   flag(fb_memo, Number, Number + 1),
        atom_concat(fb_memo_, Number, Variable)
    ),
    \+ \+ ( call(Build, Built), call(Keep, Variable, Built) ),
    trie_insert(Memos, Key, Variable).

%!  fresh_list(+List, -Fresh) is det.
%
%   Fresh has the items of List in cells that shared_memo/3 can keep.

fresh_list(List, Fresh) :-
    compound_name_arguments(Array, items, List),
    compound_name_arguments(Array, _, Fresh).

%!  forget_memos is det.

forget_memos :-
    nb_getval(fb_base, Base),
    sig_atomic(( drop_memos(Base), trie_new(Memos), nb_setarg(3, Base, Memos) )).

drop_memos(base(_, _, Memos, _)) :-
    forall(trie_gen(Memos, _, Variable),
           ( nb_delete(Variable), assertz(spare_variable(Variable)) )),
    trie_destroy(Memos).
