:- module(factbase, []).
:- reexport(elements).
:- reexport(tree, [parent/2, ancestor/2, next_sibling/2, path/2, inherits/3]).
:- reexport(references, [id/2, refers/3]).
:- reexport(relations).
:- reexport(meta, [meta_relation/3]).
:- reexport(facts).
:- reexport(loading).
:- reexport(tags).
:- reexport(space).
:- reexport(anaphora).

/** <module> Questions across layers of markup

These are the predicates that goals and rules files can call. In plain SWI-Prolog:

    ?- use_module(rules/factbase), load_facts('poem.pl').
    ?- element(l, Line), element(s, Sentence), overlaps(Line, Sentence).

Each predicate works whichever arguments are bound, and gives elements in document order.
*/
